#include "scenario/gamma_voltages.h"

#include <math.h>

#include "scenario/derived_values.h"
#include "scenario/ladder.h"
#include "scenario/parsers.h"

#define VOLTAGES_KEY "gray.gamma_voltages"
#define TAPS_KEY "source.taps"
#define HIGHEST_GAMMA_V 30
#define PAST_TOP_CODE 256

static GArray *read_list(const struct setting *setting, enum unit unit, unsigned most,
                         GError **error)
{
    g_autoptr(GArray) list = quantity_parse_list(setting->text, unit, error);
    if (list && (list->len < 2 || list->len > most)) {
        fail(error, STATUS_BAD_INPUT, "the count is %u, and must be 2 to %u", list->len, most);
        return NULL;
    }
    return g_steal_pointer(&list);
}

bool parse_taps(struct scenario *scenario, const struct setting *setting, GError **error)
{
    struct panel_ladder *ladder = &scenario->setup.driver.ladder;
    g_autoptr(GArray) list = read_list(setting, UNIT_NONE, PANEL_MAX_TAPS, error);
    if (!list) {
        return false;
    }
    const double *codes = &g_array_index(list, double, 0);
    for (unsigned tap = 0; tap < list->len; tap++) {
        if (codes[tap] < 0 || codes[tap] > PAST_TOP_CODE || codes[tap] != floor(codes[tap])) {
            return fail(error, STATUS_BAD_INPUT, "%g is not a code", codes[tap]);
        }
        if (tap > 0 && (codes[tap] - codes[tap - 1]) * (codes[1] - codes[0]) <= 0) {
            return fail(error, STATUS_BAD_INPUT, "%g after %g is out of order", codes[tap],
                        codes[tap - 1]);
        }
        ladder->taps[tap] = (uint32_t)codes[tap];
    }
    ladder->tap_count = list->len;
    return true;
}

bool parse_gamma_voltages(struct scenario *scenario, const struct setting *setting, GError **error)
{
    struct data_sheet *sheet = &scenario->sheet;
    g_autoptr(GArray) list = read_list(setting, UNIT_VOLT, G_N_ELEMENTS(sheet->gamma_v), error);
    if (!list) {
        return false;
    }
    for (unsigned index = 0; index < list->len; index++) {
        const double volts = key_resolve(g_array_index(list, double, index), UNIT_VOLT);
        if (volts < 0 || volts > HIGHEST_GAMMA_V) {
            return fail(error, STATUS_BAD_INPUT, "V%u, %gV, does not lie between ground and %dV",
                        index + 1, volts, HIGHEST_GAMMA_V);
        }
        sheet->gamma_v[index] = volts;
    }
    sheet->gamma_count = list->len;
    return true;
}

/* V1 is the largest amplitude. That is black on TN, and white on the other crystals. */
static bool spread_taps(struct scenario *scenario, GError **error)
{
    struct panel_ladder *ladder = &scenario->setup.driver.ladder;
    const uint32_t voltages = scenario->sheet.gamma_count;
    const uint32_t count = voltages % 2 || voltages == 2 ? voltages : voltages / 2;
    const uint32_t top = (1U << scenario->config.bits) - 1;
    if (count > MIN(top + 1, PANEL_MAX_TAPS)) {
        return settings_refuse(scenario->settings, VOLTAGES_KEY, error,
                               "that makes %u taps, which is more than the ladder has", count);
    }
    for (uint32_t tap = 0; tap < count; tap++) {
        const uint32_t code = (uint32_t)lround((double)top * tap / (count - 1));
        ladder->taps[tap] = scenario->setup.crystal.mode == PANEL_CRYSTAL_TN ? code : top - code;
    }
    ladder->tap_count = count;
    return true;
}

static bool check_taps(const struct scenario *scenario, GError **error)
{
    const struct panel_ladder *ladder = &scenario->setup.driver.ladder;
    const uint32_t first = ladder->taps[0];
    const uint32_t last = ladder->taps[ladder->tap_count - 1];
    const uint32_t top = (1U << scenario->config.bits) - 1;
    const uint32_t voltages = scenario->sheet.gamma_count;
    if (MIN(first, last) != 0 || MAX(first, last) < top || MAX(first, last) > top + 1) {
        return settings_refuse(scenario->settings, TAPS_KEY " gray.bits", error,
                               "with %d bits, source.taps must reach from 0 to %u or %u",
                               scenario->config.bits, top, top + 1);
    }
    if (scenario->config.oscillating) {
        return settings_refuse(scenario->settings, "gray.interpolation " TAPS_KEY " " VOLTAGES_KEY,
                               error,
                               "a driver with gamma taps makes its levels on a resistor ladder, "
                               "so gray.interpolation cannot be oscillating");
    }
    if (voltages && voltages != ladder->tap_count && voltages != 2 * ladder->tap_count) {
        return settings_refuse(scenario->settings, VOLTAGES_KEY " " TAPS_KEY, error,
                               "there are %u gamma voltages, and the %u of source.taps need %u; or "
                               "%u, which negative lines mirror",
                               voltages, ladder->tap_count, 2 * ladder->tap_count,
                               ladder->tap_count);
    }
    return true;
}

