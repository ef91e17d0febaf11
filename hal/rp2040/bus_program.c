/* With one lead clock:
 *
 *     LD     _/`````````````````````````````````````````````\___/``
 *     STH    ____/````\____________________________________________
 *     clock  ______/`\___/`\___/`\_ ... _/`\___/`\___/`\___________
 *     data   ----------< 0   >< 1  ... >< last                    >
 *
 * The clock is the side-set pin, and is low wherever the machine can stall. Late data therefore
 * stretch a clock, and never repeat a code. X holds the clocks of a load, and Y counts them. */
#include "bus_program.h"

#include "wiring.h"

#define TRAILING_CLOCKS 2U /* a driver needs these to take its last codes in before LD */
#define LATCH_CYCLES 16U   /* from seeing LD to STH */
#define SYNCHRONISER_CYCLES 2U
#define LEAST_HALF_CLOCK_NS 20U /* leaves a pad and a short flex cable time for their edges */
#define MOST_DELAY_CYCLES 16U   /* of an instruction with one side-set bit */
#define MOST_DIVIDER 8U         /* the machine must still see a short LD */
#define MOST_LEAD_CLOCKS 32U    /* what a SET instruction can count */

struct assembly {
    uint16_t instructions[PIO_INSTRUCTION_COUNT];
    uint8_t length;
    uint32_t half_cycles;
    uint32_t repeats; /* how often the next instructions run for one load */
    uint32_t cycles;  /* of one load */
};

static void emit(struct assembly *code, uint32_t instruction, bool clock, uint32_t cycles)
{
    code->instructions[code->length++] =
        (uint16_t)(instruction | pio_encode_sideset(1, clock) | pio_encode_delay(cycles - 1));
    code->cycles += code->repeats * cycles;
}

/* Clocks that carry no codes. STH falls after the first. */
static void emit_idle_clocks(struct assembly *code, uint32_t clocks)
{
    emit(code, pio_encode_set(pio_y, clocks - 1), false, code->half_cycles);

    const uint32_t top = code->length;

    code->repeats = clocks;
    emit(code, pio_encode_nop(), true, code->half_cycles);
    emit(code, pio_encode_set(pio_pins, 0), false, code->half_cycles);
    emit(code, pio_encode_jmp_y_dec(top), false, 1);
    code->repeats = 1;
}

static void emit_data_clocks(struct assembly *code, const struct hal_rp2040_bus *bus)
{
    emit(code, pio_encode_mov(pio_y, pio_x), false, 1);
    /* The first code has been pulled already, and STH may have to stay high. */
    emit(code, pio_encode_jmp(code->length + 3U), false, 1);

    const uint32_t top = code->length;

    code->repeats = bus->outputs / bus->lanes;
    emit(code, pio_encode_set(pio_pins, 0), false, 1);
    for (uint32_t lane = 0; lane < bus->lanes; lane++) {
        emit(code, pio_encode_pull(false, true), false, 1);
        if (bus->lane_bits[lane] < bus->code_bits) {
            emit(code, pio_encode_out(pio_null, bus->code_bits - bus->lane_bits[lane]), false, 1);
        }
        emit(code, pio_encode_in(pio_osr, bus->lane_bits[lane]), false, 1);
    }
    emit(code, pio_encode_mov(pio_pins, pio_isr), false, code->half_cycles);
    emit(code, pio_encode_jmp_y_dec(top), true, code->half_cycles);
    code->repeats = 1;
}

static void assemble(struct assembly *code, const struct hal_rp2040_board *board,
                     const struct hal_source_bus *bus)
{
    const uint32_t latch_gpio = board->pins[HAL_RP2040_SOURCE_LATCH].gpio;

    emit(code, pio_encode_pull(false, true), false, 1);
    emit(code, pio_encode_set(pio_pins, 1), false, 1);
    if (bus->lead_clocks > 0) {
        emit_idle_clocks(code, bus->lead_clocks);
    }
    emit_data_clocks(code, &board->bus);
    emit(code, pio_encode_set(pio_pins, 0), false, 1);
    emit_idle_clocks(code, TRAILING_CLOCKS);
    emit(code, pio_encode_wait_gpio(false, latch_gpio), false, 1);
    emit(code, pio_encode_wait_gpio(true, latch_gpio), false, LATCH_CYCLES);
    if (bus->waits_for_latch) {
        emit(code, pio_encode_wait_gpio(false, latch_gpio), false, LATCH_CYCLES);
    }
}

static uint32_t divide_up(uint32_t number, uint32_t divisor)
{
    return (number + divisor - 1) / divisor;
}

struct bus_machine bus_machine_claim(const struct hal_rp2040_board *board, uint32_t cycle_ns)
{
    const struct bus_machine machine = {.pio = pio1,
                                        .index = (uint32_t)pio_claim_unused_sm(pio1, true),
                                        .cycle_ns = cycle_ns,
                                        .board = board};

