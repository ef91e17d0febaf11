/* Keys that only the firmware reads. */
#include <math.h>

#include "scenario/key_table.h"

/* The image holds what is taken off, as its 0 must mean the full light of older images. */
static bool parse_brightness(struct scenario *scenario, const struct setting *setting,
                             GError **error)
{
    double share;
    if (!quantity_parse(setting->text, UNIT_PERCENT, &share, error)) {
        return false;
    }
    if (share < 0 || share > 1) {
        return fail(error, STATUS_BAD_INPUT, "out of range");
    }
    scenario->config.dimming_permille = (int32_t)lround((1 - share) * HAL_FULL_BRIGHTNESS);
    return true;
}

static bool read_whole(const char *text, int32_t least, int32_t most, int32_t *whole,
                       GError **error)
{
    double value;
    if (!quantity_parse(text, UNIT_NONE, &value, error)) {
        return false;
    }
    if (value < least || value > most) {
        return fail(error, STATUS_BAD_INPUT, "out of range");
    }
    *whole = (int32_t)value;
    return *whole == value || fail(error, STATUS_BAD_INPUT, "not a whole number");
}

/* A swap in every frame keeps step with the polarity. That leaves DC, which a dip is there to take
 * away. */
static bool parse_swap_frames(struct scenario *scenario, const struct setting *setting,
                              GError **error)
{
    struct tcon_config *config = &scenario->config;
    const bool dips = config->gate != TCON_GATE_TWO_LEVEL;
    config->demux_swap_frames = dips && config->demux_order == TCON_ORDER_ALTERNATING ? 2 : 1;
    return g_ascii_strcasecmp(setting->text, "auto") == 0 ||
           read_whole(setting->text, 1, MAX_FRAMES, &config->demux_swap_frames, error);
}

/* Black and white keep their old field, so that older firmware reads the image. */
static bool parse_blank_level(struct scenario *scenario, const struct setting *setting,
                              GError **error)
{
    int32_t level = g_ascii_strcasecmp(setting->text, "white") == 0 ? 255 : 0;
    if (level == 0 && g_ascii_strcasecmp(setting->text, "black") != 0 &&
        !read_whole(setting->text, 0, 255, &level, error)) {
        return false;
    }
    scenario->config.blank_level = level == 255 ? TCON_BLANK_WHITE : TCON_BLANK_BLACK;
    scenario->config.blank_gray = level == 255 ? 0 : level;
    return true;
}

