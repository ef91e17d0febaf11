#include "diagnosis/evidence.h"

#include <math.h>
#include <tconsim/panel_optics.h>
#include <tconsim/panel_ratings.h>

#include "scenario/ladder.h"
#include "scenario/shown_light.h"

#define PATCHES 9U /* each way */
#define CURVE_POINTS 1536U
#define CURVE_STEP_V 0.01
#define FLARE 0.002 /* room light on the glass, which hides small changes of black */

struct patch {
    double count, rows, columns;
    double square_levels[PART_COUNT], square_volts[PART_COUNT];
};

struct level_bin {
    double count, shown, square_shown, amplitude_v;
};

struct range {
    double least_v, most_v;
};

struct survey {
    const struct panel_setup *setup;
    struct evidence *evidence;
    double centre_v, sag_weight, gray_f;
    float curve[3][CURVE_POINTS];
    double darkest, brightest; /* the light that any voltage can reach */
    double intake[PATCHES];    /* share of the next row's step that a falling gate lets in */
    struct patch patches[PATCHES][PATCHES];
    struct level_bin bins[3][256];
    /* By the frame's place in the ledger. */
    double frame_light[PANEL_LEDGER_FRAMES][PART_COUNT], frame_ideal[PANEL_LEDGER_FRAMES],
        frame_signed[PANEL_LEDGER_FRAMES];
    double holds;
    struct range streak_dc, charging_dc;
    bool overdrives;
    GBytes *passing; /* by tile */
};

/* The followed holds of one sub-pixel. */
struct history {
    const struct panel_account *holds[PANEL_LEDGER_FRAMES];
    size_t places[PANEL_LEDGER_FRAMES];
    unsigned count;
    bool steady;
};

static double light_at(const struct survey *survey, unsigned colour, double volts)
{
    const double place = fmin(fabs(volts) / CURVE_STEP_V, CURVE_POINTS - 1.001);
    const float *below = &survey->curve[colour][(unsigned)place];
    return below[0] + (below[1] - below[0]) * (place - floor(place));
}

static double level_of(const struct survey *survey, double light)
{
    return panel_target_level(&survey->setup->meter.target, light + FLARE);
}

static unsigned patch_column(const struct survey *survey, const struct panel_account *hold)
{
    return hold->column * PATCHES / (3 * survey->setup->video.timing.hactive);
}

/* The take-back of the kickback goes on after the next level has come, whatever that level is. Only
 * what grows with the step to that level is the next row's doing. */
static void fit_intake(struct survey *survey, const struct panel_account *holds, size_t count)
{
    double products[PATCHES] = {0};
    double squares[PATCHES] = {0};
    for (const struct panel_account *hold = holds; hold < holds + count; hold++) {
        products[patch_column(survey, hold)] += hold->late_v * hold->next_v;
        squares[patch_column(survey, hold)] += hold->next_v * hold->next_v;
    }
    for (unsigned patch = 0; patch < PATCHES; patch++) {
        survey->intake[patch] = fmax(products[patch] / (squares[patch] + 1), 0);
    }
}

static void split(const struct survey *survey, const struct panel_account *hold, double *parts_v)
{
    const struct panel_explanation *why = &hold->why;
    parts_v[PART_DRIVER] = hold->driver_v;
    parts_v[PART_SAG] = why->sag_v * survey->sag_weight;
    parts_v[PART_FLOATING] = hold->floating_v;
    parts_v[PART_CHARGING] =
        why->charging_v - hold->driver_v - hold->floating_v - parts_v[PART_SAG];
    parts_v[PART_NEXT_DATA] = survey->intake[patch_column(survey, hold)] * hold->next_v;
    parts_v[PART_COUPLING] = why->coupling_v;
    parts_v[PART_LEAKAGE] = why->leakage_v;
    parts_v[PART_OFFSET] = survey->centre_v + why->feedthrough_v - parts_v[PART_NEXT_DATA];
    parts_v[PART_ALL] = survey->centre_v + why->mean_v - why->capacitance_v - why->driven_v;
}

static void widen(struct range *range, double volts)
{
    range->least_v = fmin(range->least_v, volts);
    range->most_v = fmax(range->most_v, volts);
}

