/* A PIO state machine reads pairs of a wait and a pin word, so each step's time counts from the
 * step before. While lines follow each other without a gap, the waits add up exactly. Once the
 * machine has run out of steps, the next line is timed from the timer again.
 *
 * The HAL lets a later line cut an earlier one short, but what DMA has put into the FIFO cannot be
 * taken back. So a line is sent only shortly before its start. */
#include "player.h"

#include "alarm.h"
#include "backlight.h"
#include "feeder.h"
#include "wiring.h"

#define PLAYER_PIO pio0
#define STEP_CYCLES 5U     /* of the program, with no loop */
#define HORIZON_NS 100000U /* a line is sent at most this long before its start */
#define SENDING_NS 3000U   /* from reading the timer, which may be 1 us behind, to the first word */
#define NOTICE_NS 12000U   /* the least from queueing a line to its start */
#define SLOW_PINS (TCON_PIN_RAILS | TCON_PIN_BACKLIGHT)
#define PLACES (HAL_MIN_QUEUE_LINES + 1)

static uint32_t load_program(void)
{
    const uint16_t instructions[STEP_CYCLES] = {
        (uint16_t)pio_encode_pull(false, true),      (uint16_t)pio_encode_mov(pio_x, pio_osr),
        (uint16_t)pio_encode_pull(false, true),      (uint16_t)pio_encode_jmp_x_dec(3),
        (uint16_t)pio_encode_mov(pio_pins, pio_osr),
    };
    const pio_program_t program = {
        .instructions = instructions, .length = STEP_CYCLES, .origin = -1};

    return (uint32_t)pio_add_program(PLAYER_PIO, &program);
}

static void connect_pins(struct player *player, uint32_t machine)
{
    for (uint32_t wire = 0; wire < 32; wire++) {
        const struct hal_rp2040_pin pin = player->board->pins[wire];

        if (!pin.is_wired || wire == HAL_RP2040_BACKLIGHT) {
            continue;
        }
        wiring_connect_output(PLAYER_PIO, machine, pin);
        for (uint32_t nibble = 0; nibble < 16; nibble++) {
            player->gpios_by_nibble[wire / 4][nibble] |= (nibble >> wire % 4 & 1) << pin.gpio;
        }
    }
}

/* The machine writes all 32 pins, but only the pads that are given to its block follow. */
void player_start(struct player *player, const struct hal_rp2040_board *board, uint32_t cycle_ns,
                  void (*handler)(void))
{
    const uint32_t machine = (uint32_t)pio_claim_unused_sm(PLAYER_PIO, true);
    const uint32_t origin = load_program();
    pio_sm_config config = pio_get_default_sm_config();

    player->board = board;
    player->cycle_ns = cycle_ns;
    sm_config_set_wrap(&config, origin, origin + STEP_CYCLES - 1);
    sm_config_set_out_pins(&config, 0, 32);
    pio_sm_init(PLAYER_PIO, machine, origin, &config);
    connect_pins(player, machine);
    pio_sm_set_enabled(PLAYER_PIO, machine, true);
    player->alarm = alarm_claim(handler);
    player->channel =
        feeder_claim(PLAYER_PIO, machine, DMA_SIZE_32, 0, handler, PICO_HIGHEST_IRQ_PRIORITY);
}

static uint32_t gpios_for(const struct player *player, uint32_t pins)
{
    uint32_t gpios = 0;

#pragma GCC unroll 8
    for (uint32_t nibble = 0; nibble < 8; nibble++) {
        gpios |= player->gpios_by_nibble[nibble][pins >> 4 * nibble & 15];
    }
    return gpios;
}

/* Rounds up, since a step may be late but never early. */
static uint32_t loops_for(const struct player *player, uint32_t from_ns, uint32_t to_ns)
{
    const int32_t wait_ns = (int32_t)(to_ns - from_ns - STEP_CYCLES * player->cycle_ns);

    return wait_ns > 0 ? ((uint32_t)wait_ns + player->cycle_ns - 1) / player->cycle_ns : 0;
}

static uint32_t wait_ns(const struct player *player, const struct player_step *step)
{
    return (step->loops + STEP_CYCLES) * player->cycle_ns;
}

void player_prepare(struct player *player, const struct hal_line *line)
{
    struct player_line *place = &player->lines[player->next_to_fill];
    const uint32_t first_offset_ns = line->steps[0].offset_ns;
    uint32_t offset_ns = first_offset_ns;

    place->steps[0].gpios = gpios_for(player, line->steps[0].pins);
    for (uint32_t index = 1; index < line->step_count; index++) {
        place->steps[index].loops = loops_for(player, offset_ns, line->steps[index].offset_ns);
        place->steps[index].gpios = gpios_for(player, line->steps[index].pins);
        offset_ns += wait_ns(player, &place->steps[index]);
    }
    place->first_ns = line->start_ns + first_offset_ns;
    place->span_ns = offset_ns - first_offset_ns;
    place->last_pins = line->steps[line->step_count - 1].pins;
    place->step_count = line->step_count;
}

static uint32_t newest_place(const struct player *player)
{
    return (player->next_to_fill > 0 ? player->next_to_fill : PLACES) - 1;
}

