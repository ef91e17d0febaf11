/* Which configurations can work. Pure, so that a tool can ask before it writes an image. */
#include "derived.h"
#include "driver_check.h"
#include "rules.h"

static const struct {
    const char *name;
    uint16_t offset;
    int32_t least, most;
} fields[] = {
#define FIELD_LIMITS(name, least, most) {#name, offsetof(struct tcon_config, name), least, most},
    TCON_CONFIG_FIELDS(FIELD_LIMITS)
#undef FIELD_LIMITS
};

static struct tcon_refusal check_ranges(const struct tcon_config *config)
{
    for (size_t index = 0; index < sizeof fields / sizeof *fields; index++) {
        const int32_t value = *(const int32_t *)((const char *)config + fields[index].offset);

        if (value < fields[index].least || value > fields[index].most) {
            return (struct tcon_refusal){fields[index].name, "it is out of range"};
        }
    }
    return (struct tcon_refusal){NULL, NULL};
}

static bool references_fit(const struct tcon_config *config)
{
    for (int32_t at = 0; at < 2 * config->reference_count; at++) {
        if (config->reference_mv[at % 2][at / 2] - config->common_swing_mv < INT16_MIN) {
            return false;
        }
    }
    return true;
}

static struct tcon_refusal check_gray(const struct tcon_config *config)
{
    const int32_t pairs = config->reference_count - 1;
    const struct rule rules[] = {
        {config->bits == 7, {"bits", "drivers take 6 or 8 bits"}},
        {((pairs & (pairs - 1)) != 0 && !config->lacks_oscillator) || pairs > 1 << config->bits,
         {"reference_count", "there must be 2^x + 1 references, with x no more than the bits"}},
        {!references_fit(config), {"common_swing_mv", "it takes a reference out of range"}},
    };

    return first_broken(rules, sizeof rules / sizeof *rules);
}

static struct tcon_refusal check_gates(const struct tcon_config *config)
{
    const bool automatic = config->gate != TCON_GATE_TWO_LEVEL && config->gate_dip_mv < 0;
    const int32_t scanned_before =
        config->scans_up ? TCON_STORAGE_NEXT_GATE : TCON_STORAGE_PREVIOUS_GATE;
    const int32_t scanned_after =
        config->scans_up ? TCON_STORAGE_PREVIOUS_GATE : TCON_STORAGE_NEXT_GATE;
    const struct rule rules[] = {
        {config->gate != TCON_GATE_TWO_LEVEL && config->lacks_dip,
         {"gate", "a dip needs a gate driver with three levels, and this one has two"}},
        {config->gate == TCON_GATE_DIP_AFTER && config->storage != scanned_before,
         {"gate",
          "a dip after the pulse gives charge back only with storage on the previous gate line"}},
        {config->gate == TCON_GATE_DIP_BEFORE && config->storage != scanned_after,
         {"gate",
          "a dip before the pulse gives charge back only with storage on the next gate line"}},
        {(uint32_t)config->retrace_lines < lead_lines(config),
         {"gate", "a dip before the pulse needs a retrace of at least 3 lines"}},
        {automatic && (config->cst_af == 0 || gate_dip_mv(config) > DEEPEST_DIP_MV),
         {"gate_dip_mv", "the storage capacitor is too small: the dip would be deeper than 30 V"}},
    };

    return first_broken(rules, sizeof rules / sizeof *rules);
}

static bool differs_along_row(int32_t inversion)
{
    return inversion != TCON_INVERT_FRAME && inversion != TCON_INVERT_ROW &&
           inversion != TCON_INVERT_ROWS;
}

static bool order_suits(const struct tcon_config *config, int32_t inversion, int32_t span)
{
    return config->demux_order == TCON_ORDER_FIXED || inversion != TCON_INVERT_DIAGONAL ||
           config->demux % span == 0;
}

static struct tcon_refusal check_sources(const struct tcon_config *config)
{
    const bool other = config->switch_inversion;
    const struct rule rules[] = {
        {3 * config->width % config->demux != 0,
         {"demux", "it must divide the number of source lines, 3 for each pixel"}},
        {config->demux == 1 && config->demux_order != TCON_ORDER_FIXED,
         {"demux_order", "a panel without a demux has no selects to order"}},
        {!order_suits(config, config->inversion, config->inversion_span) ||
             (other && !order_suits(config, config->other_inversion, config->other_inversion_span)),
         {"demux_order",
          "under mhmv inversion m must divide the demux, or each output would need its own order"}},
        {config->common_swing_mv > 0 && (differs_along_row(config->inversion) ||
                                         (other && differs_along_row(config->other_inversion))),
         {"common_swing_mv",
          "one common electrode serves a whole row, so it needs frame or row inversion"}},
        {!guard_fits(config, (uint32_t)config->line_ns),
         {"guard_ns", "it leaves no time to charge: it must be shorter than each part of the line, "
                      "and than 7/8 of the whole"}},
        {shortest_slot_ns(config, (uint32_t)config->line_ns) < 2 * LEAST_GUARD_NS,
         {"line_ns", "the line is too short to split into so many parts"}},
        {config->second_sweep != TCON_SWEEP_AUTO &&
             (config->demux == 1 || !second_sweep_fits(config, (uint32_t)config->line_ns)),
         {"second_sweep", "that needs a demux, slots longer than four guards, at most 24 of them "
                          "in a line, and drivers with OE and no limits of their own"}},
        {!frame_fits(config, (uint32_t)config->line_ns),
         {"line_ns", "a frame may last at most 1.5 s"}},
        {config->phase_swap_frames == 1,
         {"phase_swap_frames", "a swap in every frame would stop the polarity from alternating"}},
    };

    return first_broken(rules, sizeof rules / sizeof *rules);
}

struct tcon_refusal tcon_config_check(const struct tcon_config *config)
{
    struct tcon_refusal refusal = check_ranges(config);

    refusal = refusal.field ? refusal : check_gray(config);
    refusal = refusal.field ? refusal : check_gates(config);
    refusal = refusal.field ? refusal : check_sources(config);
    return refusal.field ? refusal : driver_check(config);
}
