#include "driver_check.h"

#include "line_builder.h"
#include "rules.h"
#include "source_bus.h"

static struct tcon_refusal check_techniques(const struct tcon_config *config)
{
    const char *const why =
        config->polarity == TCON_POLARITY_UNIFORM
            ? "this source driver gives all outputs one polarity, as frame or row inversion does"
            : "this source driver gives neighbouring outputs opposite polarities, as column, dot "
              "or N-line inversion does";
    const struct rule rules[] = {
        {!inversion_suits_driver(config, config->inversion, config->inversion_span),
         {"inversion", why}},
        {config->switch_inversion &&
             !inversion_suits_driver(config, config->other_inversion, config->other_inversion_span),
         {"other_inversion", why}},
        {config->oscillating && config->lacks_oscillator,
         {"oscillating", "this source driver has only a resistor ladder"}},
        {config->precharge && config->precharge_vm_mv && config->lacks_offset,
         {"precharge_vm_mv", "this source driver cannot add a voltage to its outputs"}},
        {config->gate == TCON_GATE_DIP_AFTER && config->lacks_dummy_line,
         {"gate", "the first row's dip needs a gate line before it, and this driver has none"}},
    };

    return first_broken(rules, sizeof rules / sizeof *rules);
}

static bool can_shift_left(const struct tcon_config *config)
{
    return shift_group(config) * (uint32_t)config->demux % 3 == 0 &&
           source_outputs(config) % shift_group(config) == 0 && config->demux_shift == 0 &&
           config->inversion != TCON_INVERT_DIAGONAL &&
           !(config->switch_inversion && config->other_inversion == TCON_INVERT_DIAGONAL);
}

static struct tcon_refusal check_directions(const struct tcon_config *config)
{
    const struct rule rules[] = {
        {config->scans_up && config->source == TCON_SOURCE_VIDEO,
         {"scans_up", "video comes from the top, so that needs a frame buffer as the source"}},
        {config->shifts_left && !can_shift_left(config),
         {"shifts_left", "that needs whole pixels in each clock, no demux shift and no mhmv"}},
    };

    return first_broken(rules, sizeof rules / sizeof *rules);
}

/* Checks that the drivers' pulses fit into a line. One spare clock is counted for each load, to
 * keep its ends clear of the LD pulses. */
static struct tcon_refusal check_times(const struct tcon_config *config)
{
    const uint32_t lanes = (uint32_t)config->more_lanes + 1;
    const uint32_t clocks =
        (uint32_t)config->lead_clocks + (source_outputs(config) + lanes - 1) / lanes + 1;
    const int32_t slot_ns = (int32_t)shortest_slot_ns(config, (uint32_t)config->line_ns) -
                            (config->lacks_enable ? config->guard_ns : 0);
    const int32_t slots = config->demux * (config->precharge + 1);
    const struct rule rules[] = {
        {config->guard_ns >= slot_ns,
         {"lacks_enable", "without OE, each part of the line must be longer than two guards"}},
        {config->setup_ns > 0 && config->setup_ns >= config->guard_ns,
         {"setup_ns", "the guard must be longer than twice the set-up time of STV and POL"}},
        {config->latch_ns > 0 && config->latch_ns + config->guard_ns >= slot_ns,
         {"latch_ns", "LD must fall before the guard"}},
        {1 + config->lacks_enable + (config->latch_ns ? 3 : 2) * slots > (int32_t)MOST_STEPS,
         {"precharge",
          "with these drivers, the selects of so wide a demux fit only once in a line"}},
        {(int64_t)config->half_clock_ps * 2 * clocks > (int64_t)(slot_ns - config->latch_ns) * 1000,
         {"half_clock_ps",
          "at this source driver's top clock, the codes do not fit between two latches"}},
    };

    return first_broken(rules, sizeof rules / sizeof *rules);
}

struct tcon_refusal driver_check(const struct tcon_config *config)
{
    struct tcon_refusal refusal = check_techniques(config);

    refusal = refusal.field ? refusal : check_directions(config);
    return refusal.field ? refusal : check_times(config);
}
