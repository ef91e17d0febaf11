#include "diagnosis/rules.h"

#include <math.h>
#include <tconsim/panel_optics.h>
#include <tconsim/panel_ratings.h>

#include "diagnosis/run_rules.h"
#include "diagnosis/settling.h"
#include "scenario/averaging.h"

/* What counts as visible or harmful. These are assumed; docs/faults.md lists them. */
#define VISIBLE_LEVELS 2.0
#define VISIBLE_SHADING_LEVELS 4.0 /* for what changes only slowly across the panel */
#define VISIBLE_GRAY_LEVELS 5.0    /* a 6-bit driver is up to 3 off by itself */
#define CULPRIT_LEVELS 0.7         /* enough to take the blame for what the meter has seen */
#define VISIBLE_CROSSTALK_PERCENT 2.0
#define VISIBLE_STRIPES_PERCENT 3.0
#define VISIBLE_TINT_PERCENT 6.0
#define VISIBLE_FLICKER_DB (-45.0)
#define VISIBLE_SWING 0.05 /* before the crystal smooths it */
#define VISIBLE_ERROR_RMS 0.045
#define VISIBLE_ERROR_MAX 0.15
#define HARMFUL_DC_V 0.1
#define FLICKERING_DC_V 0.035
#define DIP_SPOILT_DC_V 0.02 /* about twice what a dip leaves by itself */
#define HARMFUL_SUBPIXEL_DC_V 0.4
#define LEVELS_PER_VOLT 100.0   /* near mid-gray */
#define MOST_LIGHT_PER_VOLT 2.0 /* a larger error than this explains has another cause */

#define DARKEST_LIGHT 0.01
#define LEAST_OVERDRIVE_V 3.0

struct examination {
    struct diagnosis *diagnosis;
    const struct job *job;
    const struct panel_setup *setup;
    const struct panel_figures *figures;
    const struct evidence *evidence;
    struct panel_ratings ratings;
    bool settled; /* the input has stood still for long enough to trust the meter's figures */
    bool flickers;
};

struct place {
    char text[64];
};

static struct place place_of(const struct effect *effect)
{
    struct place place = {"all over the panel"};
    if (effect->overall_levels < 0.7 * effect->levels) {
        g_snprintf(place.text, sizeof place.text, "most near row %u, source line %u", effect->row,
                   effect->column);
    }
    return place;
}

static void add_effect(const struct examination *exam, enum finding_kind kind, enum part part,
                       const char *cause)
{
    const struct effect *effect = &exam->evidence->effects[part];
    diagnosis_add(exam->diagnosis, kind, effect->levels, "%s: %.0f mV, or %.1f gray levels, %s",
                  cause, 1e3 * effect->volts, effect->levels, place_of(effect).text);
}

/* One mid-gray looks much like its own negative, so the ladder's direction counts too. */
static bool runs_backwards(const struct examination *exam)
{
    const struct gray_fit *gray = &exam->evidence->gray;
    const struct tcon_config *config = &exam->job->scenario->config;
    const struct panel_crystal *crystal = &exam->setup->crystal;
    const bool light_rises = panel_settled_light(crystal, 1, panel_mid_gray_v(crystal)) >
                             panel_settled_light(crystal, 1, 0);
    return (gray->levels > 10 * VISIBLE_GRAY_LEVELS &&
            gray->negative_levels < 0.4 * gray->levels) ||
           (!config->correction && exam->evidence->ladder_rises != light_rises &&
            gray->negative_levels < 1.2 * gray->levels);
}

static void examine_gray(const struct examination *exam)
{
    const struct gray_fit *gray = &exam->evidence->gray;
    const bool video_is_cut =
        exam->setup->faults.video_lost.count || exam->setup->faults.video_changed.count;
    /* Calibrated tables send other amplitudes on purpose, to make up for the panel's errors. */
    const bool made_up_for =
        exam->settled && exam->figures->gray_error_max_steps < gray->levels / 2;
    if (gray->scatter_levels > fmax(4 * VISIBLE_GRAY_LEVELS, gray->levels / 3) ||
        (video_is_cut && gray->levels > 4 * VISIBLE_GRAY_LEVELS)) {
        diagnosis_add(exam->diagnosis, FINDING_PICTURE_WRONG, gray->scatter_levels,
                      "the codes that reached the glass are not the input's: they are %.0f gray "
                      "levels off, RMS",
                      hypot(gray->levels, gray->scatter_levels));
    } else if (gray->levels > VISIBLE_GRAY_LEVELS && runs_backwards(exam)) {
        diagnosis_add(exam->diagnosis, FINDING_PICTURE_NEGATIVE, gray->levels,
                      "the voltages run the wrong way for this crystal, all over the panel: level "
                      "%.0f shows as %.0f, "
                      "and the light is %.0f %% off",
                      gray->worst_input, gray->worst_shown,
                      100 * exam->figures->luminance_error_rms);
    } else if (gray->levels > VISIBLE_GRAY_LEVELS && !made_up_for) {
        diagnosis_add(exam->diagnosis, FINDING_REFERENCES_WRONG, gray->levels,
                      "the voltages sent do not suit the crystal, all over the panel: level %.0f "
                      "shows as %.0f, and "
                      "they are %.0f mV too %s in the mean",
                      gray->worst_input, gray->worst_shown, 1e3 * fabs(gray->shortfall_v),
                      gray->shortfall_v > 0 ? "small" : "large");
    }
}

