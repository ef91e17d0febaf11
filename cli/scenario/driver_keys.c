/* Keys of the driver ICs, and of the gray scale. */
#include "scenario/key_table.h"
#include "scenario/parts.h"

#define REFERENCES "2, 3, 5, 9, ... 257 voltages from 0V to 15V, or one for each of source.taps"
#define PART                                                                                       \
    FILE_OF(NULL, "a name that `tconsim parts` lists, a file like those"), .special = "generic",   \
                                                                           .is_shorthand = true
#define TOP_CLOCK REAL(HERTZ, 1e3, 1e10), .special = "none"
#define LEAST_TIME REAL(SECOND, 0, 1e-4)
#define RATED_VOLTS REAL(VOLT, 1, 200), .special = "none"

static bool parse_lanes(struct scenario *scenario, const struct setting *setting, GError **error)
{
    double lanes;
    if (!quantity_parse(setting->text, UNIT_NONE, &lanes, error)) {
        return false;
    }
    if (lanes != 1 && lanes != 2 && lanes != 3 && lanes != TCON_MAX_LANES) {
        return fail(error, STATUS_BAD_INPUT, "not one of the choices");
    }
    scenario->setup.driver.bus.lanes = (uint32_t)lanes;
    return true;
}

static const struct key keys[] = {
    {SOURCE_PART_KEY, "generic", "Source driver, which gives this section's keys and gray.bits",
     PART},
    {"source.codes_per_clock", "1", "Lanes of the data bus; lane 0 is the leftmost output",
     CUSTOM(parse_lanes, "1, 2, 3 or 6")},
    {"source.clock_edge", "rising", "Edge of CLK at which the codes and STH are taken",
     CHOICE("rising|falling"), SETUP(driver.bus.falling_edge)},
    {"source.start_clocks", "1", "Widest STH that the driver accepts", WHOLE(1, 255),
     SETUP(driver.bus.start_clocks)},
    {"source.first_data_clock", "0", "Clocks from the first that sees STH to the first codes",
     WHOLE(0, 255), SETUP(driver.bus.first_data_clock)},
    {"source.polarity", "per-code",
     "A sign wire for each code; odd outputs opposite to even; or all alike. POL inverts them all",
     CHOICE("per-code|alternate|uniform"), SETUP(driver.bus.polarity)},
    {"source.idle_latch", "violation", "What an LD with no new data does",
     CHOICE("violation|repeat"), SETUP(driver.bus.repeats_idle_latch)},
    {"source.start_in_latch", "allowed", "What an STH does while LD is still high",
     CHOICE("allowed|violation"), SETUP(driver.bus.forbids_start_in_latch)},
    {"source.data_inversion", "none", "A REV pin, which inverts the codes while it is high",
     CHOICE("none|pin"), SETUP(driver.bus.has_invert_pin)},
    {"source.shift_direction", "left-to-right", "Order in which the codes reach the outputs",
     CHOICE("left-to-right|right-to-left"), SETUP(driver.bus.shifts_left)},
    {"source.offset", "pins", "Pins that add a voltage to every output, for drive.precharge_vm",
     CHOICE("pins|none"), SETUP(driver.lacks_offset)},
    {"source.oscillator", "pins", "Inputs for the signals of an oscillating gray scale",
     CHOICE("pins|none"), CONFIG(lacks_oscillator)},
    {"source.taps", "auto", "Codes at which the gamma voltages enter the ladder; auto is evenly",
     CUSTOM(parse_taps, "2 to 65 codes in order, from one end of the ladder to the other"),
     .special = "auto"},
    {"source.slew_rate", "none", "Volts that an output can move in a microsecond",
     REAL(NONE, 0.01, 1e4), SETUP(driver.slew_v_per_us), .special = "none", SERVES(FULL_MODEL)},
    {"source.deviation", "0V", "Each output is off by a fixed amount, up to this either way",
     REAL(VOLT, 0, 1), SETUP(driver.deviation_v), SERVES(FULL_MODEL)},
    {"source.deviation_seed", "1", "Picks those amounts", WHOLE(0, 1000000),
     SETUP(driver.deviation_seed), SERVES(DEVIATION)},
    {"source.top_clock", "none", "Top frequency of CLK", TOP_CLOCK, SETUP(driver.bus.clock.max_hz)},
    {"source.least_clock_width", "0s", "Least time for which CLK is high, and low", LEAST_TIME,
     SETUP(driver.bus.clock.min_width_s)},
    {"source.setup_time", "0s", "The codes and STH are steady this long before CLK", LEAST_TIME,
     SETUP(driver.bus.clock.setup_s)},
    {"source.hold_time", "0s", "The codes and STH are steady this long after CLK", LEAST_TIME,
     SETUP(driver.bus.clock.hold_s)},
    {"source.least_latch_width", "0s", "Least time for which LD is high, and low", LEAST_TIME,
     SETUP(driver.bus.latch.min_width_s)},
    {"source.pol_setup_time", "0s", "POL is steady this long before LD rises", LEAST_TIME,
     SETUP(driver.bus.latch.setup_s)},
    {"source.pol_hold_time", "0s", "POL is steady this long after LD rises", LEAST_TIME,
     SETUP(driver.bus.latch.hold_s)},
    {"source.lowest_avdd", "none", "Lowest AVDD that the driver works on", RATED_VOLTS,
     SETUP(driver.min_avdd_v)},
    {"source.highest_avdd", "none", "Highest AVDD that it stands", RATED_VOLTS,
     SETUP(driver.max_avdd_v)},
    {"source.output_margin", "0V", "No gray level may lie nearer than this to ground or AVDD",
     REAL(VOLT, 0, 5), SETUP(driver.output_margin_v)},

    {GATE_PART_KEY, "generic", "Gate driver, which gives this section's keys", PART},
    {"gate.dummy_lines", "1", "Gate lines that STV passes before row 0", CHOICE("1|0"),
     SETUP(gate.lacks_dummy_line)},
    {"gate.enable", "pin", "OE; without it, a row is on from one CPV to the next",
     CHOICE("pin|none"), SETUP(gate.lacks_enable)},
    {"gate.levels", "3", "VGH and VGL, or a third level too, for the dip of drive.gate",
     CHOICE("3|2"), SETUP(gate.lacks_dip)},
    {"gate.start_clocks", "1", "An STV that lasts up to so many CPV turns on only one row",
     WHOLE(1, 1000), SETUP(gate.start_clocks)},
    {"gate.scan_direction", "top-to-bottom", "Order in which CPV takes the rows",
     CHOICE("top-to-bottom|bottom-to-top"), SETUP(gate.scans_up)},
    {"gate.top_clock", "none", "Top frequency of CPV, which it may reach while no row is on",
     TOP_CLOCK, SETUP(gate.clock.max_hz)},
    {"gate.least_clock_width", "0s", "Least time for which CPV is high, and low", LEAST_TIME,
     SETUP(gate.clock.min_width_s)},
    {"gate.setup_time", "0s", "STV is steady this long before CPV rises", LEAST_TIME,
     SETUP(gate.clock.setup_s)},
    {"gate.hold_time", "0s", "STV is steady this long after CPV rises", LEAST_TIME,
     SETUP(gate.clock.hold_s)},
    {"gate.least_enable_width", "0s", "Least time for which OE is high, and low", LEAST_TIME,
     SETUP(gate.enable.min_width_s)},
    {"gate.widest_swing", "none", "Most that it stands from VGH down to VGL, or to the dip",
     RATED_VOLTS, SETUP(gate.max_swing_v)},

    {"gray.bits", "8", "Bits of the source driver's codes", CUSTOM(parse_bits, "6 or 8"),
     CONFIG(bits)},
    {"gray.references", "0.5V 4.5V", "Amplitudes from the lowest code to past the highest",
     CUSTOM(parse_references, REFERENCES), CONFIG(reference_count), SERVES(REFERENCES)},
    {"gray.references_negative", "auto", "The same for negative polarity; auto copies references",
     CUSTOM(parse_negative_references, "as many voltages as references"), .special = "auto",
     .follows = "gray.references", SERVES(REFERENCES)},
    {"gray.gamma_voltages", "none",
     "V1 to Vn against ground, which resistors fix; they replace the references and set v_mid",
     CUSTOM(parse_gamma_voltages, "two voltages for each tap, highest first; or one, to mirror"),
     .special = "none", .follows = "gray.references"},
    {"gray.interpolation", "ladder", "How the driver makes the levels between two references",
     CHOICE("ladder|oscillating|oscillating-inverted"), CONFIG(oscillating)},
    {"gray.oscillator_period", "1us", "Period of the oscillating signals", NANOSECONDS(1e-9, 1e-2),
     CONFIG(oscillator_period_ns), SERVES(OSCILLATOR)},
    {"gray.gamma", "2.2", "Luminance that a level stands for, to the meter and the correction",
     REAL(NONE, 0.5, 5), SETUP(meter.target.gamma), .special = "srgb"},
    {"gray.correction", "off", "Gamma correction for each colour and polarity", SWITCH,
     CONFIG(correction), SERVES(CONTROLLER)},
    {"gray.tables", "auto", "Tables for the correction; auto works them out from the curves",
     FILE_OF(parse_gamma_tables, "a CSV file of calibrated gamma tables"), CONFIG(gamma),
     .special = "auto", SERVES(CORRECTION)},
    {"gray.dither", "off", "Makes the levels between two codes over space and time", SWITCH,
     CONFIG(dither), SERVES(DITHER)},
};

const struct key_list driver_keys = {keys, G_N_ELEMENTS(keys)};