static void add_effects(struct survey *survey, const struct history *history)
{
    const struct panel_account *first = history->holds[0];
    const unsigned colour = panel_line_colour(&survey->setup->circuit, first->column);
    struct patch *patch =
        &survey->patches[first->row * PATCHES / survey->setup->video.timing.vactive]
                        [patch_column(survey, first)];
    double light[PART_COUNT] = {0};
    double ideal = 0;
    double streak_v = 0;
    double charging_v = 0;
    for (unsigned index = 0; index < history->count; index++) {
        const double sent_v = history->holds[index]->why.driven_v - survey->centre_v;
        const double sent_light = light_at(survey, colour, sent_v);
        const size_t place = history->places[index];
        double parts_v[PART_COUNT];
        split(survey, history->holds[index], parts_v);
        for (unsigned part = 0; part < PART_COUNT; part++) {
            const double part_light = light_at(survey, colour, sent_v + parts_v[part]);
            light[part] += part_light / history->count;
            survey->frame_light[place][part] += part_light;
            patch->square_volts[part] += parts_v[part] * parts_v[part] / history->count;
        }
        streak_v += (parts_v[PART_FLOATING] + parts_v[PART_COUPLING]) / history->count;
        charging_v += parts_v[PART_CHARGING] / history->count;
        ideal += sent_light / history->count;
        survey->frame_ideal[place] += sent_light;
        /* Black and white hardly change with the voltage, so they neither flicker nor hide it. */
        survey->frame_signed[place] += copysign(sent_light * (1 - sent_light), sent_v);
        survey->evidence->one_polarity += sent_light * (1 - sent_light);
    }
    for (unsigned part = 0; part < PART_COUNT; part++) {
        patch->square_levels[part] +=
            pow(level_of(survey, light[part]) - level_of(survey, ideal), 2);
    }
    widen(&survey->streak_dc, streak_v);
    widen(&survey->charging_dc, charging_v);
    patch->count++;
    patch->rows += first->row;
    patch->columns += first->column;
}

/* Half the difference between what a steady sub-pixel is sent in the two polarities. */
static double asymmetry_v(const struct survey *survey, const struct history *history)
{
    double sums_v[2] = {0};
    double counts[2] = {0};
    for (unsigned index = 0; index < history->count; index++) {
        const double sent_v = history->holds[index]->why.driven_v - survey->centre_v;
        sums_v[sent_v < 0] += sent_v;
        counts[sent_v < 0]++;
    }
    return history->steady && counts[0] > 0 && counts[1] > 0
               ? (sums_v[0] / counts[0] + sums_v[1] / counts[1]) / 2
               : 0;
}

static bool is_in_passing(const struct survey *survey, const struct panel_account *hold)
{
    const uint32_t tile =
        panel_tile_of(survey->setup->video.timing.hactive, hold->row, hold->column);
    const uint8_t *mark = g_bytes_get_region(survey->passing, 1, tile, 1);
    return mark && *mark;
}

static void add_dc(struct survey *survey, const struct history *history)
{
    struct evidence *evidence = survey->evidence;
    const double uneven_v = asymmetry_v(survey, history);
    double sum_v = 0;
    double size_v = 0;
    double signs = 0;
    double signed_s = 0;
    double duration_s = 0;
    for (unsigned index = 0; index < history->count; index++) {
        const struct panel_account *hold = history->holds[index];
        const double sent_v = hold->why.driven_v - survey->centre_v;
        const double kick_v =
            hold->why.feedthrough_v - survey->intake[patch_column(survey, hold)] * hold->next_v;
        evidence->offset_v += survey->centre_v + uneven_v + kick_v;
        evidence->gray_offset_v +=
            survey->centre_v + uneven_v +
            kick_v * panel_pixel_capacitance_f(survey->setup, sent_v) / survey->gray_f;
        sum_v += sent_v / history->count;
        size_v += fabs(sent_v) / history->count;
        signs += copysign(1, sent_v) / history->count;
        signed_s += copysign(hold->duration_s, sent_v);
        duration_s += hold->duration_s;
        evidence->highest_v = fmax(evidence->highest_v, fabs(sent_v));
    }
    evidence->retrace_dc_v =
        fmax(evidence->retrace_dc_v, size_v * fabs(signed_s / duration_s - signs));
    if (!history->steady && fabs(sum_v) > evidence->content_dc_v &&
        !is_in_passing(survey, history->holds[0])) {
        evidence->content_dc_v = fabs(sum_v);
        evidence->content_row = history->holds[0]->row;
        evidence->content_column = history->holds[0]->column;
    }
}

/* Overdrive sends a changing sub-pixel past its level on purpose. */
static void add_gray(struct survey *survey, const struct history *history)
{
    for (unsigned index = 0; (history->steady || !survey->overdrives) && index < history->count;
         index++) {
        const struct panel_account *hold = history->holds[index];
        const double sent_v = hold->why.driven_v - survey->centre_v;
        const unsigned colour = panel_line_colour(&survey->setup->circuit, hold->column);
        const double shown = level_of(survey, light_at(survey, colour, sent_v));
        struct level_bin *bin = &survey->bins[colour][hold->level & 0xff];
        bin->count++;
        bin->shown += shown;
        bin->square_shown += shown * shown;
        bin->amplitude_v += fabs(sent_v);
    }
}