/* Light and dark grays want different VCOMs. It is off only if it suits neither this picture nor
 * mid-gray. */
static double vcom_error_v(const struct evidence *evidence)
{
    if (evidence->offset_v * evidence->gray_offset_v <= 0) {
        return 0;
    }
    return fabs(evidence->offset_v) < fabs(evidence->gray_offset_v) ? evidence->offset_v
                                                                    : evidence->gray_offset_v;
}

static bool vcom_is_off(const struct examination *exam, double error_v)
{
    const double error = exam->figures->luminance_error_rms;
    const bool shows =
        (exam->flickers && exam->evidence->one_polarity > 0.5) ||
        (exam->settled &&
         (exam->figures->frame_stripes_percent > 4 * VISIBLE_STRIPES_PERCENT ||
          (error > VISIBLE_ERROR_RMS / 3 && error < MOST_LIGHT_PER_VOLT * fabs(error_v))));
    return fabs(error_v) > (shows ? FLICKERING_DC_V : HARMFUL_DC_V);
}

/* A gate rail that is wrong also shrinks the kickback, and VCOM is not to blame for that. */
static void examine_gate_rails(const struct examination *exam)
{
    const struct panel_circuit *circuit = &exam->setup->circuit;
    const struct panel_ratings *ratings = &exam->ratings;
    const struct effect *leak = &exam->evidence->effects[PART_LEAKAGE];
    const struct effect *charging = &exam->evidence->effects[PART_CHARGING];
    const double pixel_f =
        panel_pixel_capacitance_f(exam->setup, panel_mid_gray_v(&exam->setup->crystal));
    const double overdrive_v =
        circuit->v_gate_on_v - ratings->threshold_v - exam->evidence->highest_v;
    const double lacking_v = circuit->r_on_gate_v - circuit->v_gate_on_v;
    const double error_v = vcom_error_v(exam->evidence);
    const bool lacks_kickback = error_v > 0 && vcom_is_off(exam, error_v);
    const double leak_v =
        ratings->channel_leak_a * panel_frame_time_s(&exam->setup->video.timing) / pixel_f;
    const double excess_v =
        circuit->v_gate_off_v - (exam->evidence->lowest_v + ratings->threshold_v - OFF_MARGIN_V);
    char cause[160];
    if (circuit->model != PANEL_MODEL_FULL) {
        return;
    }
    if (ratings->channel_leak_a > ratings->reverse_leak_a + ratings->plain_leak_a &&
        (leak->levels > CULPRIT_LEVELS || leak->volts > FLICKERING_DC_V ||
         (lacks_kickback && leak_v > FLICKERING_DC_V &&
          excess_v * circuit->cgs_f / pixel_f > error_v / 2))) {
        g_snprintf(
            cause, sizeof cause,
            "at a VGL of %.1f V the transistors do not turn off, and pixels leak to their lines",
            circuit->v_gate_off_v);
        add_effect(exam, FINDING_VGL_HIGH, PART_LEAKAGE, cause);
    } else if ((charging->levels > CULPRIT_LEVELS || charging->volts > HARMFUL_DC_V) &&
               (lacking_v > 1 || overdrive_v < LEAST_OVERDRIVE_V)) {
        g_snprintf(
            cause, sizeof cause,
            "at a VGH of %.1f V the transistors do not turn on far enough, and pixels fall short",
            circuit->v_gate_on_v);
        add_effect(exam, FINDING_VGH_LOW, PART_CHARGING, cause);
    } else if (lacks_kickback && lacking_v > 1 &&
               lacking_v * circuit->cgs_f / pixel_f > error_v / 2) {
        diagnosis_add(exam->diagnosis, FINDING_VGH_LOW, error_v * LEVELS_PER_VOLT,
                      "VGH is %.1f V below the panel's rating, so the kickback is smaller than "
                      "VCOM allows for: "
                      "%.0f mV of DC, all over the panel",
                      lacking_v, 1e3 * error_v);
    }
}

