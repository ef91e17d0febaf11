#include "array/probes.h"

#include <math.h>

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

        *probe = (struct probe){.place = recording->probes[index],
                                .middle_v = setup->circuit.v_mid_v,
                                .decay_left = 1,
                                .explanation = {NAN, NAN, NAN, NAN, NAN, NAN, NAN}};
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

bool probes_close(struct probes *probes, struct panel_explanation *explanations)
{
    bool written = true;

    for (uint32_t index = 0; index < probes->count; index++) {
        written = job_file_close(&probes->probes[index].samples) && written;
        if (explanations) {
            explanations[index] = probes->probes[index].explanation;
        }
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

static void follow_step(struct probe *probe, const struct strip *strip, const struct op_step *step)
{
    const struct constants *constants = strip->constants;
    const double own_v = strip->line_v[probe->at];
    const double next_v = probe->at + 1 < strip->count ? strip->line_v[probe->at + 1] : 0;
    const double pull_v = strip_pixel_gain(strip, (int32_t)probe->place.row, probe->at) *
                          (constants->own_share * (own_v - probe->lines_v[0]) +
                           constants->next_share * (next_v - probe->lines_v[1]));

    probe->feedthrough.integral += step->duration_us * probe->feedthrough.volts;
    probe->coupling.integral +=
        step->duration_us * (probe->coupling.volts + pull_v * step->mean_share);
    probe->coupling.volts += pull_v;
    probe->lines_v[0] = own_v;
    probe->lines_v[1] = next_v;
}

static void explain(struct probe *probe, const struct strip *strip, const struct hold_end *hold)
{
    const double mean_v = strip->scratch[HOLD_MEAN_V][probe->at];
    const double unscaled_v = mean_v / strip->scratch[HOLD_SCALE][probe->at];
    const double feedthrough_v = probe->feedthrough.integral / hold->duration_us;
    const double coupling_v = probe->coupling.integral / hold->duration_us;

    probe->explanation = (struct panel_explanation){
        .driven_v = probe->driven_v,
        .charging_v = probe->charged_v - probe->driven_v,
        .feedthrough_v = feedthrough_v,
        .coupling_v = coupling_v,
        .leakage_v = unscaled_v - probe->charged_v - feedthrough_v - coupling_v,
        .capacitance_v = mean_v - unscaled_v,
        .mean_v = mean_v,
    };
}

static void start_hold(struct probe *probe, double charged_v, double held_v)
{
    probe->driven_v = probe->line_driven_v;
    probe->charged_v = charged_v;
    probe->feedthrough = (struct error_part){.volts = held_v - charged_v};
    probe->coupling = (struct error_part){0};
}

static void follow_row(struct probe *probe, const struct strip *strip, const struct op *op,
                       double volts)
{
    const struct op_row *row = &op->row;

    if ((op->kind == OP_SELECT || op->kind == OP_SOAK) && row->hold.flags & HOLD_AVERAGED) {
        explain(probe, strip, &row->hold);
    }
    if (op->kind == OP_RELEASE || op->kind == OP_SOAK) {
        start_hold(probe, op->kind == OP_SOAK ? volts : strip->pixel_v[probe->at], volts);
    } else if (op->kind == OP_KICK || op->kind == OP_SPREAD) {
        const double own_v = row->charge_pc * strip_pixel_gain(strip, row->row, probe->at) /
                             (row->coupling_gain * strip->constants->usual_pf);

        probe->feedthrough.volts += own_v;
        probe->coupling.volts += volts - probe->volts - own_v;
    }
}

static void follow_pixel(struct probe *probe, const struct strip *strip, const struct op *op)
{
    const int32_t row = (int32_t)probe->place.row;
    const bool stepped = op->kind == OP_STEP;

    if (op->kind == OP_EPOCH) {
        probe->decay_left = 1;
    } else if (op->kind == OP_DRIVE) {
        if (op->drive.selects & strip->select_bit[probe->at]) {
            const uint16_t level = op->drive.levels[probe->place.column / strip->constants->demux];

            probe->line_driven_v = op->drive.mean_volts[level] + op->drive.base_v;
        }
    } else if (stepped || (op->kind != OP_REBASE && op->row.row == row)) {
        probe->decay_left = stepped ? op->step.decay_left : probe->decay_left;

        const double volts = strip_pixel_v(strip, row, probe->at, (float)probe->decay_left);

        if (stepped) {
            follow_step(probe, strip, &op->step);
        } else {
            follow_row(probe, strip, op, volts);
        }
        probe->volts = volts;
        if (op->traced) {
            sample(probe, op->time_ns, volts);
        }
    }
}

void probes_observe(const struct strip *strip, const struct op *op)
{
    for (struct probe *probe = strip->probes; probe; probe = probe->next) {
        if (probe->place.kind == PANEL_PROBE_PIXEL) {
            follow_pixel(probe, strip, op);
        } else if (op->kind == OP_STEP && op->traced) {
            sample(probe, op->time_ns, strip->line_v[probe->at] + probe->middle_v - op->step.mid_v);
        }
    }
}
