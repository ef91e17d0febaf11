/* The rules of the driver ICs and the glass that a drive can break. */
#ifndef TCONSIM_PANEL_VIOLATIONS_H
#define TCONSIM_PANEL_VIOLATIONS_H

/* X(name, is a contention, cause). In a contention, two lines of the scan need a driver at the same
 * time. A violation's position in this list, from 1, is its number in the FIRST_VIOLATION
 * register. */
#define PANEL_VIOLATIONS(X)                                                                        \
    X(LINE_OVERLAP, true, "a line started before the one before it had ended")                     \
    X(GATE_CLOCK_SHORT, true, "the gate clock came less than 3/4 of a line after the last")        \
    X(START_WITHOUT_LATCH, true, "a source start pulse came before the last data had its latch")   \
    X(LATCH_WITHOUT_DATA, true, "a latch pulse came with no new data shifted in")                  \
    X(SELECT_OVERLAP, true, "two demux selects were on at once")                                   \
    X(START_WIDTH, false,                                                                          \
      "the source start pulse was more than one clock wide, or than source.start_clocks")          \
    X(DATA_SHORT, false, "the latch came before every source output had its code")                 \
    X(GATE_PULSE_SHORT, false,                                                                     \
      "a gate was on too briefly, or only at its line's end: check the output enable's sense")     \
    X(GATE_ON_AT_CLOCK, false, "a gate was on at its clock: check the output enable's sense")      \
    X(GATES_TOGETHER, false, "two rows were on at once: check the gate start pulse")               \
    X(ROW_WITHOUT_DATA, false, "a row was scanned with no latch: is the gate start a line early?") \
    X(POLARITY_STUCK, false, "the polarity did not flip from frame to frame, so DC builds up")     \
    X(NOT_SCANNED, false, "the panel was powered but no longer scanned, so DC builds up")          \
    X(OSCILLATOR_OVERLAP, false, "two oscillating signals were high in the same tick")             \
    X(RAIL_ORDER, false, "rails out of order: up is VDD, AVDD, VGL, VGH, and down the reverse")    \
    X(DRIVEN_UNPOWERED, false, "the drivers were clocked before their rails were good")            \
    X(BACKLIGHT_EARLY, false, "the backlight was on without valid data on the glass")              \
    X(CHARGE_LEFT, false, "the rails were cut before the pixels were discharged")                  \
    X(BAD_ADDRESS, false, "a DMA address lay outside RAM")                                         \
    X(BAD_PROGRAM, false, "a line program was malformed")                                          \
    X(LEVELS_UNSETTLED, false,                                                                     \
      "a row was written before the gamma references and VCOM had settled")                        \
    X(BUS_FORMAT, false,                                                                           \
      "the sequencer's lanes, clock edge or first data clock were not the driver's")               \
    X(BUS_CLOCK_FAST, false, "the source clock was faster than source.top_clock")                  \
    X(BUS_CLOCK_WIDTH, false,                                                                      \
      "the source clock was high or low for less than source.least_clock_width")                   \
    X(BUS_SETUP, false, "the data or STH changed within source.setup_time before the clock")       \
    X(BUS_HOLD, false, "the data or STH changed within source.hold_time after the clock")          \
    X(LATCH_WIDTH, false, "LD was high or low for less than source.least_latch_width")             \
    X(POLARITY_SETUP, false, "POL changed within source.pol_setup_time before LD")                 \
    X(POLARITY_HOLD, false, "POL changed within source.pol_hold_time after LD")                    \
    X(START_IN_LATCH, false, "STH came while LD was still high")                                   \
    X(AVDD_RANGE, false, "AVDD lay outside source.lowest_avdd to source.highest_avdd")             \
    X(OUTPUT_RANGE, false, "a gray level lay within source.output_margin of ground or AVDD")       \
    X(GATE_CLOCK_FAST, false, "CPV was faster than gate.top_clock")                                \
    X(GATE_CLOCK_WIDTH, false, "CPV was high or low for less than gate.least_clock_width")         \
    X(GATE_START_SETUP, false, "STV changed within gate.setup_time before CPV")                    \
    X(GATE_START_HOLD, false, "STV changed within gate.hold_time after CPV")                       \
    X(GATE_ENABLE_WIDTH, false, "OE was high or low for less than gate.least_enable_width")        \
    X(GATE_SWING, false, "VGH lay more than gate.widest_swing above VGL, or above the dip")

enum panel_violation {
    PANEL_NO_VIOLATION,
#define PANEL_VIOLATION_ENUMERATOR(name, contention, cause) PANEL_VIOLATION_##name,
    PANEL_VIOLATIONS(PANEL_VIOLATION_ENUMERATOR)
#undef PANEL_VIOLATION_ENUMERATOR
    PANEL_VIOLATION_END
};

const char *panel_violation_name(enum panel_violation violation);
const char *panel_violation_cause(enum panel_violation violation);

#endif