/* The part that does most to the picture, of those that could make a pattern in it. */
static enum part largest_part(const struct evidence *evidence, bool by_swing)
{
    enum part largest = 0;
    for (enum part part = 0; part < (by_swing ? PART_ALL : PART_OFFSET); part++) {
        const struct effect *a = &evidence->effects[part];
        const struct effect *b = &evidence->effects[largest];
        largest = (by_swing ? a->swing > b->swing : a->levels > b->levels) ? part : largest;
    }
    return largest;
}

static bool shows_pattern(const struct examination *exam)
{
    const struct panel_figures *figures = exam->figures;
    return exam->settled && exam->evidence->mean_light > DARKEST_LIGHT &&
           (figures->shadow_percent > VISIBLE_CROSSTALK_PERCENT ||
            fmax(figures->row_stripes_percent, figures->column_stripes_percent) >
                VISIBLE_STRIPES_PERCENT ||
            figures->tint_percent > VISIBLE_TINT_PERCENT);
}

static bool is_guilty(const struct examination *exam, enum part part, double visible_levels)
{
    const struct effect *effect = &exam->evidence->effects[part];
    return effect->levels > visible_levels ||
           (shows_pattern(exam) && effect->levels > CULPRIT_LEVELS &&
            part == largest_part(exam->evidence, false)) ||
           (exam->flickers && effect->swing > DARKEST_LIGHT &&
            part == largest_part(exam->evidence, true));
}

static void examine_parts(const struct examination *exam)
{
    static const struct {
        enum part part;
        enum finding_kind kind;
        double visible_levels;
        const char *cause;
    } rules[] = {
        {PART_NEXT_DATA, FINDING_GUARD_SHORT, VISIBLE_LEVELS,
         "gates are still falling when the next row's data come, and let them in"},
        {PART_DRIVER, FINDING_DRIVER_LIMITS, VISIBLE_SHADING_LEVELS,
         "the source outputs do not reach their levels"},
        {PART_SAG, FINDING_COMMON_SAG, VISIBLE_LEVELS,
         "lines that move together drag VCOM along, and it has not come back when the gate falls"},
        {PART_CHARGING, FINDING_UNDERCHARGED, VISIBLE_LEVELS,
         "pixels have not reached their level when the gate falls"},
        {PART_LEAKAGE, FINDING_LEAKAGE, VISIBLE_LEVELS,
         "pixels lose their voltage during the hold"},
        {PART_COUPLING, FINDING_CROSSTALK, VISIBLE_SHADING_LEVELS,
         "held pixels follow what their source lines carry for other rows"},
        {PART_FLOATING, FINDING_DEMUX_STREAKS, VISIBLE_LEVELS,
         "lines that float behind the demux are dragged by neighbours that are written later"},
    };
    const struct effect *effects = exam->evidence->effects;
    for (size_t index = 0; index < G_N_ELEMENTS(rules); index++) {
        const enum part part = rules[index].part;
        /* A pixel lags behind a line that the sag holds back, and no hurry of its own would help.
         */
        const bool follows_sag = part == PART_CHARGING &&
                                 effects[part].levels < 2 * effects[PART_SAG].levels &&
                                 diagnosis_find(exam->diagnosis, FINDING_COMMON_SAG);
        if (!is_guilty(exam, part, rules[index].visible_levels) || follows_sag) {
            continue;
        }
        if (part == PART_CHARGING && effects[part].volts < exam->evidence->ripple_v) {
            add_effect(exam, FINDING_OSCILLATOR_RIPPLE, part,
                       "the source lines are too fast to average the oscillating outputs");
        } else {
            add_effect(exam, rules[index].kind, part, rules[index].cause);
        }
    }
}

