#include "line_builder.h"

#include "source_bus.h"

#define LONGEST_SETUP_NS 200U

_Static_assert(MOST_SLOTS == HAL_MAX_LOADS, "second_sweep_fits counts on that many slots");

void line_builder_set_time(struct line_builder *builder, uint32_t line_ns)
{
    const struct tcon_config *config = builder->config;
    const uint32_t demux = (uint32_t)config->demux;
    const uint32_t first_ns = precharge_ns(config, line_ns);
    const uint32_t slot_ns = shortest_slot_ns(config, line_ns);
    const uint32_t guard_ns =
        (uint32_t)config->guard_ns > LEAST_GUARD_NS ? (uint32_t)config->guard_ns : LEAST_GUARD_NS;

    builder->line_ns = line_ns;
    builder->guard_ns = guard_ns < slot_ns ? guard_ns : slot_ns / 2;
    builder->setup_ns =
        builder->guard_ns / 4 < LONGEST_SETUP_NS ? builder->guard_ns / 4 : LONGEST_SETUP_NS;
    if ((uint32_t)config->setup_ns > builder->setup_ns &&
        (uint32_t)config->setup_ns < builder->guard_ns) {
        builder->setup_ns = (uint32_t)config->setup_ns;
    }
    builder->inner_guard_ns = config->guard_ns < (int32_t)LEAST_GUARD_NS ? 1 : builder->guard_ns;
    builder->slot_count = 0;
    for (uint32_t done = 1; config->precharge && done <= demux; done++) {
        builder->slot_ends_ns[builder->slot_count++] = (first_ns * done + demux / 2) / demux;
    }
    for (uint32_t done = 1; done <= demux; done++) {
        builder->slot_ends_ns[builder->slot_count++] =
            first_ns + ((line_ns - first_ns) * done + demux / 2) / demux;
    }
}

uint32_t line_builder_tolerance_ns(const struct line_builder *builder)
{
    const uint32_t idle_ns = builder->guard_ns - builder->setup_ns;

    return idle_ns < builder->line_ns / 16 ? idle_ns : builder->line_ns / 16;
}

static struct hal_load load_for(const struct tcon_config *config, const struct line_data *data,
                                uint32_t select)
{
    const struct inversion *inversion = data->inversion;
    const uint32_t demux = (uint32_t)config->demux;
    struct hal_load load = {.codes = data->codes, .sign_period = 1};

    if (!data->flat) {
        load.even = (uint8_t)select;
        load.odd = (uint8_t)(demux + (select + (uint32_t)config->demux_shift) % demux);
        load.stride = (uint8_t)(2 * demux);
    } else if (data->darkens_odd) {
        load.even = *data->codes;
        load.odd = data->dark_code;
        load.codes -= load.even;
    }
    if (inversion) {
        load.sign_period = (uint8_t)inversion->column_period;
        load.negative = inversion_output_mask(inversion, data->row, select);
    }
    return load;
}

/* A driver without sign wires gets the first output's sign from POL. Returns POL's change. */
static uint32_t move_sign_to_pol(const struct tcon_config *config, struct hal_load *load)
{
    if (config->polarity == TCON_POLARITY_PER_CODE) {
        return 0;
    }
    const bool is_negative = load->negative & 1;

    load->negative = 0;
    return is_negative !=
                   (config->polarity == TCON_POLARITY_ALTERNATE && starts_at_odd_output(config))
               ? TCON_PIN_SOURCE_POLARITY
               : 0;
}

/* Of the first source line; with a swinging common electrode, of them all. */
static bool is_negative(const struct line_data *data)
{
    const struct inversion *inversion = data->inversion;

    return data->inverted != (inversion && inversion_line_mask(inversion, data->row) & 1);
}

static uint32_t common_pin(const struct tcon_config *config, const struct line_data *data)
{
    return config->common_swing_mv > 0 && is_negative(data) ? TCON_PIN_COMMON_HIGH : 0;
}

/* The precharge's slots are halved too, and its last one waits. So each line still holds its mirror
 * for the precharge's share of the time. */
static uint32_t half_slot_end_ns(const struct line_builder *builder, uint32_t slot)
{
    const uint32_t demux = (uint32_t)builder->config->demux;
    const uint32_t precharge_slots = (uint32_t)builder->slot_count - demux;
    const uint32_t first_ns = precharge_slots ? builder->slot_ends_ns[demux - 1] : 0;

    if (slot + 1 < precharge_slots) {
        return builder->slot_ends_ns[slot] / 2;
    }
    return first_ns + (builder->line_ns - first_ns) * (slot + 1 - precharge_slots) / (2 * demux);
}

