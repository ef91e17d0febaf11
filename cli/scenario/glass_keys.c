/* Keys of the glass and its supplies. */
#include "scenario/key_table.h"
#include "scenario/light_curve.h"

#define RATED_CELSIUS 25
#define COLDEST_CELSIUS (-40)
#define HOTTEST_CELSIUS 105

static bool parse_temperature(struct scenario *scenario, const struct setting *setting,
                              GError **error)
{
    g_autoptr(GRegex) unit = g_regex_new("\\s*(°|deg)?\\s*C$", G_REGEX_CASELESS, 0, NULL);
    g_autofree char *number = g_regex_replace_literal(unit, setting->text, -1, 0, "", 0, NULL);
    double celsius = 0;
    if (!quantity_parse(number ? number : setting->text, UNIT_NONE, &celsius, error)) {
        return false;
    }
    scenario->setup.circuit.warming_k = celsius - RATED_CELSIUS;
    return (celsius >= COLDEST_CELSIUS && celsius <= HOTTEST_CELSIUS) ||
           fail(error, STATUS_BAD_INPUT, "out of range");
}

static const struct key keys[] = {
    {"panel.model", "full", "The reference circuit, or the one with real transistors and crystal",
     CHOICE("linear|full"), SETUP(circuit.model)},
    {"panel.storage", "common", "Node that the storage capacitor goes to",
     CHOICE("common|previous-gate|next-gate"), CONFIG(storage)},
    {"panel.diagonal", "none", "Size, from which the capacitances and resistances are guessed",
     REAL(INCH, 0.1, 150), SHEET(diagonal_inches), .special = "none"},
    {"panel.best_vcom", "none",
     "The data sheet's VCOM; sets cgs so that mid-gray has no DC there, and supply.vcom",
     REAL(VOLT, -30, 30), SHEET(best_vcom_v), .special = "none"},
    {"panel.clc", "300fF", "Liquid crystal's capacitance at rest", REAL(FARAD, 1e-16, 1e-9),
     SETUP(circuit.clc_f)},
    {"panel.cst", "300fF", "Storage capacitor", PARASITIC, SETUP(circuit.cst_f)},
    {"panel.cgs", "20fF", "From a pixel to its own gate line; it causes the kickback", PARASITIC,
     SETUP(circuit.cgs_f)},
    {"panel.c_own", "0F", "From a pixel to its own source line", PARASITIC, SETUP(circuit.c_own_f)},
    {"panel.c_next", "0F", "From a pixel to the next source line", PARASITIC,
     SETUP(circuit.c_next_f)},
    {"panel.c_vertical", "0F", "From a pixel to the one above, and below; at most (clc + cst) / 2",
     PARASITIC, SETUP(circuit.c_vertical_f)},
    {"panel.r_on", "2Mohm", "Transistor when on", REAL(OHM, 1, 1e12), SETUP(circuit.r_on_ohm)},
    {"panel.r_off", "100Tohm", "Transistor when off", REAL(OHM, 1e3, 1e24),
     SETUP(circuit.r_off_ohm)},
    {"panel.line_r", "20kohm", "From the source driver to its line", REAL(OHM, 0, 1e9),
     SETUP(circuit.line_r_ohm)},
    {"panel.line_c", "30pF", "From a source line to the common electrode", REAL(FARAD, 0, 1e-6),
     SETUP(circuit.line_c_f)},
    {"panel.line_coupling", "0F", "From a source line to each neighbour; at most twice line_c",
     REAL(FARAD, 0, 1e-6), SETUP(circuit.line_coupling_f)},
    {"panel.demux", "1", "Source lines that one driver output serves; divides 3 x width",
     WHOLE(1, TCON_MAX_DEMUX), CONFIG(demux)},
    {"panel.demux_shift", "0", "In odd groups, select s reaches line (s + shift) mod demux",
     WHOLE(0, TCON_MAX_DEMUX), CONFIG(demux_shift), SERVES(DEMUX)},
    {"panel.color_order", "rgb", "Colours of a pixel's three source lines, from the left",
     CHOICE("rgb|bgr"), SETUP(circuit.is_bgr)},
    {"panel.gate_line_c", "100pF", "Capacitance of a gate line, for the power figure alone",
     REAL(FARAD, 0, 1e-6), SETUP(circuit.gate_line_c_f)},
    {"panel.tft_threshold", "1.7V", "Transistor's threshold", REAL(VOLT, -10, 20),
     SETUP(circuit.tft_threshold_v), SERVES(FULL_MODEL)},
    {"panel.gate_delay", "0s", "Time constant of a gate line at its far end", REAL(SECOND, 0, 1e-3),
     SETUP(circuit.gate_delay_s), SERVES(FULL_MODEL)},
    {"panel.common_r", "0ohm", "From the common electrode to its supply", REAL(OHM, 0, 1e6),
     SETUP(circuit.common_r_ohm), SERVES(FULL_MODEL)},
    {"panel.r_on_gate", "auto",
     "Gate voltage at which r_on holds; auto is v_gate_on before any --set", REAL(VOLT, 1, 60),
     SETUP(circuit.r_on_gate_v), .special = "auto", SERVES(FULL_MODEL)},
    {"panel.tft_swing", "0V", "Gate voltage for each decade of current below the threshold",
     REAL(VOLT, 0, 3), SETUP(circuit.tft_swing_v), SERVES(FULL_MODEL)},
    {"panel.tft_reverse", "0A", "Leakage at an end of the transistor that lies 15V above its gate",
     REAL(AMPERE, 0, 1e-8), SETUP(circuit.tft_reverse_a), SERVES(FULL_MODEL)},
    {"panel.tft_reverse_swing", "5V", "Gate voltage for each decade of that leakage",
     REAL(VOLT, 1, 100), SETUP(circuit.tft_reverse_swing_v), SERVES(REVERSE_LEAK)},
    {"panel.line_track_r", "0ohm", "Along a source line, from its first row to its last",
     REAL(OHM, 0, 1e8), SETUP(circuit.line_track_r_ohm), SERVES(FULL_MODEL)},
    {"panel.temperature", "25", "Temperature; the other keys hold at 25",
     CUSTOM(parse_temperature, "-40 to 105 degrees Celsius"), SERVES(FULL_MODEL)},

    {"crystal.mode", "auto",
     "Curve from voltage to light; auto is tn, or ips for rising references without correction",
     CHOICE("tn|ips|va"), SETUP(crystal.mode), .special = "auto"},
    {"crystal.contrast", "1000", "White over the darkest black", REAL(NONE, 2, 1e6),
     SETUP(crystal.contrast)},
    {"crystal.curve", "none", "Measured light against voltage, in place of the mode's curve",
     FILE_OF(parse_curve, "a CSV file of volts and light, " TYPICAL_TN), .special = "none"},
    {"crystal.response_time", "none",
     "The data sheet's rise plus fall, from 10 to 90 %; sets relax_time", REAL(SECOND, 1e-4, 10),
     SHEET(response_s), .special = "none", SERVES(FULL_MODEL)},
    {"crystal.clc_ratio", "2", "Capacitance when fully tilted over that at rest", REAL(NONE, 1, 5),
     SETUP(crystal.clc_ratio), SERVES(FULL_MODEL)},
    {"crystal.relax_time", "8ms", "Time constant with no voltage", REAL(SECOND, 1e-6, 10),
     SETUP(crystal.relax_s), SERVES(FULL_MODEL)},
    {"crystal.retention", "20%", "Share of a lasting DC that ions come to screen",
     REAL(PERCENT, 0, 1), SETUP(crystal.retention), SERVES(FULL_MODEL)},
    {"crystal.retention_time", "20s", "Time constant of that", REAL(SECOND, 1e-3, 1e6),
     SETUP(crystal.retention_s), SERVES(RETENTION)},

    {"supply.v_mid", "5V", "Middle of the source driver's range", REAL(VOLT, -30, 30),
     SETUP(circuit.v_mid_v)},
    {"supply.vcom", "4.3V", "VCOM: the common electrode", MILLIVOLTS(-30, 30), CONFIG(vcom_mv),
     SERVES(CONFIG)},
    {"supply.common_swing", "0V", "Common-electrode inversion: its swing to either side of vcom",
     MILLIVOLTS(0, 15), CONFIG(common_swing_mv), SERVES(CONFIG)},
    {"supply.v_gate_on", "17V", "VGH: a gate line when on", REAL(VOLT, -60, 60),
     SETUP(circuit.v_gate_on_v), .alias = "supply.vgh"},
    {"supply.v_gate_off", "-5V", "VGL: a gate line when off", REAL(VOLT, -60, 60),
     SETUP(circuit.v_gate_off_v), .alias = "supply.vgl"},
    {"supply.gate_dip", "auto", "Depth of the dip below v_gate_off; auto is gate swing x cgs / cst",
     MILLIVOLTS(0, 30), CONFIG(gate_dip_mv), .special = "auto", SERVES(GATE_DIP)},
    {"supply.gate_rails", "ride", "VGH and VGL ride on a swinging VCOM, or stand still",
     CHOICE("ride|still"), SETUP(circuit.gate_rails_still), SERVES(SWINGING_COMMON)},
    {"supply.avdd", "none",
     "AVDD; in the full model the source outputs stay between ground and this", REAL(VOLT, 1, 40),
     SETUP(driver.avdd_v), .special = "none"},
    {"supply.settle_time", "0s", "Time constant with which the gamma references and VCOM rise",
     REAL(SECOND, 0, 10), SETUP(driver.settle_s), SERVES(FULL_MODEL)},
};

const struct key_list glass_keys = {keys, G_N_ELEMENTS(keys)};
