/* What a round of demux slots does to the lines is linear in how far each is driven. This finds the
 * weights, by following the slots one by one with a few lines driven by 1 V. */
#include "solver/kernel/settling.h"

/* Driven lines go to their levels, and floating ones follow their neighbours, by Jacobi sweeps. */
static void follow_slot(struct strip *strip, uint32_t selects, const float *levels_v,
                        uint32_t sweeps, float *lines_v)
{
    const float share = usual_floating_share(strip->constants);
    float *own_v = strip->own_change_v + STRIP_PAD;
    const float *change_v = own_v;

    EACH_COLUMN (at, strip) {
        own_v[at] = strip->select_bit[at] & selects ? levels_v[at] - lines_v[at] : 0;
    }
    for (uint32_t sweep = 0; sweep < sweeps; sweep++) {
        float *better_v = strip->change_v[sweep % 2] + STRIP_PAD;

        EACH_COLUMN (at, strip) {
            const float pushed_v =
                share * strip->exists[at] * (change_v[at - 1] + change_v[at + 1]);

            better_v[at] = strip->select_bit[at] & selects ? own_v[at] : pushed_v;
        }
        change_v = better_v;
    }
    EACH_COLUMN (at, strip) {
        lines_v[at] += change_v[at];
    }
}

/* The driven lines lie so far apart that each line has just one of them within its reach. */
static void weigh(struct strip *strip, const struct op_settling *settling, int reach,
                  struct stencil *stencil)
{
    const int apart = 2 * reach + 1;
    const float per_share = 1 / most(usual_floating_share(strip->constants), 1e-9F);
    uint32_t selects = 0;

    for (uint32_t slot = 0; slot < settling->slot_count; slot++) {
        selects |= settling->slots[slot].selects;
    }
    for (int first = 0; first < apart; first++) {
        alignas(64) float levels_v[STRIP_COLUMNS] = {0};
        alignas(64) float lines_v[STRIP_COLUMNS] = {0};

        for (int at = 0; at < strip->count; at++) {
            levels_v[at] = (at + STRIP_PAD * apart + strip->first_column) % apart == first &&
                                   strip->select_bit[at] & selects
                               ? 1
                               : 0;
        }
        for (uint32_t slot = 0; slot < settling->slot_count; slot++) {
            follow_slot(strip, settling->slots[slot].selects, levels_v, (uint32_t)reach + 1,
                        lines_v);
        }
        for (int at = 0; at < strip->count; at++) {
            const int place = (at + STRIP_PAD * apart + strip->first_column) % apart;
            const int away = (first - place + apart + reach) % apart - reach;

            stencil->weights[(int)MOST_REACH + away][at] = (lines_v[at] - levels_v[at]) * per_share;
        }
    }
}

const struct stencil *KERNEL(stencil_for)(struct strip *strip, const struct op_settling *settling,
                                          uint32_t reach)
{
    struct stencils *kept = &strip->stencils;
    struct stencil_key key = {.reach = (uint16_t)reach};

    for (uint32_t slot = 0; slot < settling->slot_count; slot++) {
        key.selects[slot] = (uint16_t)settling->slots[slot].selects;
    }
    for (uint32_t index = 0; index < kept->made && index < STENCILS; index++) {
        if (memcmp(&kept->keys[index], &key, sizeof key) == 0) {
            return &kept->stencils[index];
        }
    }
    const uint32_t index = kept->made++ % STENCILS;

    kept->keys[index] = key;
    weigh(strip, settling, (int)reach, &kept->stencils[index]);
    return &kept->stencils[index];
}
