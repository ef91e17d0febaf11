#include "solver/plan/spans.h"

#include "solver/plan/steps.h"
#include "solver/plan/stretches.h"

static void count_unseen_ticks(struct planner *planner, double duration_us)
{
    if (planner->queue.counts_charge) {
        ripple_count_charge(&planner->ripple, &planner->drive, duration_us);
    }
}

static void solve_at_mean(struct planner *planner, double duration_us, double later_us)
{
    const float *volts = planner->drive.waveform->mean_volts;

    count_unseen_ticks(planner, duration_us);
    steps_send_levels(planner, volts, duration_us);
    steps_solve(planner, volts, (struct span){.length_us = duration_us, .later_us = later_us});
}

static void solve_tick(struct planner *planner, const float *volts, double step_v, struct span span)
{
    motion_move_levels(&planner->motion, planner->constants, &planner->range, step_v);
    steps_send_levels(planner, volts, span.length_us);
    steps_solve(planner, volts, span);
}

static void solve_by_ticks(struct planner *planner, const struct ticks *ticks, double mean_us,
                           double duration_us)
{
    const struct waveform *waveform = planner->drive.waveform;
    double phase_us = fmod(planner->drive.age_us, ticks->period_us);
    double left_us = duration_us - mean_us;
    uint32_t segment = 0;

    if (mean_us > 0) {
        solve_at_mean(planner, mean_us, left_us);
        tally_shortcuts(&planner->tally, SHORTCUT(MEAN_TICKS));
    }
    while (left_us > 1e-7) {
        const double span_us = lesser(waveform->end_us[segment] - phase_us, left_us);

        if (span_us > 0) {
            left_us -= span_us;
            phase_us += span_us;
            solve_tick(planner, waveform->volts[segment], ticks->ripple_v,
                       (struct span){.length_us = span_us, .later_us = left_us});
        }
        if (++segment == waveform->segment_count) {
            segment = 0;
            phase_us = 0;
        }
    }
}

static void solve_by_steps(struct planner *planner, const struct ticks *ticks, double duration_us)
{
    const struct charging_range *charging = &planner->range.charging;
    struct ripple ripple;

    ripple_plan(&ripple, planner->drive.waveform, planner->drive.age_us, duration_us,
                (const double[]){planner->constants->line_us, charging->fastest_us,
                                 lesser(charging->slowest_us, duration_us)});
    solve_at_mean(planner, duration_us - RIPPLE_STEPS * ripple.step_us,
                  RIPPLE_STEPS * ripple.step_us);
    for (int step = 0; step < RIPPLE_STEPS; step++) {
        void *volts = NULL;
        struct op_drive *op =
            steps_send_targets(planner, NULL, ripple.step_us, LEVEL_COUNT * sizeof(float), &volts);

        op->volts = volts;
        ripple_levels(&ripple, planner->drive.waveform, step, volts);
        sag_note_levels(&planner->sag, volts, planner->drive.levels);
        motion_move_levels(&planner->motion, planner->constants, &planner->range, ticks->ripple_v);
        steps_solve(planner, NULL, (struct span){.length_us = ripple.step_us});
    }
    tally_shortcuts(&planner->tally, SHORTCUT(RIPPLE_STEPS));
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

static void aim_at_ripple_end(struct planner *planner, double duration_us)
{
    const struct ripple_table *table = table_for(planner, duration_us);

    count_unseen_ticks(planner, duration_us);
    steps_send_targets(planner, table->line_v, duration_us, 0, NULL)->ripple_v = table->lag_v;
    sag_note_ripple(&planner->sag, table, planner->drive.levels);
    tally_shortcuts(&planner->tally, SHORTCUT(RIPPLE_END));
}

static void solve_oscillating(struct planner *planner, double duration_us)
{
    const struct situation now = planner_situation(planner);
    const struct ticks ticks = {
        .period_us = waveform_period_us(planner->drive.waveform),
        .ripple_v = ripple_largest_v(&planner->ripple, &planner->drive),
        .is_linear = planner->amplifiers.count == 0,
    };
    const struct ripple_choice choice = choose_ripple(&now, &ticks, duration_us);

    if (choice.method == RIPPLE_AT_END) {
        aim_at_ripple_end(planner, duration_us);
        steps_take(planner, &choice.step);
    } else if (choice.method == RIPPLE_ON_LINES) {
        aim_at_ripple_end(planner, duration_us);
        steps_solve(planner, NULL, (struct span){.length_us = duration_us});
    } else if (choice.method == RIPPLE_BY_STEPS) {
        solve_by_steps(planner, &ticks, duration_us);
    } else {
        solve_by_ticks(planner, &ticks, choice.mean_us, duration_us);
    }
    drive_move(&planner->drive, ticks.ripple_v); /* the strips' targets are those of one tick */
}

static bool oscillates(const struct drive *drive)
{
    return drive->waveform && drive->waveform->segment_count > 1 && drive->selects &&
           !drive->shorted;
}

static void solve_span(struct planner *planner, double duration_us)
{
    struct drive *drive = &planner->drive;
    const struct waveform *waveform = drive->waveform;
    const float *volts = waveform ? waveform->mean_volts : NULL;

    stretches_make_room(planner, duration_us);

    const bool has_moved = steps_note_levels(planner, duration_us);

    if (oscillates(drive)) {
        solve_oscillating(planner, duration_us);
    } else {
        if (waveform && has_moved) {
            steps_send_levels(planner, volts, duration_us);
        }
        steps_solve(planner, volts, (struct span){.length_us = duration_us});
    }
    drive_pass_time(drive, duration_us);
}

/* Holds are cut only between spans, and a tail needs every tick, so a span may be solved in parts.
 */
static double part_us(const struct planner *planner, double left_us)
{
    const double even_us = left_us / greater(ceil(left_us / stretches_longest_span_us(planner)), 1);

    if (!oscillates(&planner->drive)) {
        return even_us;
    }
    const struct census census = seats_census(&planner->seats);

    return census.falling
               ? lesser(even_us, planner->range.tail.length_us - census.youngest_falling_us)
               : even_us;
}

void spans_solve(struct planner *planner, double duration_us)
{
    for (double left_us = duration_us; left_us > 0;) {
        const double span_us = part_us(planner, left_us);

        solve_span(planner, span_us);
        left_us -= span_us;
    }
}
