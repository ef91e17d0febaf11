/* If a load's codes are consecutive bytes, or all the same byte, DMA reads them straight from the
 * caller's buffer. Otherwise the interrupt first gathers them into a buffer of its own, while the
 * load before is waiting for its LD. */
#include "shifter.h"

#include "alarm.h"
#include "feeder.h"

#define SHIFTER_PRIORITY 0x40U /* below the player, which a gather must not hold off */
#define GATHER_CYCLES 8U       /* for each code */
#define INTERRUPT_NS 10000U    /* allowed for reaching the interrupt, and for the player's */
#define LATCH_PAST_NS 3000U    /* so long after its time, an LD has come or never will */

const char *shifter_set_bus(struct shifter *shifter, const struct hal_source_bus *bus)
{
    const char *fault = bus_program_check(&shifter->machine, bus);

    if (!fault) {
        const uint32_t shift_ns = bus_program_start(&shifter->machine, bus);

        /* A sixteenth more, for clocks that are stretched while DMA waits for the memory. */
        shifter->shift_ns = shift_ns + shift_ns / 16;
    }
    return fault;
}

void shifter_start(struct shifter *shifter, const struct hal_rp2040_board *board, uint32_t cycle_ns,
                   void (*handler)(void))
{
    shifter->machine = bus_machine_claim(board, cycle_ns);
    shifter->outputs = board->bus.outputs;
    shifter->gather_ns = GATHER_CYCLES * shifter->outputs * cycle_ns;
    shifter_set_bus(shifter, &(struct hal_source_bus){.lanes = board->bus.lanes});
    shifter->channel = feeder_claim(shifter->machine.pio, shifter->machine.index, DMA_SIZE_8, 1,
                                    handler, SHIFTER_PRIORITY);
}

static uint32_t place_after(uint32_t place)
{
    return place + 1 < SHIFTER_PLACES ? place + 1 : 0;
}

static bool is_flat(const struct shifter_load *load)
{
    return load->stride == 0 && load->odd == 0;
}

static bool needs_gathering(const struct shifter_load *load)
{
    return !is_flat(load) && (load->stride != 2 || load->odd != 1);
}

static enum hal_queue_result plan_load(struct shifter *shifter, const struct shifter_load *load)
{
    struct shifter_plan *plan = &shifter->prepared;
    const bool gathers = needs_gathering(load);
    const uint32_t ready_ns = plan->shifted_ns + INTERRUPT_NS + (gathers ? shifter->gather_ns : 0);

    if (gathers && shifter->outputs > HAL_RP2040_MAX_GATHERED_OUTPUTS) {
        return HAL_INVALID;
    }
    plan->shifted_ns = later_of(ready_ns, plan->free_ns) + shifter->shift_ns;
    plan->latch_ns = plan->free_ns = load->latch_ns;
    return is_before(load->latch_ns, plan->shifted_ns) ? HAL_LATE : HAL_QUEUED;
}

enum hal_queue_result shifter_prepare(struct shifter *shifter, const struct hal_line *line,
                                      bool is_idle)
{
    struct shifter_plan *plan = &shifter->prepared;
    const uint32_t now_ns = clock_now_ns();
    uint32_t place = shifter->next_to_fill;

    *plan = shifter->queued;
    plan->load_count = 0;
    plan->latch_ns = is_idle ? now_ns : later_of(plan->latch_ns, now_ns);
    plan->shifted_ns = is_idle ? now_ns : later_of(plan->shifted_ns, now_ns);
    plan->free_ns = is_idle ? now_ns : later_of(plan->free_ns, now_ns);
    if (line->load_count > 0 && (line->outputs != shifter->outputs || line->start_clocks != 1)) {
        return HAL_INVALID;
    }
    /* A new line must not cut off the last queued LD, since that LD's codes may be in the driver
     * already. */
    if (is_before(line->start_ns, plan->latch_ns)) {
        return HAL_LATE;
    }
    for (const struct hal_step *step = line->steps; step < line->steps + line->step_count; step++) {
        const bool latches = step->pins & ~plan->pins & TCON_PIN_SOURCE_LATCH;

        if (shifter->machine.waits_for_latch && plan->pins & ~step->pins & TCON_PIN_SOURCE_LATCH) {
            plan->free_ns = line->start_ns + step->offset_ns;
        }
        plan->pins = step->pins;
        if (latches && plan->load_count < line->load_count) {
            const struct hal_load *given = &line->loads[plan->load_count++];
            struct shifter_load *load = &shifter->loads[place];

            *load =
                (struct shifter_load){given->codes + given->even, line->start_ns + step->offset_ns,
                                      (int16_t)(given->odd - given->even), given->stride};
            place = place_after(place);

            const enum hal_queue_result result = plan_load(shifter, load);

            if (result != HAL_QUEUED) {
                return result;
            }
        }
    }
    return HAL_QUEUED;
}

void shifter_commit(struct shifter *shifter)
{
    const uint32_t end = shifter->next_to_fill + shifter->prepared.load_count;

    if (shifter->next_to_send == shifter->next_to_fill) {
        feeder_call(1, shifter->channel);
    }
    shifter->next_to_fill = end < SHIFTER_PLACES ? end : end - SHIFTER_PLACES;
    shifter->queued = shifter->prepared;
}

static __attribute__((noinline)) void gather(uint8_t *codes, const struct shifter_load *load,
                                             uint32_t outputs)
{
    const uint8_t *even = load->even;
    const int32_t odd = load->odd;
    const uint32_t stride = load->stride;

    for (const uint8_t *end = codes + (outputs & ~1U); codes != end; codes += 2, even += stride) {
        codes[0] = even[0];
        codes[1] = even[odd];
    }
    if (outputs % 2) {
        codes[0] = even[0];
    }
}

static void send(struct shifter *shifter, const struct shifter_load *load)
{
    dma_channel_hw_t *channel = dma_channel_hw_addr(shifter->channel);
    const bool gathers = needs_gathering(load);
    const uint32_t last_latch_ns = shifter->sent_latch_ns;

    shifter->sent_latch_ns = load->latch_ns;
    if (gathers) {
        gather(shifter->gathered, load, shifter->outputs);
    }
    const uint32_t now_ns = clock_now_ns();

    /* This interrupt came too late to shift the load before its LD. The load is left out, and the
     * next one must not start until that LD has passed. */
    if (is_before(load->latch_ns, now_ns + shifter->shift_ns)) {
        hal_rp2040_underruns++;
        clock_spin_until(load->latch_ns + LATCH_PAST_NS);
        return;
    }
    /* If the load before is still waiting for its LD, it has missed it. It would take this load's
     * LD instead, and every later row would be one late, so it is dropped. */
    if (!is_before(now_ns, last_latch_ns + LATCH_PAST_NS)) {
        bus_program_drop_load(&shifter->machine);
    }
    channel->al1_ctrl = (channel->al1_ctrl & ~DMA_CH0_CTRL_TRIG_INCR_READ_BITS) |
                        (is_flat(load) ? 0 : DMA_CH0_CTRL_TRIG_INCR_READ_BITS);
    __compiler_memory_barrier();
    dma_channel_transfer_from_buffer_now(shifter->channel, gathers ? shifter->gathered : load->even,
                                         shifter->outputs);
}

void shifter_interrupt(struct shifter *shifter)
{
    feeder_acknowledge(1, shifter->channel);
    while (shifter->next_to_send != shifter->next_to_fill &&
           !dma_channel_is_busy(shifter->channel)) {
        send(shifter, &shifter->loads[shifter->next_to_send]);
        shifter->next_to_send = place_after(shifter->next_to_send);
    }
}
