#include "scenario/features.h"

#include "scenario/scenario.h"

/* Each test returns NULL if its feature was at work, and otherwise the reason. */
typedef char *idle_test(const struct run_facts *run);

static char *unless(bool is_at_work, const char *format, ...) G_GNUC_PRINTF(2, 3);

static char *unless(bool is_at_work, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *reason = is_at_work ? NULL : g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return reason;
}

static bool is_given(const struct run_facts *run, const char *name)
{
    const struct setting *setting = settings_find(run->scenario->settings, name);
    return setting && !setting_is_special(setting);
}

static bool is_engine(const struct run_facts *run, const char *engine)
{
    return g_strcmp0(run->engine, engine) == 0;
}

static bool is_replay(const struct run_facts *run)
{
    return is_engine(run, "replay");
}

static uint32_t frames_run(const struct run_facts *run)
{
    return run->results ? run->results->frames : UINT32_MAX;
}

static bool happened(const struct run_facts *run, uint32_t faults)
{
    return !run->results || run->results->injected_faults & faults;
}

/* What the panel was driven by: the keys' configuration, or an image in its place. */
static struct tcon_config *config_in_force(const struct run_facts *run)
{
    const struct scenario *scenario = run->scenario;
    struct tcon_config *config = g_memdup2(&scenario->config, sizeof *config);
    if (scenario->config_image && !is_replay(run)) {
        size_t bytes = 0;
        const void *image = g_bytes_get_data(scenario->config_image, &bytes);
        tcon_config_decode(image, bytes, config);
    }
    return config;
}

static char *full_model(const struct run_facts *run)
{
    return unless(run->scenario->setup.circuit.model == PANEL_MODEL_FULL,
                  "with panel.model = linear");
}

static char *reverse_leak(const struct run_facts *run)
{
    return unless(run->scenario->setup.circuit.tft_reverse_a > 0, "while panel.tft_reverse is 0");
}

static char *retention(const struct run_facts *run)
{
    return unless(run->scenario->setup.crystal.retention > 0, "while crystal.retention is 0");
}

static char *deviation(const struct run_facts *run)
{
    return unless(run->scenario->setup.driver.deviation_v > 0, "while source.deviation is 0");
}

static char *swinging_common(const struct run_facts *run)
{
    g_autofree struct tcon_config *config = config_in_force(run);
    return unless(config->common_swing_mv > 0, "while supply.common_swing is 0");
}

static char *demux(const struct run_facts *run)
{
    return unless(run->scenario->config.demux > 1, "while panel.demux is 1");
}

static char *timing_file(const struct run_facts *run)
{
    return unless(is_given(run, "video.timing"), "without a file of modes in video.timing");
}

static char *comparison(const struct run_facts *run)
{
    return unless(is_given(run, "expect.picture") || is_given(run, "expect.frames"),
                  "without expect.picture or expect.frames");
}

/* `frame` is the one in which something was to begin. */
static char *unless_reached(const struct run_facts *run, bool is_reached, uint32_t frame)
{
    if (frame < frames_run(run)) {
        return unless(is_reached, "since nothing came of it in frame %u", frame);
    }
    return unless(is_reached, "in a run of %u frame%s, which ends before frame %u; %s",
                  frames_run(run), frames_run(run) == 1 ? "" : "s", frame,
                  is_replay(run) ? "capture more frames" : "raise run.frames");
}

static char *judged_frames(const struct run_facts *run)
{
    const uint32_t first = run->scenario->first_frame;
    return unless_reached(run, first < frames_run(run), first);
}

static char *firmware(const struct run_facts *run)
{
    return unless(!is_replay(run), "in a replay, where the capture drives the panel");
}

static char *emulated_cpu(const struct run_facts *run)
{
    return unless(!is_engine(run, "host"),
                  "on the host engine, whose CPU is infinitely fast; use --engine qemu");
}

static char *video_link(const struct run_facts *run)
{
    return unless(run->scenario->config.source == TCON_SOURCE_VIDEO,
                  "with a frame buffer; set video.source = link");
}

static char *frame_buffer(const struct run_facts *run)
{
    return unless(run->scenario->config.source != TCON_SOURCE_VIDEO,
                  "with a video link, whose frames go on counting during a sleep");
}

/* Under QEMU, the user's own firmware may read it. */
static char *light_sensor(const struct run_facts *run)
{
    g_autofree struct tcon_config *config = config_in_force(run);
    return unless(config->trim_vcom || !is_engine(run, "host"), "without drive.trim_vcom = on");
}

/* An image that was exported from these very keys replaces them by the same values. */
static char *config(const struct run_facts *run)
{
    const struct scenario *scenario = run->scenario;
    if (!scenario->config_image || is_replay(run)) {
        return NULL;
    }
    g_autofree struct panel_job *own = g_new(struct panel_job, 1);
    const size_t bytes = tcon_config_encode(&scenario->config, own->config, sizeof own->config);
    const void *image = g_bytes_get_region(scenario->config_image, bytes, 0, 1);
    return unless(image && memcmp(image, own->config, bytes) == 0,
                  "while drive.config_image replaces the configuration; export a new image");
}

