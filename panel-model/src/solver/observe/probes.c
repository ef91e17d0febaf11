#include "solver/observe/probes.h"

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
    const struct panel_sample sample = {time_ns, volts};

    job_file_write(&probe->samples, &sample, sizeof sample);
}

void probes_note_gate(struct probes *probes, int32_t line, double time_ns, double volts)
{
    for (struct probe *probe = probes->probes; probe < probes->probes + probes->count; probe++) {
        if (probe->place.kind == PANEL_PROBE_GATE_LINE && (int32_t)probe->place.row == line) {
            sample(probe, time_ns, volts);
        }
    }
}

/* A settling step gives only its end. Each slot before the last gets a sample too: the line has
 * jumped to its level, or has taken its share of its neighbours' jumps. */
static void sample_slots(struct probe *probe, const struct strip *strip, const struct op *op,
                         double offset_v)
{
    const struct settling_work *work = &strip->settling;
    const int32_t at = probe->at;
    double line_v = strip->line_v[at] - work->change_v[at] + work->shared_v[at];

    for (uint32_t index = 0; index + 1 < op->settling.slot_count; index++) {
        const struct slot *slot = &op->settling.slots[index];

        for (int32_t other = at - 1; other <= at + 1; other += 2) {
            if (other >= 0 && other < strip->count && slot->selects & strip->select_bit[other]) {
                line_v += work->floating_share[at] * work->driven_v[STRIP_PAD + other];
            }
        }
        if (slot->selects & strip->select_bit[at]) {
            line_v = strip_level_v(strip, &op->step, slot, at);
        }
        sample(probe, op->time_ns - 1e3 * (op->step.duration_us - slot->start_us - slot->driven_us),
               line_v + offset_v);
    }
}

static void follow_pixel(struct probe *probe, const struct strip *strip, const struct op *op)
{
    const int32_t row = (int32_t)probe->place.row;
    const bool stepped = op->kind == OP_STEP;

    if (op->kind == OP_EPOCH || stepped) {
        probe->held.decay_left = stepped ? op->step.decay_left : 1;
    }
    if (acts_on_row(op) && op->row.index == row) {
        probe->held.push_v = op->row.push_v;
    }
    if (op->traced &&
        (stepped || (acts_on_row(op) && op->kind < OP_REBASE && op->row.index == row))) {
        sample(probe, op->time_ns, strip_pixel_v(strip, row, probe->at, probe->held));
    }
}

void probes_observe(const struct strip *strip, const struct op *op)
{
    const bool has_slots = op->kind == OP_STEP && op->traced && op->step.method == STEP_SETTLES;

    for (struct probe *probe = strip->probes; probe; probe = probe->next) {
        if (has_slots && probe->place.kind != PANEL_PROBE_PIXEL) {
            sample_slots(probe, strip, op, op->step.common_v);
        } else if (has_slots && strip_seat_of(strip, (int32_t)probe->place.row)) {
            sample_slots(probe, strip, op, 0);
        }
        if (probe->place.kind == PANEL_PROBE_PIXEL) {
            follow_pixel(probe, strip, op);
        } else if (op->kind == OP_STEP && op->traced) {
            sample(probe, op->time_ns, strip->line_v[probe->at] + op->step.common_v);
        }
    }
}