static void examine_vcom(const struct examination *exam)
{
    const struct evidence *evidence = exam->evidence;
    const double error_v = vcom_error_v(evidence);
    /* The next row's data come in more easily when they are low, which looks like a DC. */
    const bool is_intake = diagnosis_find(exam->diagnosis, FINDING_GUARD_SHORT) && error_v > 0 &&
                           error_v < evidence->effects[PART_NEXT_DATA].volts + HARMFUL_DC_V;
    if (vcom_is_off(exam, error_v) && !is_intake) {
        diagnosis_add(exam->diagnosis, FINDING_VCOM_OFF, fabs(error_v) * LEVELS_PER_VOLT,
                      "sub-pixels flicker at half the frame rate: the common voltage is about %.0f "
                      "mV too %s, all over the panel",
                      1e3 * fabs(evidence->gray_offset_v), error_v > 0 ? "low" : "high");
    }
    if (exam->flickers && evidence->one_polarity > 0.5 &&
        largest_part(evidence, true) != PART_LEAKAGE) {
        diagnosis_add(exam->diagnosis, FINDING_INVERSION_DEFEATED,
                      100 * evidence->effects[PART_ALL].swing,
                      "%.0f %% of the mid-tones have one polarity in each frame, so the whole "
                      "panel flickers by %.1f %%",
                      50 + 50 * evidence->one_polarity, exam->figures->flicker_contrast_percent);
    }
}

/* DC that one technique leaves, and that a gate dip cannot take away. */
static void examine_technique_dc(const struct examination *exam)
{
    /* Causes may cancel, so none counts for more than the meter has seen. */
    const double seen_v = 1e-3 * exam->figures->dc_spread_mv;
    const double streak_v = fmin(exam->evidence->streak_dc_v, seen_v);
    const double charging_v = fmin(exam->evidence->charging_dc_v, seen_v);
    const struct tcon_config *config = &exam->job->scenario->config;
    const bool spoils_dip =
        config->precharge && config->gate != TCON_GATE_TWO_LEVEL && charging_v > DIP_SPOILT_DC_V;
    /* Under a precharge the last select has little time to charge, so the order decides that too.
     */
    const double order_v = spoils_dip ? fmax(streak_v, charging_v) : streak_v;
    if (config->demux_order == TCON_ORDER_ALTERNATING && config->demux_swap_frames % 2 &&
        order_v > FLICKERING_DC_V) {
        diagnosis_add(exam->diagnosis, FINDING_ORDER_DC, order_v * LEVELS_PER_VOLT,
                      "the select order swaps in step with the polarity, so sub-pixels' DC differs "
                      "by %.0f mV, which no VCOM or gate dip removes, all over the panel",
                      1e3 * order_v);
    } else if (spoils_dip) {
        diagnosis_add(exam->diagnosis, FINDING_PRECHARGE_DC, charging_v * LEVELS_PER_VOLT,
                      "the precharge leaves too little time to reach high positive levels, which "
                      "brings back %.0f mV of the DC that the gate dip removes, all over the panel",
                      1e3 * charging_v);
    }
}

/* What moves by leaves no DC, and the meter has left it out. What comes round again can. */
static bool picture_repeats(const struct examination *exam)
{
    const struct panel_results *results = &exam->job->results;
    const uint32_t frames = exam->setup->meter.measure_frames;
    const uint64_t cycle = averaging_cycle(exam->job->scenario).whole_frames;
    if (results->motion.blink_frames > 0) {
        return frames % results->motion.blink_frames == 0 || frames > PANEL_LONGEST_BLINK_FRAMES;
    }
    return results->still_frames < MAX(frames, 2) && !results->motion.is_firmwares && cycle > 0 &&
           (frames % cycle == 0 || frames > 8 * cycle);
}

static void examine_dc(const struct examination *exam)
{
    const struct evidence *evidence = exam->evidence;
    const uint64_t cycle = averaging_cycle(exam->job->scenario).quick_frames;
    const uint32_t frames = exam->setup->meter.measure_frames;
    /* The ledger may cover only the end of a long cycle, and only a grid. The meter covers all. */
    const double dc_v = 1e-3 * exam->figures->dc_max_mv - fabs(evidence->offset_v);
    const bool repeats = picture_repeats(exam);
    if (frames % cycle != 0 && frames <= 8 * cycle) {
        return;
    }
    examine_technique_dc(exam);
    if (evidence->retrace_dc_v > HARMFUL_DC_V && dc_v > evidence->retrace_dc_v / 2) {
        diagnosis_add(exam->diagnosis, FINDING_RETRACE_DC, evidence->retrace_dc_v * LEVELS_PER_VOLT,
                      "the frames of one polarity last longer than those of the other, which "
                      "leaves up to %.0f mV of DC, all over the panel",
                      1e3 * evidence->retrace_dc_v);
    }
    if (repeats && evidence->content_dc_v > HARMFUL_DC_V && dc_v > evidence->content_dc_v / 2) {
        diagnosis_add(exam->diagnosis, FINDING_CONTENT_DC, evidence->content_dc_v * LEVELS_PER_VOLT,
                      "the picture's changes are locked to the polarity, which leaves up to %.0f "
                      "mV of DC, as at row %u, source line %u",
                      exam->figures->dc_max_mv, evidence->content_row, evidence->content_column);
    } else if (repeats && dc_v > HARMFUL_SUBPIXEL_DC_V &&
               evidence->effects[PART_ALL].volts < dc_v / 4 && evidence->retrace_dc_v < dc_v / 2) {
        diagnosis_add(exam->diagnosis, FINDING_CONTENT_DC, dc_v * LEVELS_PER_VOLT,
                      "the changes of a small part of the picture are locked to the polarity, "
                      "which leaves up to %.0f mV of DC there",
                      exam->figures->dc_max_mv);
    }
}