static double wanted_level(const struct survey *survey, double level)
{
    const double light = panel_target_light(&survey->setup->meter.target, level);
    return level_of(survey, fmin(fmax(light, survey->darkest), survey->brightest));
}

/* The lowest voltage that comes as near to the level as any. */
static double wanted_volts(const struct survey *survey, unsigned colour, unsigned level)
{
    const double light = panel_target_light(&survey->setup->meter.target, level);
    const float *curve = survey->curve[colour];
    const bool rises = curve[CURVE_POINTS - 1] > curve[0];
    unsigned point = 0;
    while (point + 1 < CURVE_POINTS && (curve[point] < light) == rises &&
           curve[point] != curve[CURVE_POINTS - 1]) {
        point++;
    }
    return point * CURVE_STEP_V;
}

static struct gray_fit fit_gray(const struct survey *survey)
{
    struct gray_fit fit = {0};
    double count = 1e-9;
    double worst = -1;
    for (unsigned index = 0; index < 3 * 256; index++) {
        const unsigned level = index % 256;
        const struct level_bin *bin = &survey->bins[index / 256][level];
        if (bin->count == 0) {
            continue;
        }
        const double shown = bin->shown / bin->count;
        const double error = shown - wanted_level(survey, level);
        count += bin->count;
        fit.levels += bin->count * error * error;
        fit.negative_levels += bin->count * pow(shown - wanted_level(survey, 255 - level), 2);
        fit.scatter_levels += bin->square_shown - bin->shown * shown;
        fit.shortfall_v += bin->count * wanted_volts(survey, index / 256, level) - bin->amplitude_v;
        if (fabs(error) > worst) {
            worst = fabs(error);
            fit.worst_input = level;
            fit.worst_shown = fmin(fmax(level + error, 0), 255);
        }
    }
    fit.levels = sqrt(fit.levels / count);
    fit.negative_levels = sqrt(fit.negative_levels / count);
    fit.scatter_levels = sqrt(fmax(fit.scatter_levels, 0) / count);
    fit.shortfall_v /= count;
    return fit;
}

static double swing_of(const struct survey *survey, enum part part)
{
    double least = INFINITY;
    double most = 0;
    for (unsigned place = 0; place < PANEL_LEDGER_FRAMES; place++) {
        if (survey->frame_ideal[place] > 0) {
            least = fmin(least, survey->frame_light[place][part] / survey->frame_ideal[place]);
            most = fmax(most, survey->frame_light[place][part] / survey->frame_ideal[place]);
        }
    }
    return most > least ? 2 * (most - least) / (most + least) : 0;
}

static struct effect effect_of(const struct survey *survey, enum part part)
{
    struct effect effect = {.levels = -1, .swing = swing_of(survey, part)};
    double count = 0;
    for (unsigned index = 0; index < PATCHES * PATCHES; index++) {
        const struct patch *patch = &survey->patches[index / PATCHES][index % PATCHES];
        const double levels =
            patch->count > 0 ? sqrt(patch->square_levels[part] / patch->count) : -1;
        count += patch->count;
        effect.overall_levels += patch->square_levels[part];
        if (levels > effect.levels) {
            effect.levels = levels;
            effect.volts = sqrt(patch->square_volts[part] / patch->count);
            effect.row = (uint32_t)(patch->rows / patch->count);
            effect.column = (uint32_t)(patch->columns / patch->count);
        }
    }
    effect.overall_levels = sqrt(effect.overall_levels / count);
    return effect;
}

/* A square wave of half duty swings an RC by tanh(period / 4 RC) of its own height. */
static double largest_ripple_v(const struct job *job)
{
    const struct tcon_config *config = &job->scenario->config;
    const double line_s = panel_rate(&job->contents->setup, 0, 0).line_s;
    double step_v = 0;
    for (int32_t index = 1; config->oscillating && index < config->reference_count; index++) {
        step_v = fmax(step_v, 1e-3 * abs(config->reference_mv[0][index] -
                                         config->reference_mv[0][index - 1]));
    }
    return step_v / 2 * tanh(1e-9 * config->oscillator_period_ns / (4 * line_s));
}