static const struct key keys[] = {
    {"drive.inversion", "dot", "Pattern of polarities",
     CUSTOM(parse_inversion,
            "frame, row, N-row, column, dot, N-line or MhMv, with N and M up to 16"),
     CONFIG(inversion), SERVES(CONTROLLER)},
    {"drive.other_inversion", "off", "Inversion to switch to when the picture defeats the first",
     CUSTOM(parse_other_inversion, "an inversion"), CONFIG(other_inversion), .special = "off",
     SERVES(CONTROLLER)},
    {"drive.phase_swap_frames", "off", "Frames between swaps of the polarity's phase",
     WHOLE(0, MAX_FRAMES), CONFIG(phase_swap_frames), .special = "off", SERVES(PHASE_SWAP)},
    {"drive.guard", "1us",
     "Time by which a gate or a demux select turns off before its slot ends; 0 gives 1 to 3ns",
     NANOSECONDS(0, 5e-3), CONFIG(guard_ns), SERVES(CONTROLLER)},
    {"drive.gate", "two-level", "Gate waveform; a dip pairs with storage on a gate line",
     CHOICE("two-level|dip-after|dip-before"), CONFIG(gate), SERVES(CONFIG)},
    {"drive.demux_order", "fixed", "Order of the demux selects",
     CHOICE("fixed|inverted-first|balanced|alternating"), CONFIG(demux_order), SERVES(CONFIG)},
    {"drive.demux_swap_frames", "auto",
     "Frames between the swaps of the alternating order; auto is 1, or 2 with a gate dip",
     CUSTOM(parse_swap_frames, "1 to 1000000, or auto"), CONFIG(demux_swap_frames),
     SERVES(ALTERNATING_ORDER)},
    {"drive.demux_second_sweep", "auto",
     "Rows that sweep the selects again; auto is where the order alone would leave streaks",
     CHOICE("auto|first-row|every-row"), CONFIG(second_sweep), SERVES(CONTROLLER)},
    {"drive.precharge", "off", "Starts each line with the mirror of the level before", SWITCH,
     CONFIG(precharge), SERVES(CONTROLLER)},
    {"drive.precharge_share", "50%", "Share of the line that the precharge takes",
     SCALED(PERCENT, 1e3, 0.05, 0.95), CONFIG(precharge_permille), SERVES(PRECHARGE)},
    {"drive.precharge_vm", "0V", "Constant Vm that is added to the mirrored level",
     MILLIVOLTS(-15, 15), CONFIG(precharge_vm_mv), SERVES(SOURCE_OFFSET)},
    {"drive.precharge_vm_alternates", "off", "Vm changes sign with each line", SWITCH,
     CONFIG(precharge_vm_alternates), SERVES(PRECHARGE_VM)},
    {"drive.blanking", "hold", "What the source lines do in the vertical retrace",
     CHOICE("hold|unmasked|masked|guarded|one-line"), CONFIG(blanking), SERVES(CONTROLLER)},
    {"drive.blank_margin", "2", "Lines at the end of the retrace that masked leaves undriven",
     WHOLE(0, 65535), CONFIG(blank_margin), SERVES(MASKED_RETRACE)},
    {"drive.blank_level", "black", "Level that is driven in the retrace",
     CUSTOM(parse_blank_level, "black, white, or 0 to 255"), CONFIG(blank_level),
     SERVES(DRIVEN_RETRACE)},
    {"drive.overdrive", "off", "Overshoots for one frame, to hurry the crystal", SWITCH,
     CONFIG(overdrive), SERVES(CONTROLLER)},
    {"drive.overdrive_table", "none", "Levels for the overdrive",
     FILE_OF(parse_overdrive_table, "a CSV file of calibrated overdrive levels"),
     CONFIG(overdrive_levels), .special = "none", SERVES(OVERDRIVE)},
    {"drive.trim_vcom", "off", "Trims the common voltage to least flicker, by the light sensor",
     SWITCH, CONFIG(trim_vcom), SERVES(TRIM)},
    {"drive.brightness", "100%", "Light from the backlight, in steps of 0.1%",
     CUSTOM(parse_brightness, "0% to 100%"), .unit = UNIT_PERCENT, CONFIG(dimming_permille),
     SERVES(CONTROLLER)},
    {"drive.color_order", "rgb", "Order of the glass's colours, as the controller assumes it",
     CHOICE("rgb|bgr"), CONFIG(is_bgr), SERVES(CONTROLLER)},
    {"drive.shift_direction", "left-to-right", "The source driver's, as the controller assumes it",
     CHOICE("left-to-right|right-to-left"), CONFIG(shifts_left), SERVES(CONTROLLER)},
    {"drive.scan_direction", "top-to-bottom", "The gate driver's, as the controller assumes it",
     CHOICE("top-to-bottom|bottom-to-top"), CONFIG(scans_up), SERVES(CONTROLLER)},
    {"drive.latch_width", "auto",
     "Time for which LD is high; 0 is up to the guard, and auto is what the source driver needs",
     NANOSECONDS(0, 1e-3), CONFIG(latch_ns), .special = "auto", SERVES(CONTROLLER)},
    {"drive.fallback", "black", "Picture that is shown while the video is lost",
     CHOICE("black|bars|ramp"), CONFIG(fallback), SERVES(FALLBACK)},
    {"drive.input_timeout", "auto",
     "Silence after which the video is lost; auto is two frames, or outlasts the longest retrace",
     MICROSECONDS(1e-6, 2), CONFIG(input_timeout_us), .special = "auto", SERVES(VIDEO_INPUT)},
    {"drive.batch_lines", "auto", "Lines that the firmware handles each time that it wakes",
     WHOLE(1, TCON_MAX_BATCH_LINES), CONFIG(batch_lines), .special = "auto", SERVES(CONTROLLER)},
    {"drive.line_time", "auto", "Line time that the firmware expects; auto is the timing's",
     NANOSECONDS(250e-9, 1e-2), CONFIG(line_ns), .special = "auto", SERVES(CONTROLLER)},
    {"drive.retrace_lines", "auto", "Vertical retrace that the firmware expects", WHOLE(1, 65535),
     CONFIG(retrace_lines), .special = "auto", SERVES(CONTROLLER)},
    {"drive.back_porch_lines", "auto", "Vertical back porch that the firmware expects",
     WHOLE(0, 65535), CONFIG(back_porch_lines), .special = "auto", SERVES(VIDEO_INPUT)},
    {"drive.config_image", "none",
     "Goes into the flash unchecked, in place of the configuration that these keys make",
     FILE_OF(parse_config_image, "a file of up to 16384 bytes, as `tconsim export` writes"),
     .special = "none", SERVES(FIRMWARE)},

    {"power.rail_timeout", "20ms", "Longest wait for a rail's power-good", MICROSECONDS(1e-6, 1),
     CONFIG(rail_timeout_us), SERVES(CONTROLLER)},
    {"power.rail_delay", "1ms", "From one rail to the next", MICROSECONDS(0, 1),
     CONFIG(rail_delay_us), SERVES(CONTROLLER)},
    {"power.data_delay", "1ms", "From the last rail to the first data", MICROSECONDS(0, 1),
     CONFIG(data_delay_us), SERVES(CONTROLLER)},
    {"power.backlight_on_delay", "1ms", "From valid data to the backlight", MICROSECONDS(0, 1),
     CONFIG(backlight_on_delay_us), SERVES(CONTROLLER)},
    {"power.backlight_off_delay", "1ms", "From the backlight going off to the end of the data",
     MICROSECONDS(0, 1), CONFIG(backlight_off_delay_us), SERVES(CONTROLLER)},
    {"power.discharge", "5ms", "Time for which the pixels are discharged at power-off",
     MICROSECONDS(1e-6, 1), CONFIG(discharge_us), SERVES(CONTROLLER)},
    {"power.standby_after", "1s", "Time without video after which the panel is powered down",
     SCALED(SECOND, 1e3, 1e-3, 3600), CONFIG(standby_after_ms), .special = "never",
     SERVES(FALLBACK)},
};

const struct key_list firmware_keys = {keys, G_N_ELEMENTS(keys)};
