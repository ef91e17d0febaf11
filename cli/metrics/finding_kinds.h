/* The causes of a bad picture, by name. docs/faults.md says what each looks like. */
#ifndef CLI_METRICS_FINDING_KINDS_H
#define CLI_METRICS_FINDING_KINDS_H

/* X(kind, name, what to change) */
#define FINDING_KINDS(X)                                                                           \
    X(RUN_SHORT, "run_short", "keep the firmware running until the board asks it to stop")         \
    X(CPU_SLOW, "cpu_slow", "raise run.cpu_mips, or do less for each line")                        \
    X(PROTOCOL, "protocol_broken", "mend that first, since it spoils every other figure")          \
    X(BACKLIGHT_OFF, "backlight_off", "turn the backlight on once the glass holds valid data")     \
    X(TEARING, "tearing", "draw into another buffer, and hand it over with tcon_present")          \
    X(PICTURE_WRONG, "picture_wrong",                                                              \
      "check the data's place, order and colours, and the picture that the scenario expects")      \
    X(PICTURE_NEGATIVE, "picture_negative", "reverse the gamma references, or invert the data")    \
    X(VGL_HIGH, "vgl_high", "lower VGL")                                                           \
    X(VGH_LOW, "vgh_low", "raise VGH; no VCOM can make up for it")                                 \
    X(REFERENCES_WRONG, "references_wrong",                                                        \
      "fit the gamma references, the gamma tables and any VCOM swing to the crystal")              \
    X(GUARD_SHORT, "guard_short", "end the gate pulse earlier, with a longer OE guard")            \
    X(DRIVER_LIMITS, "driver_limits",                                                              \
      "keep the levels inside AVDD, and give the outputs time to slew")                            \
    X(COMMON_SAG, "common_sag",                                                                    \
      "use an inversion that this picture does not defeat, or stiffen VCOM")                       \
    X(UNDERCHARGED, "undercharged",                                                                \
      "give each row more time, raise VGH, or flip the lines less often")                          \
    X(LEAKAGE, "leakage",                                                                          \
      "refresh faster and more evenly, or move VGL to where the transistors leak least")           \
    X(CROSSTALK, "crosstalk", "flip the polarity from row to row, or precharge")                   \
    X(CONTENT_DC, "content_dc", "set drive.phase_swap_frames, or give the picture an odd cycle")   \
    X(RETRACE_DC, "retrace_dc", "set drive.phase_swap_frames, or even out the frames' lengths")    \
    X(VCOM_OFF, "vcom_off", "change supply.vcom, or try drive.trim_vcom")                          \
    X(INVERSION_DEFEATED, "inversion_defeated", "use another inversion for this picture")          \
    X(DEMUX_STREAKS, "demux_streaks",                                                              \
      "select first the lines that flip their polarity, or sweep the selects twice")               \
    X(OSCILLATOR_RIPPLE, "oscillator_ripple", "shorten gray.oscillator_period")                    \
    X(ORDER_DC, "order_dc", "give drive.demux_swap_frames an even number")                         \
    X(PRECHARGE_DC, "precharge_dc", "raise VGH, or lower drive.precharge_share")                   \
    X(FLICKER, "flicker", "look at the light over time in report.html, and at the backlight")      \
    X(UNEXPLAINED, "unexplained", "look at error.png, and ask that sub-pixel with --probe")        \
    X(UNSETTLED, "unsettled", "let the glass settle before you rely on any figure")

enum finding_kind {
#define FINDING_ENUMERATOR(kind, name, cure) FINDING_##kind,
    FINDING_KINDS(FINDING_ENUMERATOR)
#undef FINDING_ENUMERATOR
    FINDING_KIND_COUNT
};

const char *finding_name(enum finding_kind kind);
const char *finding_cure(enum finding_kind kind);

#endif