/* Beside an image that trims, the key still fits the sensor. */
static char *trim(const struct run_facts *run)
{
    g_autofree struct tcon_config *in_force = config_in_force(run);
    if (!in_force->trim_vcom) {
        return config(run);
    }
    return unless(run->scenario->setup.meter.light_sensor, "with meter.light_sensor = off");
}

/* Their count also shapes the driver's ladder, whatever an image says. */
static char *references(const struct run_facts *run)
{
    const struct tcon_config *keys = &run->scenario->config;
    g_autofree struct tcon_config *in_force = config_in_force(run);
    if (run->scenario->sheet.gamma_count > 0) {
        return g_strdup("as resistors fix gray.gamma_voltages");
    }
    return unless(
        in_force->reference_count != keys->reference_count ||
            memcmp(in_force->reference_mv, keys->reference_mv, sizeof keys->reference_mv) == 0,
        "on the voltages while drive.config_image gives them; export a new image");
}

static char *oscillator(const struct run_facts *run)
{
    return unless(run->scenario->config.oscillating, "with gray.interpolation = ladder");
}

static char *gate_dip(const struct run_facts *run)
{
    return unless(run->scenario->config.gate != TCON_GATE_TWO_LEVEL, "with drive.gate = two-level");
}

static char *dither(const struct run_facts *run)
{
    const struct tcon_config *keys = &run->scenario->config;
    return unless(keys->correction || keys->bits < 8 || is_replay(run),
                  "where every level has a code of its own: with 8 bits and gray.correction = off");
}

/* The phase swaps between pairs of frames. */
static char *phase_swap(const struct run_facts *run)
{
    const uint32_t first = ((uint32_t)run->scenario->config.phase_swap_frames + 1) / 2 * 2;
    return unless_reached(run, first == 0 || first < frames_run(run), first);
}

/* With any other order auto is 1, which older releases spell out in settings.ini. */
static char *alternating_order(const struct run_facts *run)
{
    const struct tcon_config *keys = &run->scenario->config;
    return unless(keys->demux_order == TCON_ORDER_ALTERNATING || keys->demux_swap_frames == 1,
                  "without drive.demux_order = alternating");
}

static char *precharge(const struct run_facts *run)
{
    return unless(run->scenario->config.precharge, "without drive.precharge = on");
}

/* A capture may raise the offset pins at any time. */
static char *source_offset(const struct run_facts *run)
{
    return is_replay(run) ? NULL : precharge(run);
}

static char *precharge_vm(const struct run_facts *run)
{
    return unless(run->scenario->config.precharge_vm_mv, "while drive.precharge_vm is 0");
}

static char *correction(const struct run_facts *run)
{
    return unless(run->scenario->config.correction, "without gray.correction = on");
}

static char *overdrive(const struct run_facts *run)
{
    return unless(run->scenario->config.overdrive, "without drive.overdrive = on");
}

static char *driven_retrace(const struct run_facts *run)
{
    return unless(run->scenario->config.blanking != TCON_BLANKING_HOLD,
                  "with drive.blanking = hold, which drives nothing in the retrace");
}

static char *masked_retrace(const struct run_facts *run)
{
    return unless(run->scenario->config.blanking == TCON_BLANKING_MASKED,
                  "without drive.blanking = masked");
}

/* A firmware also gives up on a video that is there, if it expects another or falls behind. */
static char *fallback(const struct run_facts *run)
{
    return unless(happened(run, PANEL_FAULT_VIDEO_LOST | PANEL_FAULT_VIDEO_CHANGED |
                                    PANEL_FAULT_INTERRUPT_LOST) ||
                      run->results->underruns.count > 0 || is_given(run, "drive.input_timeout") ||
                      is_given(run, "drive.line_time") || is_given(run, "video.blanking_lines"),
                  "while the video is never lost; set fault.video_lost_frames");
}

static char *video_lost(const struct run_facts *run)
{
    const struct panel_span frames = run->scenario->setup.faults.video_lost;
    return frames.count == 0
               ? g_strdup("while fault.video_lost_frames is 0")
               : unless_reached(run, happened(run, PANEL_FAULT_VIDEO_LOST), frames.first);
}

static bool is_same_timing(const struct panel_timing *a, const struct panel_timing *b)
{
    return a->pixel_clock_hz == b->pixel_clock_hz && a->hactive == b->hactive &&
           a->hfront == b->hfront && a->hsync == b->hsync && a->hback == b->hback &&
           a->vactive == b->vactive && a->vfront == b->vfront && a->vsync == b->vsync &&
           a->vback == b->vback;
}

static char *video_changed(const struct run_facts *run)
{
    const struct panel_setup *setup = &run->scenario->setup;
    const struct panel_span frames = setup->faults.video_changed;
    if (frames.count == 0) {
        return g_strdup("while fault.video_changed_frames is 0");
    }
    if (is_same_timing(&setup->faults.changed_timing, &setup->video.timing) &&
        setup->video.retrace_count == 0) {
        return g_strdup("while fault.changed_timing is the video's own timing");
    }
    return unless_reached(run, happened(run, PANEL_FAULT_VIDEO_CHANGED), frames.first);
}

