#include "solver/plan/spans.h"

#include <math.h>

#include "solver/plan/steps.h"

#define MOST_RESOLVED_PERIODS 128.0
#define NEGLIGIBLE_RIPPLE_PULL_V 5e-4F

static void count_unseen_ticks(struct planner *planner, double duration_us)
{
    if (planner->queue.counts_charge) {
        ripple_count_charge(&planner->ripple, &planner->drive, duration_us);
    }
}

static void solve_at_mean(struct planner *planner, double duration_us, double later_us)
{
    count_unseen_ticks(planner, duration_us);
    steps_solve(planner, planner->drive.waveform->mean_volts,
                (struct span){.length_us = duration_us, .later_us = later_us});
}

/* Ripple is forgotten within a few time constants, so only the last periods of a long span are
 * followed tick by tick, and the earlier ones by their mean. */
static void solve_by_ticks(struct planner *planner, double duration_us)
{
    const struct waveform *waveform = planner->drive.waveform;
    const struct situation now = planner_situation(planner);
    const double period_us = waveform_period_us(waveform);
    const double periods =
        fmin(ceil((planner->constants->fine ? 7 : 4) * choose_slowest_us(&now) / period_us),
             MOST_RESOLVED_PERIODS);
    const double averaged_us = fmax(floor(duration_us / period_us) - periods, 0) * period_us;
    double phase_us = fmod(planner->drive.age_us, period_us);
    double left_us = duration_us - averaged_us;
    uint32_t segment = 0;

    solve_at_mean(planner, averaged_us, left_us);
    while (left_us > 1e-7) {
        const double span_us = fmin(waveform->end_us[segment] - phase_us, left_us);

        if (span_us > 0) {
            steps_solve(planner, waveform->volts[segment],
                        (struct span){.length_us = span_us, .is_tick = true});
            left_us -= span_us;
            phase_us += span_us;
        }
        if (++segment == waveform->segment_count) {
            segment = 0;
            phase_us = 0;
        }
    }
}

static void take_ripple_step(struct planner *planner, const struct ripple *ripple, int step)
{
    void *volts = NULL;
    struct op_drive *op = steps_send_targets(planner, NULL, LEVEL_COUNT * sizeof(float), &volts);

    op->volts = volts;
    ripple_levels(ripple, planner->drive.waveform, step, volts);
    sag_note_levels(&planner->sag, volts, planner->drive.levels);
    drive_note_sent(&planner->drive, NULL);
    motion_disturb(&planner->motion);

    const struct situation now = planner_situation(planner);
    const struct choice choice = choose_method(&now, &(struct span){0}, ripple->step_us);

    steps_take(planner, &choice);
}

/* The amplifiers and a falling gate are not linear, so they need the ticks themselves. */
static bool ripple_is_summed(const struct planner *planner, double duration_us)
{
    const struct constants *constants = planner->constants;
    const double period_us = waveform_period_us(planner->drive.waveform);

    return !constants->fine && planner->amplifiers.count == 0 && constants->track.track_mohm == 0 &&
           period_us <= 2 * constants->line_us &&
           duration_us >= 2 * period_us + planner->range.tail_us;
}

static void solve_with_summed_ripple(struct planner *planner, double duration_us)
{
    const struct drive_range *range = &planner->range;
    struct ripple ripple;

    ripple_plan(&ripple, planner->drive.waveform, planner->drive.age_us, duration_us,
                (const double[]){planner->constants->line_us, range->fastest_pixel_us,
                                 fmin(range->slowest_pixel_us, duration_us)});
    solve_at_mean(planner, duration_us - RIPPLE_STEPS * ripple.step_us,
                  RIPPLE_STEPS * ripple.step_us);
    for (int step = 0; step < RIPPLE_STEPS; step++) {
        take_ripple_step(planner, &ripple, step);
    }
}

static const struct ripple_table *table_for(struct planner *planner, double duration_us)
{
    const struct constants *constants = planner->constants;
    const struct ripple_span span = {
        planner->drive.age_us, duration_us,
        planner_gate_v(planner, constants->gate_on_v - constants->gate_off_v) +
            (float)planner->sag.sag_v - drive_base_v(&planner->drive)};
    const struct ripple_table *table = ripple_find_table(&planner->ripple, &span);

    if (table) {
        return table;
    }
    if (planner->ripple.count == RIPPLE_TABLES) {
        queue_drain(&planner->queue);
        ripple_forget_tables(&planner->ripple);
    }
    return ripple_add_table(&planner->ripple, &span, planner->drive.waveform, constants);
}

/* A row that settles forgets all but the last ticks, so one step to where they end will do. The
 * held rows then feel that level in place of the mean, which must make no difference to them. */
static bool solve_to_ripple_end(struct planner *planner, double duration_us)
{
    const struct constants *constants = planner->constants;

    motion_disturb(&planner->motion);

    const struct situation now = planner_situation(planner);
    struct choice choice =
        choose_step(&now, &(struct span){.length_us = duration_us, .left_us = duration_us});

    if (choice.method != STEP_SETTLES || choice.duration_us != duration_us) {
        return false;
    }
    const struct ripple_table *table = table_for(planner, duration_us);

    if (table->largest_v * (constants->own_share + constants->next_share) /
            (float)constants->demux >
        NEGLIGIBLE_RIPPLE_PULL_V) {
        return false;
    }
    count_unseen_ticks(planner, duration_us);
    sag_note_span(&planner->sag, duration_us);
    steps_send_targets(planner, table->line_v, 0, NULL)->ripple_v = table->lag_v;
    sag_note_levels(&planner->sag, table->line_v, planner->drive.levels);
    drive_note_sent(&planner->drive, NULL);
    choice.has_ripple = true;
    steps_take(planner, &choice);
    return true;
}

void spans_solve(struct planner *planner, double duration_us)
{
    struct drive *drive = &planner->drive;
    const struct waveform *waveform = drive->waveform;

    if (waveform && waveform->segment_count > 1 && drive->selects && !drive->shorted) {
        if (!ripple_is_summed(planner, duration_us)) {
            solve_by_ticks(planner, duration_us);
        } else if (!solve_to_ripple_end(planner, duration_us)) {
            solve_with_summed_ripple(planner, duration_us);
        }
    } else {
        steps_solve(planner, waveform ? waveform->mean_volts : NULL,
                    (struct span){.length_us = duration_us});
    }
    drive_pass_time(drive, duration_us);
}
