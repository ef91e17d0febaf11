#include "inversion_guard.h"

#define SAMPLES_IN_ROW 48U
#define ROWS_IN_RUN 12U
#define GOLDEN_STEP 40503U /* of 65536: its multiples spread evenly over any width */
/* Thresholds on the samples' mean weight, signed by polarity. The worst picture, with mid-gray on
 * one polarity and black on the other, gives 32. */
#define SWITCH_AT 8
#define RETURN_AT 4

/* How much a gray level can flicker, from 0 to 64. Mid-tones flicker most, because there the light
 * changes most steeply with the voltage. */
static int32_t weight_of(uint8_t level)
{
    return level * (256 - level) / 256;
}

void inversion_guard_sample(struct inversion_guard *guard, const struct inversion inversions[2],
                            uint32_t row, const uint8_t *levels, uint32_t count)
{
    const uint32_t samples = count < SAMPLES_IN_ROW ? count : SAMPLES_IN_ROW;
    /* The same columns are sampled for ROWS_IN_RUN rows, so that the samples cover whole periods of
     * the inversion. They then move to another part of the picture. */
    const uint32_t first =
        (row / ROWS_IN_RUN * GOLDEN_STEP % 65536 * (count / samples) >> 16) * samples;

    for (uint32_t which = 0; which < 2; which++) {
        const struct inversion *inversion = &inversions[which];
        const uint32_t negative = inversion_line_mask(inversion, row);
        int32_t sum = 0;

        for (uint32_t column = first; column < first + samples; column++) {
            const int32_t weight = weight_of(levels[column]);

            sum += negative >> column % inversion->column_period & 1 ? -weight : weight;
        }
        guard->imbalance[which] += sum;
    }
    guard->samples += (int32_t)samples;
}

bool inversion_guard_decide(struct inversion_guard *guard)
{
    const int32_t usual = guard->imbalance[0] < 0 ? -guard->imbalance[0] : guard->imbalance[0];
    const int32_t other = guard->imbalance[1] < 0 ? -guard->imbalance[1] : guard->imbalance[1];
    const uint32_t before = guard->chosen;
    uint32_t chosen = before;

    if (usual > SWITCH_AT * guard->samples && other < usual / 2) {
        chosen = 1;
    } else if (usual < RETURN_AT * guard->samples || other > usual) {
        chosen = 0;
    }
    *guard = (struct inversion_guard){.chosen = chosen};
    return chosen != before;
}
