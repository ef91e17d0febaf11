/* Most values are nearly right, since pure noise would be refused at the first check. */
#include "random_accesses.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define LINE_AT 0U
#define STEPS_AT 64U
#define LOADS_AT 1024U
#define LINE_NS 20000U

struct stream {
    uint8_t *arena;
    uint32_t state;
    uint32_t lines_queued, lines_refused;
};

static uint32_t noise(struct stream *stream)
{
    stream->state ^= stream->state << 13;
    stream->state ^= stream->state >> 17;
    stream->state ^= stream->state << 5;
    return stream->state;
}

static uint32_t below(struct stream *stream, uint32_t limit)
{
    return noise(stream) % limit;
}

static uint32_t any_value(struct stream *stream)
{
    static const uint32_t edges[] = {
        0,
        0x100,
        0x10000,
        0x80000000U,
        0xfffffff0U,
        ARENA_BASE,
        TCON_CONFIG_BASE,
        TCON_REGISTER_BASE,
        TCON_SRAM_BASE + TCON_SRAM_BYTES,
        ARENA_BASE + ARENA_BYTES,
    };

    switch (below(stream, 4)) {
    case 0:
        return noise(stream);
    case 1: {
        uint32_t bits = below(stream, 14);
        return below(stream, 2U << bits);
    }
    case 2:
        return ARENA_BASE + below(stream, ARENA_BYTES);
    default: {
        uint32_t edge = edges[below(stream, COUNT(edges))];
        return edge + below(stream, 32) - 16;
    }
    }
}

static uint32_t mostly(struct stream *stream, uint32_t usual)
{
    return below(stream, 48) == 0 ? any_value(stream) : usual;
}

static uint32_t any_offset(struct stream *stream)
{
#define OFFSET_AND_WORDS(name, offset, words, access, meaning) {offset, words},
    static const uint32_t registers[][2] = {TCON_REGISTERS(OFFSET_AND_WORDS)};
    const uint32_t *chosen = registers[below(stream, COUNT(registers))];
    uint32_t offset = below(stream, 16) == 0 ? 4 * below(stream, TCON_REGISTER_BYTES / 4)
                                             : chosen[0] + 4 * below(stream, chosen[1]);
    bool ends_the_run = offset == TCON_REG_EXIT || offset == TCON_REG_CRASH;

    return ends_the_run || offset == TCON_REG_CONSOLE ? TCON_REG_ID : offset;
}

static void write_steps(struct stream *stream, uint32_t count)
{
    const uint32_t rare_pins =
        TCON_PIN_GATE_ALL_ON | TCON_PIN_SOURCE_DISCHARGE | TCON_PIN_GATE_START;
    struct tcon_step_descriptor step = {0};

    for (uint32_t i = 0; i < count; i++) {
        step.offset_ns += below(stream, 2 * LINE_NS / count);
        step.pins = noise(stream) | TCON_PIN_RAILS;
        if (below(stream, 16) != 0) {
            step.pins &= ~rare_pins;
        }
        memcpy(stream->arena + STEPS_AT + i * sizeof step, &step, sizeof step);
    }
}

static void write_loads(struct stream *stream, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        struct tcon_load_descriptor load;

        load.codes_address = mostly(stream, ARENA_BASE + below(stream, ARENA_BYTES));
        load.even = (uint8_t)mostly(stream, 0);
        load.odd = (uint8_t)mostly(stream, 1);
        load.stride = (uint8_t)mostly(stream, 2);
        load.sign_period = (uint8_t)mostly(stream, 1 + below(stream, 32));
        load.negative = noise(stream);
        memcpy(stream->arena + LOADS_AT + i * sizeof load, &load, sizeof load);
    }
}

static void queue_line(struct stream *stream)
{
    uint32_t steps = 1 + below(stream, below(stream, 8) == 0 ? TCON_MAX_STEPS : 8);
    uint32_t loads = below(stream, below(stream, 8) == 0 ? TCON_MAX_LOADS + 1 : 3);
    struct tcon_line_descriptor line;

    write_steps(stream, steps);
    write_loads(stream, loads);
    line.start_ns = machine_read(TCON_REG_TIME_NS) + below(stream, 4 * LINE_NS);
    line.outputs = (uint16_t)mostly(stream, 3 * (machine_read(TCON_REG_METER_SIZE) & 0xffff));
    line.start_clocks = (uint8_t)mostly(stream, 1);
    line.substitute = (uint8_t)mostly(stream, 0);
    line.step_count = mostly(stream, steps);
    line.load_count = mostly(stream, loads);
    line.steps_address = mostly(stream, ARENA_BASE + STEPS_AT);
    line.loads_address = mostly(stream, ARENA_BASE + LOADS_AT);
    memcpy(stream->arena + LINE_AT, &line, sizeof line);
    machine_write(TCON_REG_QUEUE_LINE, mostly(stream, ARENA_BASE + LINE_AT));
    if (machine_read(TCON_REG_QUEUE_RESULT) == TCON_QUEUE_OK) {
        stream->lines_queued++;
    } else {
        stream->lines_refused++;
    }
}

static void act(struct stream *stream)
{
    switch (below(stream, 8)) {
    case 0:
        machine_read(any_offset(stream));
        break;
    case 1:
    case 2:
        queue_line(stream);
        break;
    case 3:
    case 4:
        machine_sleep(below(stream, 2 * LINE_NS));
        break;
    default: {
        uint32_t offset = any_offset(stream);
        machine_write(offset, any_value(stream));
    }
    }
}

void make_random_accesses(uint8_t *arena, uint32_t seed, uint32_t count)
{
    struct stream stream = {.arena = arena, .state = 2654435761U * seed | 1U};

    for (uint32_t i = 0; i < ARENA_BYTES; i++) {
        arena[i] = (uint8_t)noise(&stream);
    }
    for (uint32_t i = 0; i < count && (machine_read(TCON_REG_INPUTS) & TCON_INPUT_STOP) == 0; i++) {
        act(&stream);
    }
    printf("queued %lu, refused %lu, frames %lu, violations %lu\n",
           (unsigned long)stream.lines_queued, (unsigned long)stream.lines_refused,
           (unsigned long)machine_read(TCON_REG_METER_FRAMES),
           (unsigned long)machine_read(TCON_REG_VIOLATIONS));
}
