/* find_even_orders N M [SLOT_WEIGHT]: searches for an entry of the table in tcon/src/demux_even.c.
 *
 * It anneals: it swaps two selects of a row, both flipping or both not, and keeps the swap if it
 * helps, or now and then if it does not. It prints the order with even write conditions in which
 * the lines also share the slots most evenly. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "demux_order.h"

#define TEMPERATURE 0.4
#define SWAPS_IN_COOLING 2000000

struct search {
    uint32_t selects, span, rows;
    uint8_t orders[DEMUX_ORDER_ROWS][TCON_MAX_DEMUX];
    bool negative[DEMUX_ORDER_ROWS][TCON_MAX_DEMUX];
    bool flips[DEMUX_ORDER_ROWS][TCON_MAX_DEMUX];
    int output_flips[2][TCON_MAX_DEMUX]; /* by the line's own flip, and by line */
    int slots[TCON_MAX_DEMUX][TCON_MAX_DEMUX];
    int slot_squares; /* of the counts' distances from 2 */
    double slot_weight;
};

/* Counts the first writes of a row. A `weight` of -1 takes them out again. */
static void count_row(struct search *search, uint32_t row, uint32_t writes, int weight)
{
    const uint32_t before = (row + search->rows - 1) % search->rows;
    bool output = search->negative[before][search->orders[before][search->selects - 1]];

    for (uint32_t slot = 0; slot < writes; slot++) {
        const uint32_t line = search->orders[row][slot];

        search->output_flips[search->flips[row][line]][line] +=
            weight * (output != search->negative[row][line]);
        output = search->negative[row][line];
    }
}

static void count_slot(struct search *search, uint32_t row, uint32_t slot, int weight)
{
    int *count = &search->slots[search->orders[row][slot]][slot];

    search->slot_squares += 2 * (*count - 2) * weight + 1;
    *count += weight;
}

static void count_around(struct search *search, uint32_t row, const uint32_t slots[2], int weight)
{
    count_row(search, row, search->selects, weight);
    count_row(search, (row + 1) % search->rows, 1, weight);
    count_slot(search, row, slots[0], weight);
    count_slot(search, row, slots[1], weight);
}

static void swap(struct search *search, uint32_t row, const uint32_t slots[2])
{
    uint8_t *order = search->orders[row];
    const uint8_t first = order[slots[0]];

    count_around(search, row, slots, -1);
    order[slots[0]] = order[slots[1]];
    order[slots[1]] = first;
    count_around(search, row, slots, 1);
}

/* The sum of the squared distances of the lines' counts from their mean. */
static double unevenness(const struct search *search)
{
    int total = 0;

    for (uint32_t flips = 0; flips < 2; flips++) {
        int sum = 0;

        for (uint32_t line = 0; line < search->selects; line++) {
            const int count = search->output_flips[flips][line];

            sum += count;
            total += (int)search->selects * count * count;
        }
        total -= sum * sum;
    }
    return (double)total / search->selects;
}

static double cost(const struct search *search)
{
    return unevenness(search) + search->slot_weight * search->slot_squares;
}

static uint32_t draw(uint64_t *seed, uint32_t below)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((*seed >> 32) * below >> 32);
}

static void start(struct search *search)
{
    const struct demux demux = {search->selects, 0, search->span, TCON_ORDER_INVERTED_FIRST};

    for (uint32_t row = 0; row < search->rows; row++) {
        demux_order(&demux, row, false, search->orders[row]);
        for (uint32_t line = 0; line < search->selects; line++) {
            search->negative[row][line] = (row + line) / search->span % 2;
            search->flips[row][line] = (row + line) % search->span == 0;
        }
    }
    search->slot_squares = (int)(4 * search->selects * search->selects);
    for (uint32_t row = 0; row < search->rows; row++) {
        count_row(search, row, search->selects, 1);
        for (uint32_t slot = 0; slot < search->selects; slot++) {
            count_slot(search, row, slot, 1);
        }
    }
}

static struct search anneal(struct search search, long swaps)
{
    struct search best = {.slot_squares = -1};
    uint64_t seed = 1;

    for (long done = 0; done < swaps && best.slot_squares != 0; done++) {
        const uint32_t row = draw(&seed, search.rows);
        const uint32_t slots[2] = {draw(&seed, search.selects), draw(&seed, search.selects)};
        const bool *flips = search.flips[row];
        const double temperature =
            TEMPERATURE * (1 - 0.75 * (double)(done % SWAPS_IN_COOLING) / SWAPS_IN_COOLING);

        if (slots[0] == slots[1] ||
            flips[search.orders[row][slots[0]]] != flips[search.orders[row][slots[1]]]) {
            continue;
        }
        const double allowed =
            cost(&search) - temperature * log((draw(&seed, 1U << 20) + 1) / 0x1p20);

        swap(&search, row, slots);
        if (cost(&search) > allowed) {
            swap(&search, row, slots);
        } else if ((best.slot_squares < 0 || search.slot_squares < best.slot_squares) &&
                   unevenness(&search) == 0) {
            best = search;
        }
    }
    return best;
}

int main(int count, char **arguments)
{
    struct search search = {0};

    if (count >= 3) {
        search.selects = (uint32_t)strtoul(arguments[1], NULL, 10);
        search.span = (uint32_t)strtoul(arguments[2], NULL, 10);
    }
    if (search.span < 2 || search.selects < 2 || search.selects > TCON_MAX_DEMUX ||
        search.selects % search.span != 0) {
        fputs(
            "usage: find_even_orders N M [SLOT_WEIGHT], with N up to 12 and M a divisor above 1\n",
            stderr);
        return 2;
    }
    search.rows = 2 * search.selects;
    start(&search);
    search.slot_weight = count > 3 ? strtod(arguments[3], NULL) : 0.1;
    search = anneal(search, 10 * SWAPS_IN_COOLING);
    if (search.slot_squares < 0) {
        puts("none found");
        return 1;
    }
    printf("%u, %u,", search.selects, search.span);
    for (uint32_t row = 0; row < search.rows; row++) {
        for (uint32_t slot = 0; slot < search.selects; slot++) {
            printf((row * search.selects + slot) % 2 ? "%x," : " 0x%x", search.orders[row][slot]);
        }
    }
    printf(" /* slots off by %d, squared */\n", search.slot_squares);
    return 0;
}
