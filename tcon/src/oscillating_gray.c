/* Oscillating gray scale, after patent EP0655726.
 *
 * A code's top bits pick two neighbouring references. Its low y bits, k, each gate one signal, and
 * the output follows the upper reference while a gated signal is high. The source line's RC
 * averages the result:
 *
 *     V = Vlower + (Vupper - Vlower) k / 2^y
 *
 * That holds only if bit b owns 2^b of a period's 2^y ticks, and no two signals overlap. For y = 3:
 *
 *     tick     0 1 2 3 4 5 6 7
 *     bit 2    ########________
 *     bit 1    ________####____
 *     bit 0    ____________##__
 *     k = 5    ########____##__ */
#include "oscillating_gray.h"

void oscillating_gray_ticks(uint8_t *ticks, uint32_t tick_count)
{
    for (uint32_t weight = tick_count / 2; weight > 0; weight /= 2) {
        for (uint32_t owned = 0; owned < weight; owned++) {
            *ticks++ = (uint8_t)weight;
        }
    }
    *ticks = 0;
}