    for (uint32_t wire = 0; wire < wiring_data_wires(&board->bus); wire++) {
        const struct hal_rp2040_pin pin = HAL_RP2040_GP((uint8_t)(board->bus.first_gpio + wire));

        wiring_connect_output(machine.pio, machine.index, pin);
    }
    wiring_connect_output(machine.pio, machine.index, board->pins[HAL_RP2040_BUS_START]);
    wiring_connect_output(machine.pio, machine.index, board->pins[HAL_RP2040_BUS_CLOCK]);
    return machine;
}

const char *bus_program_check(const struct bus_machine *machine, const struct hal_source_bus *bus)
{
    if (bus->has_signs) {
        return "the bus has no sign wire: the source driver must take its polarity from POL";
    }
    if (bus->lanes != machine->board->bus.lanes) {
        return "the source driver's codes for each clock differ from the board's lanes";
    }
    if (bus->lead_clocks > MOST_LEAD_CLOCKS) {
        return "the first codes can come at most 32 clocks after STH";
    }
    return bus->half_clock_ns > MOST_DIVIDER * MOST_DELAY_CYCLES * machine->cycle_ns
               ? "half a bus clock can be at most 128 cycles"
               : NULL;
}

static void install(struct bus_machine *machine, const struct assembly *code, uint32_t divider)
{
    const struct hal_rp2040_board *board = machine->board;
    pio_program_t program = {
        .instructions = code->instructions, .length = machine->length, .origin = -1};
    pio_sm_config config = pio_get_default_sm_config();

    pio_sm_set_enabled(machine->pio, machine->index, false);
    if (machine->length > 0) {
        pio_remove_program(machine->pio, &program, machine->origin);
    }
    machine->length = program.length = code->length;
    machine->origin = (uint8_t)pio_add_program(machine->pio, &program);
    sm_config_set_wrap(&config, machine->origin, machine->origin + code->length - 1U);
    sm_config_set_clkdiv_int_frac(&config, (uint16_t)divider, 0);
    sm_config_set_out_pins(&config, board->bus.first_gpio, wiring_data_wires(&board->bus));
    sm_config_set_set_pins(&config, board->pins[HAL_RP2040_BUS_START].gpio, 1);
    sm_config_set_sideset(&config, 1, false, false);
    sm_config_set_sideset_pins(&config, board->pins[HAL_RP2040_BUS_CLOCK].gpio);
    sm_config_set_in_shift(&config, false, false, 32);
    sm_config_set_fifo_join(&config, PIO_FIFO_JOIN_TX);
    pio_sm_init(machine->pio, machine->index, machine->origin, &config);
    pio_sm_put(machine->pio, machine->index, board->bus.outputs / board->bus.lanes - 1U);
    pio_sm_exec(machine->pio, machine->index, pio_encode_pull(false, true));
    pio_sm_exec(machine->pio, machine->index, pio_encode_mov(pio_x, pio_osr));
    pio_sm_set_enabled(machine->pio, machine->index, true);
}

uint32_t bus_program_start(struct bus_machine *machine, const struct hal_source_bus *bus)
{
    const struct hal_rp2040_pin clock = machine->board->pins[HAL_RP2040_BUS_CLOCK];
    const uint32_t half_ns = MAX(bus->half_clock_ns, LEAST_HALF_CLOCK_NS);
    const uint32_t divider = divide_up(half_ns, MOST_DELAY_CYCLES * machine->cycle_ns);
    struct assembly code = {.half_cycles = divide_up(half_ns, divider * machine->cycle_ns),
                            .repeats = 1};

    assemble(&code, machine->board, bus);
    install(machine, &code, divider);
    machine->waits_for_latch = bus->waits_for_latch;
    gpio_set_outover(clock.gpio, clock.active_low != bus->falling_edge ? GPIO_OVERRIDE_INVERT
                                                                       : GPIO_OVERRIDE_NORMAL);
    return (code.cycles * divider + SYNCHRONISER_CYCLES) * machine->cycle_ns;
}

void bus_program_drop_load(const struct bus_machine *machine)
{
    const uint32_t place = pio_sm_get_pc(machine->pio, machine->index) - (uint32_t)machine->origin;

    /* There is nothing to drop if the machine is idle, or has had its LD and only waits for it to
     * fall. */
    if (place == 0 || (machine->waits_for_latch && place == machine->length - 1U)) {
        return;
    }
    pio_sm_set_enabled(machine->pio, machine->index, false);
    pio_sm_restart(machine->pio, machine->index);
    pio_sm_drain_tx_fifo(machine->pio, machine->index);
    pio_sm_exec(machine->pio, machine->index, pio_encode_set(pio_pins, 0));
    pio_sm_exec(machine->pio, machine->index, pio_encode_jmp(machine->origin));
    pio_sm_set_enabled(machine->pio, machine->index, true);
}