static bool is_playing_at(const struct player *player, uint32_t time_ns)
{
    return player->is_playing && !is_before(player->sent_until_ns, time_ns);
}

bool player_is_in_time(const struct player *player, uint32_t start_ns)
{
    const uint32_t now_ns = clock_now_ns();

    if (is_before(start_ns, now_ns + NOTICE_NS)) {
        return false;
    }
    if (player->lines_queued != player->lines_sent) {
        return !is_before(start_ns, player->lines[newest_place(player)].first_ns);
    }
    /* Steps that have been sent cannot be cut, so the new line must start after them. A small
     * overlap is allowed, since the waits are rounded up. */
    return !is_playing_at(player, now_ns) ||
           !is_before(start_ns + 2 * STEP_CYCLES * player->cycle_ns, player->sent_until_ns);
}

void player_commit(struct player *player, uint32_t start_ns)
{
    if (player->lines_queued == player->lines_sent) {
        feeder_call(0, player->channel);
    } else {
        struct player_line *before = &player->lines[newest_place(player)];
        const uint32_t cut_ns = start_ns + 2 * STEP_CYCLES * player->cycle_ns;

        while (is_before(cut_ns, before->first_ns + before->span_ns)) {
            before->span_ns -= wait_ns(player, &before->steps[--before->step_count]);
        }
    }
    player->next_to_fill = player->next_to_fill + 1 < PLACES ? player->next_to_fill + 1 : 0;
    player->lines_queued++;
}

/* Returns the time from which the machine will count the next wait that is sent to it. */
static uint32_t join_machine(const struct player *player)
{
    const uint32_t now_ns = clock_now_ns();

    if (is_playing_at(player, now_ns + SENDING_NS)) {
        return player->sent_until_ns;
    }
    /* If the machine is about to run out of steps, wait until it surely has. Then wait for a tick
     * of the timer, which is the only moment at which its reading is exact. */
    const uint32_t tick_ns =
        now_ns + (is_playing_at(player, now_ns - SENDING_NS) ? 2 * SENDING_NS : NS_IN_US);

    clock_spin_until(tick_ns);
    return clock_now_ns();
}

static void switch_slow_pins(struct player *player)
{
    const struct hal_rp2040_pin backlight = player->board->pins[HAL_RP2040_BACKLIGHT];

    player->slow_pins = player->next_slow_pins;
    if (backlight.is_wired) {
        backlight_switch(backlight, player->slow_pins & TCON_PIN_BACKLIGHT);
    }
}

static void send(struct player *player, struct player_line *line)
{
    const uint32_t from_ns = join_machine(player);

    /* This interrupt came too late for the line. Playing it faster would shorten its guard times,
     * so only its last step is played. That step leaves the gates off and the rails as they should
     * be. */
    if (is_before(line->first_ns + NS_IN_US, from_ns)) {
        line->steps[0].gpios = line->steps[line->step_count - 1].gpios;
        line->step_count = 1;
        line->span_ns = 0;
        hal_rp2040_underruns++;
    }
    line->steps[0].loops = loops_for(player, from_ns, line->first_ns);
    __compiler_memory_barrier();
    dma_channel_transfer_from_buffer_now(player->channel, line->steps, 2 * line->step_count);
    player->sent_until_ns = from_ns + wait_ns(player, &line->steps[0]) + line->span_ns;
    player->next_to_send = player->next_to_send + 1 < PLACES ? player->next_to_send + 1 : 0;
    player->is_playing = true;
    player->lines_sent++;
    if ((line->last_pins & SLOW_PINS) != player->next_slow_pins) {
        switch_slow_pins(player); /* in case the change before is still waiting */
        player->next_slow_pins = line->last_pins & SLOW_PINS;
        player->slow_due_ns = player->sent_until_ns;
    }
}

/* Does what is due, and sets the alarm. Returns false if it must be called again, because more may
 * have become due. */
static bool serve(struct player *player)
{
    struct player_line *line = &player->lines[player->next_to_send];
    const bool is_sending = dma_channel_is_busy(player->channel);
    const bool has_line = player->lines_sent != player->lines_queued && !is_sending;
    const bool has_slow_pins = player->next_slow_pins != player->slow_pins;

    if (is_sending && !has_slow_pins) {
        return true;
    }
    const uint32_t now_ns = clock_now_ns();
    const uint32_t send_ns = line->first_ns - HORIZON_NS;

    if (has_line && !is_before(now_ns, send_ns)) {
        send(player, line);
        return false;
    }
    if (has_slow_pins && !is_before(now_ns, player->slow_due_ns)) {
        switch_slow_pins(player);
        return false;
    }
    player->is_playing = is_playing_at(player, now_ns - SENDING_NS);
    if (!has_line && !has_slow_pins && !player->is_playing) {
        return true;
    }
    const uint32_t own_ns =
        has_slow_pins ? player->slow_due_ns : player->sent_until_ns + 2 * SENDING_NS;
    const bool sends_first = has_line && (!player->is_playing || is_before(send_ns, own_ns));

    return alarm_set(player->alarm, sends_first ? send_ns : own_ns);
}

void player_interrupt(struct player *player)
{
    alarm_acknowledge(player->alarm);
    feeder_acknowledge(0, player->channel);
    while (!serve(player)) {
    }
}