/* Under a swinging VCOM the two polarities share one range, so their halves may overlap. */
static bool check_voltages(const struct scenario *scenario, GError **error)
{
    const double *volts = scenario->sheet.gamma_v;
    const double avdd_v = scenario->setup.driver.avdd_v;
    for (uint32_t index = 0; index < scenario->sheet.gamma_count; index++) {
        const bool may_rise =
            index == scenario->setup.driver.ladder.tap_count && scenario->config.common_swing_mv;
        if (avdd_v > 0 && volts[index] > avdd_v) {
            return settings_refuse(scenario->settings, VOLTAGES_KEY " supply.avdd", error,
                                   "V%u, %gV, lies above AVDD, %gV, which no output can pass",
                                   index + 1, volts[index], avdd_v);
        }
        if (index > 0 && volts[index] > volts[index - 1] && !may_rise) {
            return settings_refuse(scenario->settings, VOLTAGES_KEY, error,
                                   "V%u, %gV, is out of order: it lies above V%u, %gV, and the "
                                   "highest comes first",
                                   index + 1, volts[index], index, volts[index - 1]);
        }
    }
    return true;
}

static bool derive_middle(struct scenario *scenario, GError **error)
{
    const double *volts = scenario->sheet.gamma_v;
    const uint32_t taps = scenario->setup.driver.ladder.tap_count;
    const bool is_mirrored = scenario->sheet.gamma_count == taps;
    return derived_value_set(
        scenario,
        (struct derived_value){"supply.v_mid",
                               (volts[taps - 1] + volts[is_mirrored ? 0 : taps]) / 2, VOLTAGES_KEY,
                               is_mirrored ? "the mean of the outer two gamma voltages"
                                           : "the mean of the middle two gamma voltages",
                               false},
        error);
}

static void fix_ladder(struct scenario *scenario)
{
    const struct data_sheet *sheet = &scenario->sheet;
    const double middle_v = scenario->setup.circuit.v_mid_v;
    struct panel_ladder *ladder = &scenario->setup.driver.ladder;
    const struct panel_ladder given = *ladder;
    for (uint32_t tap = 0; tap < given.tap_count; tap++) {
        const uint32_t place = given.taps[0] ? given.tap_count - 1 - tap : tap;
        ladder->taps[place] = given.taps[tap];
        ladder->fixed_v[0][place] = sheet->gamma_v[tap] - middle_v;
        ladder->fixed_v[1][place] = sheet->gamma_count == given.tap_count
                                        ? ladder->fixed_v[0][place]
                                        : middle_v - sheet->gamma_v[sheet->gamma_count - 1 - tap];
    }
    ladder->is_fixed = true;
}

/* References that lie evenly are read off at the taps, unless there is one for each already. */
static void move_references_to_taps(struct scenario *scenario)
{
    struct tcon_config *config = &scenario->config;
    struct panel_ladder *ladder = &scenario->setup.driver.ladder;
    const struct panel_ladder given = *ladder;
    const struct panel_source_driver even = {.bits = (uint32_t)config->bits,
                                             .reference_count = (uint32_t)config->reference_count};
    g_autofree const struct tcon_config *before = g_memdup2(config, sizeof *config);
    for (uint32_t tap = 0; tap < given.tap_count; tap++) {
        ladder->taps[given.taps[0] ? given.tap_count - 1 - tap : tap] = given.taps[tap];
    }
    scenario->sheet.moves_references = given.tap_count != even.reference_count;
    for (uint32_t at = 0; scenario->sheet.moves_references && at < 2 * given.tap_count; at++) {
        const struct ladder evenly = {&even, before, at % 2};
        const uint32_t code = ladder->taps[at / 2];
        config->reference_mv[at % 2][at / 2] = (int16_t)lround(1e3 * ladder_volts(&evenly, code));
    }
    config->reference_count = (int32_t)given.tap_count;
}

static bool place_references(struct scenario *scenario, GError **error)
{
    const struct tcon_config *config = &scenario->config;
    if (config->reference_count > (1 << config->bits) + 1) {
        return true; /* which is refused with the other limits */
    }
    if (!check_taps(scenario, error)) {
        return false;
    }
    move_references_to_taps(scenario);
    return true;
}

void gamma_voltages_name_references(const struct scenario *scenario)
{
    if (scenario->sheet.moves_references) {
        notice("gray.references are read off at the %d codes of source.taps",
               scenario->config.reference_count);
    }
}

/* The firmware takes another count than 2^x + 1 only for a driver that has no oscillator. */
static bool is_even_count(uint32_t references)
{
    return ((references - 1) & (references - 2)) == 0;
}

bool gamma_voltages_place(struct scenario *scenario, GError **error)
{
    const bool has_taps = scenario->setup.driver.ladder.tap_count > 0;
    scenario->config.lacks_oscillator |=
        has_taps && !is_even_count(scenario->setup.driver.ladder.tap_count);
    if (scenario->sheet.gamma_count == 0) {
        return !has_taps || place_references(scenario, error);
    }
    if (!(has_taps || spread_taps(scenario, error)) || !check_taps(scenario, error) ||
        !check_voltages(scenario, error) || !derive_middle(scenario, error)) {
        return false;
    }
    fix_ladder(scenario);
    return true;
}
