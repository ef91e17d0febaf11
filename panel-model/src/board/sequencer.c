#include "board/sequencer.h"

#include <string.h>

static const uint8_t *map(const struct sequencer *sequencer, uint32_t address, uint32_t bytes)
{
    const uint8_t *memory = sequencer->host->map(sequencer->host->context, address, bytes, false);

    if (!memory) {
        VIOLATE(sequencer->module->monitor, BAD_ADDRESS);
    }
    return memory;
}

static bool fetch(const struct sequencer *sequencer, void *copy, uint32_t address, size_t bytes)
{
    const uint8_t *memory = bytes ? map(sequencer, address, (uint32_t)bytes) : NULL;

    if (memory) {
        memcpy(copy, memory, bytes);
    }
    return memory || !bytes;
}

static bool counts_fit(const struct tcon_line_descriptor *line)
{
    return line->step_count >= 1 && line->step_count <= TCON_MAX_STEPS &&
           line->load_count <= TCON_MAX_LOADS;
}

static bool is_well_formed(const struct program *program)
{
    for (uint32_t step = 1; step < program->line.step_count; step++) {
        if (program->steps[step].offset_ns < program->steps[step - 1].offset_ns) {
            return false;
        }
    }
    for (uint32_t load = 0; load < program->line.load_count; load++) {
        if (program->loads[load].sign_period < 1 || program->loads[load].sign_period > 32) {
            return false;
        }
    }
    return true;
}

static bool read_program(const struct sequencer *sequencer, uint32_t address,
                         struct program *program)
{
    const struct tcon_line_descriptor *line = &program->line;

    if (!fetch(sequencer, &program->line, address, sizeof *line)) {
        return false;
    }
    if (counts_fit(line) && !(fetch(sequencer, program->steps, line->steps_address,
                                    line->step_count * sizeof *program->steps) &&
                              fetch(sequencer, program->loads, line->loads_address,
                                    line->load_count * sizeof *program->loads))) {
        return false;
    }
    if (!counts_fit(line) || !is_well_formed(program)) {
        VIOLATE(sequencer->module->monitor, BAD_PROGRAM);
        return false;
    }
    return true;
}

enum tcon_queue_result sequencer_queue(struct sequencer *sequencer, uint32_t address,
                                       uint64_t *start_ns)
{
    struct monitor *monitor = sequencer->module->monitor;
    struct program *program =
        &sequencer->queue[(sequencer->head + sequencer->count) % TCON_QUEUE_LINES];

    if (sequencer->count == TCON_QUEUE_LINES) {
        return TCON_QUEUE_FULL;
    }
    if (!read_program(sequencer, address, program)) {
        return TCON_QUEUE_INVALID;
    }
    const int32_t ahead_ns = (int32_t)(program->line.start_ns - (uint32_t)monitor->now_ns);

    *start_ns = program->start_ns = monitor->now_ns + (uint64_t)(int64_t)ahead_ns;
    if (ahead_ns < 0 || program->line.substitute) {
        monitor_underrun(monitor);
    }
    if (ahead_ns < 0) {
        return TCON_QUEUE_LATE;
    }
    sequencer->count++;
    return TCON_QUEUE_OK;
}

static uint64_t next_step_ns(const struct sequencer *sequencer)
{
    const struct program *program = &sequencer->queue[sequencer->head];

    return program->start_ns + program->steps[sequencer->steps_done].offset_ns;
}

static uint64_t next_program_ns(const struct sequencer *sequencer)
{
    return sequencer->count > 1
               ? sequencer->queue[(sequencer->head + 1) % TCON_QUEUE_LINES].start_ns
               : NEVER_NS;
}

uint64_t sequencer_next_event_ns(const struct sequencer *sequencer)
{
    if (sequencer->count == 0) {
        return NEVER_NS;
    }
    const uint64_t step_ns = next_step_ns(sequencer);
    const uint64_t cut_ns = next_program_ns(sequencer);

    return cut_ns < step_ns ? cut_ns : step_ns;
}

static void retire(struct sequencer *sequencer)
{
    sequencer->head = (sequencer->head + 1) % TCON_QUEUE_LINES;
    sequencer->count--;
    sequencer->steps_done = 0;
    sequencer->loads_done = 0;
}

static void shift_load(struct sequencer *sequencer, const struct program *program)
{
    const struct tcon_load_descriptor *load = &program->loads[sequencer->loads_done++];
    const uint32_t bytes = burst_load_bytes(load, program->line.outputs);
    const uint8_t *codes = bytes ? map(sequencer, load->codes_address, bytes) : NULL;

    if (codes && program->line.start_clocks > 0) {
        const uint32_t outputs = sequencer->module->source.outputs;
        const struct burst burst = {burst_format_of(sequencer->source_bus), sequencer->levels,
                                    program->line.outputs < outputs ? program->line.outputs
                                                                    : outputs,
                                    program->line.start_clocks};

        burst_gather(sequencer->levels, load, codes, burst.count);
        module_shift(sequencer->module, &burst);
    }
}

void sequencer_step(struct sequencer *sequencer)
{
    const struct program *program = &sequencer->queue[sequencer->head];
    const uint32_t pins = program->steps[sequencer->steps_done].pins;

    if (next_program_ns(sequencer) < next_step_ns(sequencer)) {
        VIOLATE(sequencer->module->monitor, LINE_OVERLAP);
        retire(sequencer);
        return;
    }
    if (pins & ~sequencer->module->pins & TCON_PIN_SOURCE_LATCH &&
        sequencer->loads_done < program->line.load_count) {
        shift_load(sequencer, program);
    }
    module_set_pins(sequencer->module, pins);
    if (++sequencer->steps_done == program->line.step_count) {
        retire(sequencer);
    }
}