/* A slot's first step latches and selects, and its last starts the guard and sets the pins that the
 * next latch reads. One between them ends a short LD. Returns the step after the last. */
static struct hal_step *add_slots(struct line_builder *builder, const struct line_request *request,
                                  uint32_t slot_count, struct hal_step *step, uint32_t held_pins,
                                  uint32_t clock_pins)
{
    const struct tcon_config *config = builder->config;
    const struct line_data *data = request->data;
    const uint32_t demux = (uint32_t)config->demux;
    const uint32_t precharge_slots = (uint32_t)builder->slot_count - demux;
    const uint32_t own_pins = data->inverted ? TCON_PIN_SOURCE_POLARITY : 0;
    const uint32_t mirror_pins =
        precharge_slots ? precharge_pins(config, request->last->inverted, data->subtracts_vm) : 0;
    uint32_t start_ns = builder->setup_ns + (config->lacks_enable ? builder->guard_ns : 0);
    uint8_t order[TCON_MAX_DEMUX];

    sweeps_order(config, data, request->last, order);
    for (uint32_t slot = 0; slot < slot_count; slot++, clock_pins = 0) {
        const bool precharges = slot < precharge_slots;
        const uint32_t select = order[slot % demux];
        const uint32_t end_ns =
            builder->setup_ns + (slot_count > builder->slot_count ? half_slot_end_ns(builder, slot)
                                                                  : builder->slot_ends_ns[slot]);
        const uint32_t guard_ns =
            end_ns - (slot + 1 < slot_count ? builder->inner_guard_ns : builder->guard_ns);

        builder->loads[slot] = load_for(config, precharges ? request->last : data, select);

        const uint32_t read_pins =
            (precharges ? mirror_pins : own_pins) ^ move_sign_to_pol(config, &builder->loads[slot]);
        const uint32_t pins =
            held_pins | clock_pins | read_pins | (demux > 1 ? TCON_PIN_SELECT(select) : 0);

        start_ns =
            start_ns < guard_ns ? start_ns : guard_ns; /* the input may be faster than planned */
        step[-1].pins |= read_pins;
        *step++ = (struct hal_step){start_ns, pins | TCON_PIN_SOURCE_LATCH};
        if (config->latch_ns) {
            const uint32_t fall_ns = start_ns + (uint32_t)config->latch_ns;

            *step++ = (struct hal_step){fall_ns < guard_ns ? fall_ns : guard_ns, pins};
        }
        *step++ = (struct hal_step){guard_ns, held_pins};
        start_ns = end_ns;
    }
    return step;
}

struct hal_line line_build(struct line_builder *builder, const struct line_request *request)
{
    const struct tcon_config *config = builder->config;
    const struct line_data *driven = request->data ? request->data : request->last;
    const uint32_t steady_pins =
        request->steady_pins | (driven->discharges ? TCON_PIN_SOURCE_DISCHARGE : 0);
    const uint32_t held_pins = steady_pins | TCON_PIN_GATE_ENABLE | common_pin(config, driven);
    const uint32_t clock_pins = request->token_pins | TCON_PIN_GATE_CLOCK |
                                (request->loads_levels ? TCON_PIN_LEVELS_LOAD : 0);
    const uint32_t last_pins = steady_pins | common_pin(config, request->last);
    const bool sweeps_twice = request->data && sweeps_want_second(config, request->data) &&
                              !builder->port_is_slow && second_sweep_fits(config, builder->line_ns);
    const uint32_t slot_count = builder->slot_count + (sweeps_twice ? (uint32_t)config->demux : 0);
    struct hal_step *steps = builder->steps;
    struct hal_step *end = steps + 1;

    steps[0] = (struct hal_step){0, last_pins | request->token_pins};
    if (!request->data || config->lacks_enable) {
        *end++ =
            (struct hal_step){builder->setup_ns, last_pins | TCON_PIN_GATE_ENABLE | clock_pins};
    }
    if (request->data) {
        end = add_slots(builder, request, slot_count, end, held_pins, clock_pins);
    } else {
        *end++ =
            (struct hal_step){builder->setup_ns + builder->line_ns - builder->guard_ns, held_pins};
    }
    end[-1].pins &= ~(uint32_t)TCON_PIN_GATE_ENABLE;
    return (struct hal_line){
        .start_ns = request->start_ns - builder->setup_ns,
        .outputs = (uint16_t)source_outputs(config),
        .start_clocks = 1,
        .substitute = request->substitute,
        .step_count = (uint32_t)(end - steps),
        .load_count = request->data ? slot_count : 0,
        .steps = steps,
        .loads = builder->loads,
    };
}
