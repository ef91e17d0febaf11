#include "solver/observe/probes.h"

#include <math.h>

#define WAY_SAMPLES 5 /* from half a time constant on, each twice as late as the last */

static void attach(struct probe *probe, struct strip **strips, uint32_t strip_count)
{
    for (uint32_t index = 0; index < strip_count; index++) {
        struct strip *strip = strips[index];
        const int32_t at = (int32_t)probe->place.column - strip->first_column;

        if (at >= strip->own_first && at < strip->own_first + strip->own_count) {
            probe->at = at;
            probe->next = strip->probes;
            strip->probes = probe;
        }
    }
}

bool probes_open(struct probes *probes, const struct panel_setup *setup, struct strip **strips,
                 uint32_t strip_count, const char *folder)
{
    const struct panel_recording *recording = &setup->recording;

    for (uint32_t index = 0; index < recording->probe_count && index < PANEL_MAX_PROBES; index++) {
        struct probe *probe = &probes->probes[probes->count++];
        char name[32];

        *probe = (struct probe){.place = recording->probes[index], .held.decay_left = 1};
        if (probe->place.kind == PANEL_PROBE_SOURCE_LINE ||
            (probe->place.kind == PANEL_PROBE_PIXEL &&
             probe->place.row < setup->video.timing.vactive)) {
            attach(probe, strips, strip_count);
        }
        (void)snprintf(name, sizeof name, PANEL_PROBE_FILE, index);
        if (!job_file_open(&probe->samples, recording->trace ? folder : NULL, name)) {
            return false;
        }
    }
    return true;
}

bool probes_close(struct probes *probes)
{
    bool written = true;

    for (uint32_t index = 0; index < probes->count; index++) {
        written = job_file_close(&probes->probes[index].samples) && written;
    }
    return written;
}

static void sample(struct probe *probe, double time_ns, double volts)
{
    probe->last = (struct panel_sample){time_ns, volts};
    job_file_write(&probe->samples, &probe->last, sizeof probe->last);
}

void probes_note_gate(struct probes *probes, int32_t line, double time_ns, double volts)
{
    for (struct probe *probe = probes->probes; probe < probes->probes + probes->count; probe++) {
        if (probe->place.kind == PANEL_PROBE_GATE_LINE && (int32_t)probe->place.row == line) {
            sample(probe, time_ns, volts);
        }
    }
}

/* A step gives only its end, and may be many time constants long. So that a trace shows when the
 * voltage moved, an exponential is drawn from the last sample to there. */
static void sample_way(struct probe *probe, double start_ns, double duration_us, double end_v,
                       double time_us)
{
    const double gap_v = probe->last.volts - end_v;
    double passed_us = time_us / 2;

    if (probe->last.time_ns == 0 || probe->last.time_ns > start_ns + 1 ||
        duration_us < 2 * time_us || fabs(gap_v) < PANEL_TOLERANCE_V) {
        return;
    }
    const double left = exp(-duration_us / time_us);

    for (int done = 0; done < WAY_SAMPLES && passed_us < 0.9 * duration_us; done++) {
        sample(probe, start_ns + 1 + 1e3 * passed_us,
               end_v + gap_v * (exp(-passed_us / time_us) - left) / (1 - left));
        passed_us *= 2;
    }
}

/* In each slot of a round, the line goes to its level, or takes its share of its neighbours' jumps.
 */
static void sample_slots(struct probe *probe, const struct strip *strip, const struct op *op,
                         double offset_v, double time_us)
{
    const struct settling_work *work = &strip->settling;
    const int32_t at = probe->at;
    double line_v = strip->line_v[at] - work->change_v[at] + work->shared_v[at];

    for (uint32_t index = 0; index < op->settling.slot_count; index++) {
        const struct slot *slot = &op->settling.slots[index];
        const double start_ns = op->time_ns - 1e3 * (op->step.duration_us - slot->start_us);

        for (int32_t other = at - 1; other <= at + 1; other += 2) {
            if (other >= 0 && other < strip->count && slot->selects & strip->select_bit[other]) {
                line_v += work->floating_share[at] * work->driven_v[STRIP_PAD + other];
            }
        }
        if (slot->selects & strip->select_bit[at]) {
            line_v = strip_level_v(strip, &op->step, slot, at);
        }
        sample_way(probe, start_ns, slot->driven_us, line_v + offset_v, time_us);
        if (index + 1 < op->settling.slot_count) {
            sample(probe, start_ns + 1e3 * slot->driven_us, line_v + offset_v);
        }
    }
}

/* `offset_v` is what the probe adds to a line's voltage, and `time_us` its time constant. */
static void sample_step(struct probe *probe, const struct strip *strip, const struct op *op,
                        double end_v, double offset_v, double time_us)
{
    if (op->step.method == STEP_SETTLES) {
        sample_slots(probe, strip, op, offset_v, time_us);
    } else if (op->step.method != STEP_REST) {
        sample_way(probe, op->time_ns - 1e3 * op->step.duration_us, op->step.duration_us, end_v,
                   time_us);
    }
    sample(probe, op->time_ns, end_v);
}

static void follow_pixel(struct probe *probe, const struct strip *strip, const struct op *op)
{
    const int32_t row = (int32_t)probe->place.row;
    const bool stepped = op->kind == OP_STEP;
    const bool is_own = acts_on_row(op) && op->row.index == row;

    if (op->kind == OP_EPOCH || stepped) {
        probe->held.decay_left = stepped ? op->step.decay_left : 1;
    }
    if (is_own) {
        probe->held.push_v = op->row.push_v;
    }
    if (!op->traced || !(stepped || (is_own && op->kind < OP_REBASE))) {
        return;
    }
    const double volts = strip_pixel_v(strip, row, probe->at, probe->held);

    if (stepped && strip_seat_of(strip, row)) {
        sample_step(probe, strip, op, volts, 0,
                    strip->constants->line_us + strip->constants->pixel_us);
    } else {
        sample(probe, op->time_ns, volts);
    }
}

void probes_observe(const struct strip *strip, const struct op *op)
{
    for (struct probe *probe = strip->probes; probe; probe = probe->next) {
        if (probe->place.kind == PANEL_PROBE_PIXEL) {
            follow_pixel(probe, strip, op);
        } else if (op->kind == OP_STEP && op->traced) {
            sample_step(probe, strip, op, strip->line_v[probe->at] + op->step.common_v,
                        op->step.common_v, strip->constants->line_us);
        }
    }
}