static void conclude(const struct survey *survey, const struct job *job)
{
    struct evidence *evidence = survey->evidence;
    const double swing_v = 1e-3 * job->scenario->config.common_swing_mv;
    double one_sided = 0;
    for (unsigned place = 0; place < PANEL_LEDGER_FRAMES; place++) {
        one_sided += fabs(survey->frame_signed[place]);
        evidence->mean_light += survey->frame_light[place][PART_ALL] / survey->holds;
    }
    for (unsigned part = 0; part < PART_COUNT; part++) {
        evidence->effects[part] = effect_of(survey, part);
    }
    evidence->exists = true;
    evidence->gray = fit_gray(survey);
    evidence->streak_dc_v = survey->streak_dc.most_v - survey->streak_dc.least_v;
    evidence->charging_dc_v = survey->charging_dc.most_v - survey->charging_dc.least_v;
    evidence->ripple_v = largest_ripple_v(job);
    evidence->one_polarity = one_sided / (evidence->one_polarity + 1e-9);
    evidence->offset_v /= survey->holds;
    evidence->gray_offset_v /= survey->holds;
    /* A gate rail must suit the whole ladder, whatever this picture uses of it. */
    const struct ladder ladder = {&survey->setup->driver, &job->scenario->config, 0};
    const double first_v = ladder_volts(&ladder, 0);
    const double last_v = ladder_volts(&ladder, (1U << survey->setup->driver.bits) - 1);
    evidence->ladder_rises = last_v > first_v;
    evidence->highest_v = fmax(evidence->highest_v, fmax(first_v, last_v));
    const double kickback_v = survey->centre_v - evidence->offset_v;
    const bool rails_stand = survey->setup->circuit.gate_rails_still;
    evidence->lowest_v = survey->setup->circuit.v_mid_v - evidence->highest_v - kickback_v -
                         (rails_stand ? swing_v : 0);
    evidence->highest_v += survey->setup->circuit.v_mid_v - (rails_stand ? swing_v : 0);
}

/* No reference can undo what a storage line's pulse takes from the curve's end at 0 V. */
static void fill_curve(struct survey *survey, const struct tcon_config *config)
{
    struct shown_light shown;
    shown_light_init(&shown, survey->setup, config);
    for (unsigned point = 0; point < 3 * CURVE_POINTS; point++) {
        survey->curve[point / CURVE_POINTS][point % CURVE_POINTS] = (float)shown_light_at(
            &shown, point / CURVE_POINTS, point % CURVE_POINTS * CURVE_STEP_V);
    }
    survey->darkest = 1 / survey->setup->crystal.contrast;
    survey->brightest = INFINITY;
    if (shown.is_jolted) {
        const float *green = survey->curve[1];
        survey->darkest = fmax(survey->darkest, MIN(green[0], green[CURVE_POINTS - 1]));
        survey->brightest = MAX(green[0], green[CURVE_POINTS - 1]);
    }
}

static void start_survey(struct survey *survey, const struct job *job)
{
    const struct panel_setup *setup = &job->contents->setup;
    const struct panel_ratings ratings = panel_rate(setup, 0, 0);
    const double shared = 1 - ratings.line_s / ratings.together_s;
    survey->setup = setup;
    survey->overdrives = job->scenario->config.overdrive;
    survey->centre_v = setup->circuit.v_mid_v - 1e-3 * job->results.figures.vcom_mv;
    survey->gray_f = panel_pixel_capacitance_f(setup, panel_mid_gray_v(&setup->crystal));
    /* The sag is `shared` of the lines' common lag. Where it is a large part, it causes all of
     * that. */
    survey->sag_weight = shared > 0 ? fmin(2, 1 / shared) : 0;
    fill_curve(survey, &job->scenario->config);
}

static struct history history_of(const struct panel_account *first, size_t stride, size_t frames)
{
    struct history history = {.steady = true};
    for (size_t place = 0; place < frames; place++) {
        const struct panel_account *hold = first + place * stride;
        if (hold->duration_s > 0 && isfinite(hold->why.mean_v)) {
            history.places[history.count] = place;
            history.holds[history.count++] = hold;
            history.steady = history.steady && hold->level == history.holds[0]->level;
        }
    }
    return history;
}

struct evidence evidence_gather(const struct job *job)
{
    g_autoptr(GBytes) bytes = job_read(job, PANEL_LEDGER_FILE);
    const struct panel_account *holds = g_bytes_get_data(bytes, NULL);
    const size_t count = g_bytes_get_size(bytes) / sizeof *holds;
    const size_t frames = panel_ledger_frames(&job->contents->setup);
    struct evidence evidence = {0};
    if (count == 0 || !isfinite(job->results.figures.vcom_mv)) {
        return evidence;
    }
    g_autofree struct survey *survey = g_new0(struct survey, 1);
    g_autoptr(GBytes) passing = job_read(job, PANEL_TILES_FILE);
    survey->evidence = &evidence;
    survey->passing = passing;
    start_survey(survey, job);
    fit_intake(survey, holds, count);
    for (size_t index = 0; index < count / frames; index++) {
        const struct history history = history_of(holds + index, count / frames, frames);
        if (history.count > 0) {
            add_effects(survey, &history);
            add_dc(survey, &history);
            add_gray(survey, &history);
            survey->holds += history.count;
        }
    }
    if (survey->holds > 0) {
        conclude(survey, job);
    }
    return evidence;
}
