/* Properties of the select orders and of the oscillating signals. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "demux_order.h"
#include "oscillating_gray.h"

#define DRAWS 3000

static uint32_t draw(uint32_t *seed, uint32_t below)
{
    *seed = *seed * 1664525U + 1013904223U;
    return (*seed >> 8) % below;
}

/* The shift is a multiple of m, as it must be for both kinds of group to flip together. */
static struct demux draw_demux(uint32_t *seed, enum tcon_demux_order least_order)
{
    struct demux demux = {.selects = 2 + draw(seed, TCON_MAX_DEMUX - 1)};

    do {
        demux.flip_period = 2 + draw(seed, demux.selects - 1);
    } while (demux.selects % demux.flip_period != 0);
    demux.shift = demux.flip_period * draw(seed, demux.selects / demux.flip_period);
    demux.order = least_order + draw(seed, TCON_ORDER_ALTERNATING + 1 - least_order);
    return demux;
}

static uint32_t polarity(const struct demux *demux, uint32_t row, uint32_t line)
{
    return (row + line) / demux->flip_period % 2;
}

static bool line_flips(const struct demux *demux, uint32_t row, uint32_t line)
{
    return polarity(demux, row, line) != polarity(demux, row - 1, line);
}

static void patent_order_for_four_selects(void **state)
{
    static const uint8_t patent[4][4] = {{2, 0, 1, 3}, {1, 3, 0, 2}, {0, 2, 3, 1}, {3, 1, 2, 0}};
    const struct demux demux = {4, 2, 2, TCON_ORDER_BALANCED};
    uint8_t order[TCON_MAX_DEMUX];

    (void)state;
    for (uint32_t row = 0; row < 8; row++) {
        demux_order(&demux, row, false, order);
        assert_memory_equal(order, patent[row % 4], 4);
    }
}

static void each_line_once_and_flipping_lines_first(void **state)
{
    uint32_t seed = 1;

    (void)state;
    for (int done = 0; done < DRAWS; done++) {
        const struct demux demux = draw_demux(&seed, TCON_ORDER_INVERTED_FIRST);
        const uint32_t row = 1 + draw(&seed, 4800);
        const uint32_t flipping = demux.selects / demux.flip_period;
        uint8_t order[TCON_MAX_DEMUX];
        uint32_t used = 0;

        demux_order(&demux, row, draw(&seed, 2), order);
        for (uint32_t slot = 0; slot < demux.selects; slot++) {
            const uint32_t odd_line = demux.selects + (order[slot] + demux.shift) % demux.selects;

            used |= 1U << order[slot];
            assert_int_equal(line_flips(&demux, row, order[slot]), slot < flipping);
            assert_int_equal(line_flips(&demux, row, odd_line), slot < flipping);
        }
        assert_int_equal(used, (1U << demux.selects) - 1);
    }
}

struct tally {
    uint32_t conditions[TCON_MAX_DEMUX][2][2]; /* by line, its own flip and the output's */
    uint32_t slots[TCON_MAX_DEMUX][TCON_MAX_DEMUX];
};

static struct tally tally_rows(const struct demux *demux, bool swapped)
{
    struct tally tally = {0};
    uint8_t order[TCON_MAX_DEMUX];

    demux_order(demux, 0, swapped, order);

    uint32_t output = polarity(demux, 0, order[demux->selects - 1]);

    for (uint32_t row = 1; row <= 2 * demux->selects; row++) {
        demux_order(demux, row, swapped, order);
        for (uint32_t slot = 0; slot < demux->selects; slot++) {
            const uint32_t line = order[slot];

            tally.conditions[line][line_flips(demux, row, line)]
                            [polarity(demux, row, line) != output]++;
            tally.slots[line][slot]++;
            output = polarity(demux, row, line);
        }
    }
    return tally;
}

/* With N / m odd, even conditions cost the slots their evenness. Up to N = m = 6 none is known. */
static void balanced_orders_treat_all_lines_alike(void **state)
{
    uint32_t seed = 2;

    (void)state;
    for (int done = 0; done < DRAWS; done++) {
        const struct demux demux = draw_demux(&seed, TCON_ORDER_BALANCED);
        const struct tally tally = tally_rows(&demux, draw(&seed, 2));
        const bool is_odd = demux.selects / demux.flip_period % 2;
        const bool has_no_order = demux.selects == demux.flip_period && demux.selects <= 6;

        for (uint32_t line = 1; line < demux.selects; line++) {
            if (!is_odd || has_no_order) {
                assert_memory_equal(tally.slots[line], tally.slots[0], sizeof tally.slots[0]);
            }
            if (!has_no_order) {
                assert_memory_equal(tally.conditions[line], tally.conditions[0],
                                    sizeof tally.conditions[0]);
            }
        }
    }
}

static void ticks_give_each_code_its_duty(void **state)
{
    uint32_t seed = 3;

    (void)state;
    for (int done = 0; done < DRAWS; done++) {
        const uint32_t count = 1U << draw(&seed, 9);
        const uint32_t code = draw(&seed, count);
        uint8_t ticks[HAL_MAX_TICKS];
        uint32_t high = 0;

        memset(ticks, 0xff, sizeof ticks);
        oscillating_gray_ticks(ticks, count);
        for (uint32_t tick = 0; tick < count; tick++) {
            high += (ticks[tick] & code) != 0;
            assert_int_equal(ticks[tick] & (ticks[tick] - 1), 0);
            assert_true(tick == 0 || ticks[tick] <= ticks[tick - 1]);
        }
        assert_int_equal(high, code);
        assert_int_equal(ticks[count - 1], 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(patent_order_for_four_selects),
        cmocka_unit_test(each_line_once_and_flipping_lines_first),
        cmocka_unit_test(balanced_orders_treat_all_lines_alike),
        cmocka_unit_test(ticks_give_each_code_its_duty),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
