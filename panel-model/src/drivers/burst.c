#include "drivers/burst.h"

#include <stddef.h>
#include <string.h>

#include "solver/ops.h"

#define SIGN_RUN 64U

struct burst_format burst_format_of(uint32_t source_bus)
{
    const uint32_t lanes = 1 + (source_bus & TCON_SOURCE_BUS_MORE_LANES);

    return (struct burst_format){
        .lanes = lanes < TCON_MAX_LANES ? lanes : TCON_MAX_LANES,
        .lead_clocks = source_bus >> TCON_SOURCE_BUS_LEAD_SHIFT & UINT8_MAX,
        .falling_edge = source_bus & TCON_SOURCE_BUS_FALLING_EDGE,
        .waits_for_latch = source_bus & TCON_SOURCE_BUS_WAITS_FOR_LATCH,
    };
}

uint32_t burst_load_bytes(const struct tcon_load_descriptor *load, uint32_t outputs)
{
    const uint32_t even_end = outputs > 0 ? load->even + (outputs - 1) / 2 * load->stride + 1 : 0;
    const uint32_t odd_end = outputs > 1 ? load->odd + (outputs - 2) / 2 * load->stride + 1 : 0;

    return even_end > odd_end ? even_end : odd_end;
}

static void gather_codes(uint16_t *restrict levels, const struct tcon_load_descriptor *load,
                         const uint8_t *restrict codes, uint32_t count)
{
    const uint8_t *even = codes + load->even;
    const uint8_t *odd = codes + load->odd;
    const size_t stride = load->stride;

    if (stride == 2 && odd == even + 1) { /* in a row, which vectorises */
        for (size_t output = 0; output < count; output++) {
            levels[output] = even[output];
        }
        return;
    }
    size_t pair = 0;

    if (stride == sizeof(uint64_t)) { /* a 1:4 demux: the low bytes of whole words vectorise too */
        for (; pair + 1 < count / 2; pair++) {
            uint64_t words[2];

            memcpy(&words[0], even + pair * stride, stride);
            memcpy(&words[1], odd + pair * stride, stride);

            const uint32_t both = (uint32_t)(words[0] & 0xff) | (uint32_t)(words[1] & 0xff) << 16;

            memcpy(levels + 2 * pair, &both, sizeof both);
        }
    }
#pragma GCC unroll 4
    for (; pair < count / 2; pair++) {
        levels[2 * pair] = even[pair * stride];
        levels[2 * pair + 1] = odd[pair * stride];
    }
    if (count % 2) {
        levels[count - 1] = even[count / 2 * stride];
    }
}

static void add_signs(uint16_t *restrict levels, const struct tcon_load_descriptor *load,
                      uint32_t count)
{
    const uint32_t run = SIGN_RUN / load->sign_period * load->sign_period;
    uint16_t signs[SIGN_RUN] = {0};

    for (uint32_t at = 0, bit = 0; at < run; at++) {
        signs[at] = load->negative >> bit & 1 ? LEVEL_NEGATIVE : 0;
        bit = bit + 1 == load->sign_period ? 0 : bit + 1;
    }
    for (size_t first = 0; first < count; first += run) {
        const size_t length = count - first < run ? count - first : run;

        for (size_t at = 0; at < length; at++) {
            levels[first + at] |= signs[at];
        }
    }
}

void burst_gather(uint16_t *levels, const struct tcon_load_descriptor *load, const uint8_t *codes,
                  uint32_t count)
{
    gather_codes(levels, load, codes, count);
    add_signs(levels, load, count);
}

/* Without lead clocks, the data begin at the start pulse's last clock. */
static uint32_t first_data_clock(const struct burst *burst)
{
    return burst->format.lead_clocks ? burst->format.lead_clocks : burst->start_clocks - 1;
}

uint32_t burst_clocks(const struct burst *burst)
{
    return first_data_clock(burst) + (burst->count + burst->format.lanes - 1) / burst->format.lanes;
}

uint64_t burst_word(const struct burst *burst, uint32_t clock)
{
    const uint32_t lead = first_data_clock(burst);
    const uint32_t first = (clock > lead ? clock - lead : 0) * burst->format.lanes;
    uint64_t word = clock < burst->start_clocks ? TCON_BUS_START : 0;

    for (uint32_t lane = 0; lane < burst->format.lanes && first + lane < burst->count; lane++) {
        const uint64_t level = burst->levels[first + lane];

        word |= (level & TCON_BUS_CODE) << TCON_BUS_CODE_SHIFT(lane) |
                level / LEVEL_NEGATIVE << TCON_BUS_NEGATIVE_SHIFT(lane);
    }
    return word;
}