static char *interrupt_lost(const struct run_facts *run)
{
    return unless_reached(run, happened(run, PANEL_FAULT_INTERRUPT_LOST),
                          run->scenario->setup.faults.lost_interrupt_frame);
}

static char *rail_failure(const struct run_facts *run)
{
    const struct panel_faults *faults = &run->scenario->setup.faults;
    if (faults->rail_failure == PANEL_RAIL_WORKS) {
        return g_strdup("while fault.rail_failure is none");
    }
    return unless(happened(run, PANEL_FAULT_RAIL), "%s",
                  faults->rail_failure == PANEL_RAIL_DROPS
                      ? "since the rail was not on for as long as fault.rail_drop_time; lower "
                        "that, or raise run.frames"
                      : "since the firmware never switched that rail so");
}

static char *rail_drop(const struct run_facts *run)
{
    return unless(run->scenario->setup.faults.rail_failure == PANEL_RAIL_DROPS,
                  "without fault.rail_failure = drops");
}

static const struct feature {
    enum feature_id within; /* it is idle whenever this one is */
    bool is_fault;
    idle_test *why_idle;
    const char *label;
} features[FEATURE_COUNT] = {
#define ROW(name, outer, ...)                                                                      \
    [FEATURE_##name] = {.within = FEATURE_##outer, .why_idle = __VA_ARGS__}
    ROW(FULL_MODEL, ALWAYS, full_model, .label = "full model"),
    ROW(REVERSE_LEAK, FULL_MODEL, reverse_leak),
    ROW(RETENTION, FULL_MODEL, retention),
    ROW(DEVIATION, FULL_MODEL, deviation),
    ROW(SWINGING_COMMON, FULL_MODEL, swinging_common),
    ROW(DEMUX, ALWAYS, demux),
    ROW(REFERENCES, ALWAYS, references),
    ROW(TIMING_FILE, ALWAYS, timing_file),
    ROW(COMPARISON, ALWAYS, comparison),
    ROW(JUDGED_FRAMES, ALWAYS, judged_frames),

    ROW(FIRMWARE, ALWAYS, firmware),
    ROW(EMULATED_CPU, FIRMWARE, emulated_cpu, .label = "QEMU engine"),
    ROW(SLEEP, EMULATED_CPU, frame_buffer),
    ROW(LINK, FIRMWARE, video_link, .label = "video link"),
    ROW(LIGHT_SENSOR, FIRMWARE, light_sensor),
    ROW(TRIM, FIRMWARE, trim),

    ROW(CONFIG, ALWAYS, config),
    ROW(OSCILLATOR, CONFIG, oscillator),
    ROW(GATE_DIP, CONFIG, gate_dip, .label = "with a dip in drive.gate"),
    ROW(DITHER, CONFIG, dither),
    ROW(PHASE_SWAP, CONFIG, phase_swap),
    ROW(ALTERNATING_ORDER, CONFIG, alternating_order),
    ROW(SOURCE_OFFSET, CONFIG, source_offset, .label = "with precharge"),

    ROW(CONTROLLER, CONFIG, firmware),
    ROW(CORRECTION, CONTROLLER, correction),
    ROW(OVERDRIVE, CONTROLLER, overdrive),
    ROW(PRECHARGE, CONTROLLER, precharge),
    ROW(PRECHARGE_VM, PRECHARGE, precharge_vm, .label = "with precharge"),
    ROW(DRIVEN_RETRACE, CONTROLLER, driven_retrace, .label = "unless blanking is hold"),
    ROW(MASKED_RETRACE, CONTROLLER, masked_retrace),
    ROW(VIDEO_INPUT, CONTROLLER, video_link, .label = "video link"),
    ROW(FALLBACK, VIDEO_INPUT, fallback),

    ROW(FAULTS, ALWAYS, firmware, .is_fault = true),
    ROW(LINK_FAULTS, FAULTS, video_link, .is_fault = true, .label = "video link"),
    ROW(VIDEO_LOST, LINK_FAULTS, video_lost, .is_fault = true),
    ROW(VIDEO_CHANGED, LINK_FAULTS, video_changed, .is_fault = true),
    ROW(INTERRUPT_LOST, LINK_FAULTS, interrupt_lost, .is_fault = true),
    ROW(RAIL_FAILURE, FAULTS, rail_failure, .is_fault = true),
    ROW(RAIL_DROP, RAIL_FAILURE, rail_drop),
#undef ROW
};

/* The outermost reason is the one to mend first. */
char *feature_why_idle(enum feature_id id, const struct run_facts *run, bool *is_fault)
{
    char *outermost = NULL;
    for (; id != FEATURE_ALWAYS; id = features[id].within) {
        char *reason = features[id].why_idle(run);
        if (reason) {
            g_free(outermost);
            outermost = reason;
            *is_fault = features[id].is_fault;
        }
    }
    return outermost;
}

const char *feature_label(enum feature_id id)
{
    while (id != FEATURE_ALWAYS && !features[id].label) {
        id = features[id].within;
    }
    return features[id].label;
}