/* What the meter has seen and no cause has taken the blame for. */
static void examine_rest(const struct examination *exam)
{
    const struct panel_figures *figures = exam->figures;
    const struct panel_results *results = &exam->job->results;
    const struct effect *all = &exam->evidence->effects[PART_ALL];
    if (exam->diagnosis->count >
        (diagnosis_find(exam->diagnosis, FINDING_DEMUX_STREAKS) && exam->flickers ? 1U : 0U)) {
        return;
    }
    if (exam->flickers) {
        diagnosis_add(
            exam->diagnosis, FINDING_FLICKER, figures->flicker_contrast_percent,
            "the light of the meter's window changes by %.1f %% while the input stands still",
            figures->flicker_ripple_percent);
    } else if (all->levels > 2 * VISIBLE_SHADING_LEVELS) {
        add_effect(exam, FINDING_UNEXPLAINED, PART_ALL,
                   "no one cause stands out, but together they spoil the picture");
    } else if (exam->settled && (figures->luminance_error_rms > VISIBLE_ERROR_RMS ||
                                 figures->luminance_error_max > VISIBLE_ERROR_MAX ||
                                 (shows_pattern(exam) && all->levels > VISIBLE_LEVELS))) {
        diagnosis_add(exam->diagnosis, FINDING_UNEXPLAINED, 255 * figures->luminance_error_rms,
                      "the light is %.1f %% off, RMS, and %.1f %% at row %u, source line %u",
                      100 * figures->luminance_error_rms, 100 * figures->luminance_error_max,
                      results->worst_row, results->worst_column);
    } else if (exam->settled && figures->dc_max_mv > 1e3 * HARMFUL_SUBPIXEL_DC_V &&
               !exam->setup->meter.cuts_cycle) {
        diagnosis_add(
            exam->diagnosis, FINDING_UNEXPLAINED, 1e-3 * figures->dc_max_mv * LEVELS_PER_VOLT,
            "some sub-pixels carry %.0f mV of DC; --pixels lists them", figures->dc_max_mv);
    }
}

static bool flickers(const struct examination *exam)
{
    const bool still = exam->job->results.still_frames >= MAX(exam->setup->meter.measure_frames, 2);
    if (exam->evidence->mean_light < DARKEST_LIGHT || !still ||
        fmax(exam->figures->flicker_db, exam->figures->flicker_area_db) < VISIBLE_FLICKER_DB) {
        return false;
    }
    return exam->settled || exam->evidence->effects[PART_ALL].swing > VISIBLE_SWING;
}

static void examine_causes(struct examination *exam)
{
    const struct diagnosis *diagnosis = exam->diagnosis;
    exam->ratings = panel_rate(exam->setup, exam->evidence->lowest_v, exam->evidence->highest_v);
    exam->flickers = flickers(exam);
    if (!exam->job->results.motion.outran_scan) { /* or the input is not what was sent */
        examine_gray(exam);
    }
    examine_gate_rails(exam);
    if (!diagnosis_find(diagnosis, FINDING_VGL_HIGH) &&
        !diagnosis_find(diagnosis, FINDING_VGH_LOW)) {
        examine_parts(exam);
        examine_vcom(exam);
    }
    examine_dc(exam);
}

void rules_diagnose(struct diagnosis *diagnosis, const struct job *job)
{
    *diagnosis = (struct diagnosis){.count = 0};
    if (!run_rules_examine(diagnosis, job)) {
        return;
    }
    diagnosis->evidence = evidence_gather(job);

    struct examination exam = {.diagnosis = diagnosis,
                               .job = job,
                               .setup = &job->contents->setup,
                               .figures = &job->results.figures,
                               .evidence = &diagnosis->evidence,
                               .settled = settling_is_at_rest(job)};
    if (diagnosis->evidence.exists) {
        examine_causes(&exam);
    }
    examine_rest(&exam);
    settling_examine(diagnosis, job);
}
