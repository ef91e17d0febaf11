#include "diagnosis/advice.h"

#include <math.h>
#include <tconsim/panel_ratings.h>

#include "diagnosis/rules.h"
#include "diagnosis/trial.h"
#include "scenario/averaging.h"

#define MOST_ADVISED 3U
#define CURED_SHARE 0.3    /* of a finding that may be left */
#define ERROR_NOISE 2e-5   /* by which the luminance error may rise unnoticed */
#define ON_OVERDRIVE_V 6.0 /* of VGH over the threshold and the highest level */
#define USUAL_SWAP_FRAMES 16U

G_GNUC_PRINTF(2, 3) static void propose(GPtrArray *cures, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(cures, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static void propose_inversions(GPtrArray *cures)
{
    propose(cures, "drive.inversion=dot");
    propose(cures, "drive.inversion=column");
    propose(cures, "drive.inversion=2-line");
}

/* Each phase must hold whole cycles of the picture, and the averages both phases. */
static void propose_phase_swap(GPtrArray *cures, const struct job *job)
{
    const struct panel_setup *setup = &job->contents->setup;
    const struct cycle cycle = averaging_cycle(job->scenario);
    const uint32_t period =
        (uint32_t)(cycle.whole_frames ? cycle.whole_frames : cycle.drive_frames);
    const bool automatic = settings_is_special(job->scenario->settings, "meter.measure_frames");
    const uint32_t room = MAX(setup->run.frames, setup->run.most_frames) -
                          MIN(averaging_start_up_frames(setup, true), setup->run.frames);
    const uint32_t covered = automatic ? room : setup->meter.measure_frames;
    uint32_t frames = (USUAL_SWAP_FRAMES + period - 1) / period * period;
    while (frames > period && (automatic ? 2 * frames > covered : covered % (2 * frames) != 0)) {
        frames -= period;
    }
    propose(cures, "drive.phase_swap_frames=%u", frames);
}

static void propose_gate_rail(GPtrArray *cures, const struct job *job,
                              const struct evidence *evidence, bool high)
{
    const struct panel_setup *setup = &job->contents->setup;
    const double threshold_v = panel_rate(setup, 0, 0).threshold_v;
    const double on_v = round(evidence->highest_v + threshold_v + ON_OVERDRIVE_V);
    if (!high) {
        propose(cures, "supply.v_gate_off=%gV",
                round(evidence->lowest_v + threshold_v - OFF_MARGIN_V));
        return;
    }
    if (setup->circuit.r_on_gate_v > setup->circuit.v_gate_on_v) {
        propose(cures, "supply.v_gate_on=%gV", setup->circuit.r_on_gate_v);
    }
    propose(cures, "supply.v_gate_on=%gV", fmax(on_v, round(setup->circuit.v_gate_on_v + 4)));
}

static void propose_guards(GPtrArray *cures, const struct job *job, bool longer)
{
    const double delay_ns = 1e9 * job->contents->setup.circuit.gate_delay_s;
    const double guard_ns = job->scenario->config.guard_ns;
    for (int delays = 2; delays <= (longer ? 3 : 2); delays++) {
        const double wanted_ns = 100 * ceil(fmax(delays * delay_ns, 200) / 100);
        if (longer ? wanted_ns > guard_ns : wanted_ns < guard_ns / 2) {
            propose(cures, "drive.guard=%.0fns", wanted_ns);
        }
    }
}

static void propose_references(GPtrArray *cures, const struct job *job,
                               const struct evidence *evidence)
{
    const struct tcon_config *config = &job->scenario->config;
    if (config->common_swing_mv > 0) {
        propose(cures, "supply.common_swing=%.2fV",
                1e-3 * config->common_swing_mv + evidence->gray.shortfall_v);
    }
    propose(cures, config->correction ? "gray.tables=auto" : "gray.correction=on");
}

static GPtrArray *cures_for(enum finding_kind kind, const struct job *job,
                            const struct evidence *evidence)
{
    GPtrArray *cures = g_ptr_array_new_with_free_func(g_free);
    const double vcom_v = 1e-3 * job->results.figures.vcom_mv;
    switch (kind) {
    case FINDING_VGL_HIGH:
    case FINDING_VGH_LOW:
        propose_gate_rail(cures, job, evidence, kind == FINDING_VGH_LOW);
        break;
    case FINDING_GUARD_SHORT:
        propose_guards(cures, job, true);
        break;
    case FINDING_UNDERCHARGED:
        propose_guards(cures, job, false);
        propose_gate_rail(cures, job, evidence, true);
        propose(cures, "drive.inversion=column");
        break;
    case FINDING_LEAKAGE:
        propose_gate_rail(cures, job, evidence, false);
        propose(cures, "drive.blanking=guarded");
        break;
    case FINDING_VCOM_OFF:
        propose(cures, "supply.vcom=%.2fV", vcom_v + evidence->gray_offset_v);
        propose(cures, "supply.vcom=%.2fV", vcom_v + evidence->offset_v);
        break;
    case FINDING_REFERENCES_WRONG:
    case FINDING_PICTURE_NEGATIVE:
        propose_references(cures, job, evidence);
        break;
    case FINDING_CONTENT_DC:
    case FINDING_RETRACE_DC:
        propose_phase_swap(cures, job);
        break;
    case FINDING_CROSSTALK:
        propose(cures, "drive.inversion=dot");
        propose(cures, "drive.precharge=on");
        break;
    case FINDING_COMMON_SAG:
    case FINDING_INVERSION_DEFEATED:
        propose_inversions(cures);
        break;
    case FINDING_DEMUX_STREAKS:
        propose(cures, "drive.demux_order=inverted-first");
        propose(cures, "drive.demux_second_sweep=every-row");
        propose(cures, "drive.inversion=column");
        break;
    case FINDING_OSCILLATOR_RIPPLE:
        propose(cures, "gray.oscillator_period=%dns",
                MAX(job->scenario->config.oscillator_period_ns / 4, 1));
        propose(cures, "gray.oscillator_period=%.0fns",
                ceil(0.25e9 * panel_rate(&job->contents->setup, 0, 0).line_s));
        break;
    case FINDING_PRECHARGE_DC:
        propose_gate_rail(cures, job, evidence, true);
        propose(cures, "drive.precharge_share=25%%");
        break;
    case FINDING_ORDER_DC:
        propose(cures, "drive.demux_swap_frames=2");
        break;
    default:
        break;
    }
    return cures;
}

/* A cure must take most of its finding away, leave the light no worse, and bring nothing new. */
static bool helps(enum finding_kind kind, const struct trial *before, const struct trial *after)
{
    const struct finding *was = diagnosis_find(&before->diagnosis, kind);
    const struct finding *left = diagnosis_find(&after->diagnosis, kind);
    const bool hid_others = kind <= FINDING_VGH_LOW;
    for (unsigned index = 0; index < after->diagnosis.count; index++) {
        const struct finding *finding = &after->diagnosis.findings[index];
        if (!diagnosis_find(&before->diagnosis, finding->kind) &&
            (finding->kind <= FINDING_VGH_LOW ||
             (!hid_others && finding->size > CURED_SHARE * was->size))) {
            return false;
        }
    }
    return (!left || left->size < CURED_SHARE * was->size) &&
           after->violations <= before->violations &&
           (!*after->diagnosis.doubt || *before->diagnosis.doubt) &&
           after->figures.luminance_error_rms <= before->figures.luminance_error_rms + ERROR_NOISE;
}

static void tell_gain(struct finding *finding, const struct trial *before,
                      const struct trial *after)
{
    const struct panel_figures *was = &before->figures;
    const struct panel_figures *now = &after->figures;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "error from %.2f %% to %.2f %%", 100 * was->luminance_error_rms,
                    100 * now->luminance_error_rms);
    if (now->dc_max_mv < 0.7 * was->dc_max_mv) {
        g_string_append_printf(text, ", DC from %.0f mV to %.0f mV", was->dc_max_mv,
                               now->dc_max_mv);
    }
    if (now->flicker_db < was->flicker_db - 10 && was->flicker_contrast_percent > 1) {
        g_string_append_printf(text, ", flicker from %.0f dB to %.0f dB", was->flicker_db,
                               now->flicker_db);
    }
    g_strlcpy(finding->gain, text->str, sizeof finding->gain);
}

/* Another gate rail gives another kickback, which VCOM must then follow. */
static bool try_cure(struct finding *finding, const struct job *job, const char *base,
                     const char *cure, const struct trial *before)
{
    g_autofree struct trial *after = g_new(struct trial, 1);
    g_autofree char *changes = g_strdup(cure);
    g_autofree char *all = g_strjoin(" ", base, changes, NULL);
    if (!trial_run(job, all, after)) {
        return false;
    }
    if (g_str_has_prefix(cure, "supply.") && finding->kind != FINDING_VCOM_OFF &&
        diagnosis_find(&after->diagnosis, FINDING_VCOM_OFF)) {
        g_free(changes);
        g_free(all);
        changes = g_strdup_printf("%s supply.vcom=%.2fV", cure,
                                  1e-3 * after->figures.vcom_mv +
                                      after->diagnosis.evidence.gray_offset_v);
        all = g_strjoin(" ", base, changes, NULL);
        if (!trial_run(job, all, after)) {
            return false;
        }
    }
    if (!helps(finding->kind, before, after)) {
        return false;
    }
    g_strlcpy(finding->advice, changes, sizeof finding->advice);
    tell_gain(finding, before, after);
    return true;
}

void advice_seek(struct diagnosis *diagnosis, const struct job *job)
{
    /* The firmware may have set another VCOM than the scenario's. */
    g_autofree char *base =
        g_strdup_printf("supply.vcom=%.3fV", 1e-3 * job->results.figures.vcom_mv);
    g_autofree struct trial *before = NULL;
    for (unsigned index = 0; index < MIN(diagnosis->count, MOST_ADVISED); index++) {
        struct finding *finding = &diagnosis->findings[index];
        g_autoptr(GPtrArray) cures = cures_for(finding->kind, job, &diagnosis->evidence);
        if (cures->len > 0 && !before) {
            before = g_new(struct trial, 1);
            if (!trial_run(job, base, before)) {
                return;
            }
        }
        /* If our own firmware does not show the fault on the strip, a trial proves nothing. */
        for (unsigned cure = 0;
             cure < cures->len && diagnosis_find(&before->diagnosis, finding->kind) &&
             !try_cure(finding, job, base, cures->pdata[cure], before);
             cure++) {
        }
    }
}
