#include "meter/rhythm.h"

#include <stdlib.h>
#include <string.h>

#define RING_FRAMES (PANEL_LONGEST_BLINK_FRAMES + 1)
#define TILE_BYTES (3U * PANEL_TILE_WIDTH)
#define MIXER 0x9e3779b97f4a7c15U
#define LAG_FRAMES 3U         /* for which a change goes on to shift a pixel's voltage */
#define CONVINCING_FRAMES 12U /* scrolling text may alternate for a few frames by chance */
#define OPENING_FRAMES 2U     /* that an application may take to get going */

static uint32_t lesser(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static uint32_t greater(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

bool rhythm_open(struct rhythm *rhythm, const struct panel_timing *timing)
{
    rhythm->width = timing->hactive;
    rhythm->tile_count =
        panel_tile_of(timing->hactive, timing->vactive - 1, 3 * timing->hactive - 1) + 1;
    rhythm->sums = calloc(rhythm->tile_count, RING_FRAMES * sizeof *rhythm->sums);
    rhythm->matches = calloc(rhythm->tile_count, PANEL_LONGEST_BLINK_FRAMES);
    return rhythm->sums && rhythm->matches;
}

void rhythm_close(struct rhythm *rhythm)
{
    free(rhythm->sums);
    free(rhythm->matches);
}

static uint64_t *sums_of(const struct rhythm *rhythm, uint32_t frame)
{
    return rhythm->sums + (size_t)(frame % RING_FRAMES) * rhythm->tile_count;
}

static uint8_t *matches_of(const struct rhythm *rhythm, uint32_t cycle)
{
    return rhythm->matches + (size_t)(cycle - 1) * rhythm->tile_count;
}

/* Each level counts with a large odd weight of its own. So tiles that differ have different sums,
 * and frames can be added and subtracted by their sums. */
static uint64_t weighted_sum(const uint8_t *levels, uint64_t weight)
{
    uint64_t sum = 0;

    for (uint32_t at = 0; at < TILE_BYTES; at += sizeof(uint32_t)) {
        uint32_t word;

        memcpy(&word, levels + at, sizeof word);
        sum += word * weight;
        weight *= MIXER;
    }
    return sum;
}

void rhythm_add_row(struct rhythm *rhythm, uint32_t row, const uint8_t *input)
{
    const uint64_t mixed = (row % PANEL_TILE_HEIGHT + 1) * MIXER;
    const uint64_t weight = (mixed ^ mixed >> 29) | 1;
    uint64_t *sum = sums_of(rhythm, rhythm->frames) + panel_tile_of(rhythm->width, row, 0);
    uint32_t left = 3 * rhythm->width;

    for (; left >= TILE_BYTES; left -= TILE_BYTES, input += TILE_BYTES) {
        *sum++ += weighted_sum(input, weight);
    }
    if (left > 0) {
        uint8_t padded[TILE_BYTES] = {0};

        *sum += weighted_sum(memcpy(padded, input, left), weight);
    }
}

static void count_matches(const struct rhythm *rhythm, uint32_t cycle)
{
    const uint64_t *sums = sums_of(rhythm, rhythm->frames);
    const uint64_t *earlier = sums_of(rhythm, rhythm->frames - cycle);
    const uint32_t count = rhythm->tile_count;
    uint8_t *matches = matches_of(rhythm, cycle);

    for (uint32_t tile = 0; tile < count; tile++) {
        const uint8_t more = matches[tile] < UINT8_MAX ? matches[tile] + 1 : UINT8_MAX;

        matches[tile] = sums[tile] == earlier[tile] ? more : 0;
    }
}

static uint64_t whole_sum(const struct rhythm *rhythm, uint32_t frames_ago)
{
    return rhythm->whole_sums[(rhythm->frames - 1 - frames_ago) % RHYTHM_REMEMBERED_FRAMES];
}

void rhythm_end_frame(struct rhythm *rhythm, uint64_t lighting)
{
    const uint64_t *sums = sums_of(rhythm, rhythm->frames);
    uint64_t whole = lighting;

    for (uint32_t tile = 0; tile < rhythm->tile_count; tile++) {
        whole = (whole ^ whole >> 32) * MIXER + sums[tile];
    }
    for (uint32_t cycle = 1; cycle <= lesser(rhythm->frames, PANEL_LONGEST_BLINK_FRAMES); cycle++) {
        count_matches(rhythm, cycle);
    }
    rhythm->still_frames =
        rhythm->frames > 0 && whole == whole_sum(rhythm, 0) ? rhythm->still_frames + 1 : 1;
    rhythm->whole_sums[rhythm->frames++ % RHYTHM_REMEMBERED_FRAMES] = whole;
    memset(sums_of(rhythm, rhythm->frames), 0, rhythm->tile_count * sizeof *sums);
}

uint32_t rhythm_repeating_frames(const struct rhythm *rhythm, uint32_t cycle)
{
    const uint32_t known = lesser(rhythm->frames, RHYTHM_REMEMBERED_FRAMES);
    uint32_t matches = 0;

    if (rhythm->still_frames > cycle) {
        return rhythm->still_frames;
    }
    while (matches + cycle < known &&
           whole_sum(rhythm, matches) == whole_sum(rhythm, matches + cycle)) {
        matches++;
    }
    if (matches == 0) {
        return 0;
    }
    return matches + cycle < known ? matches + cycle : rhythm->frames;
}

static uint32_t tile_repeating_frames(const struct rhythm *rhythm, uint32_t tile, uint32_t cycle)
{
    return matches_of(rhythm, cycle)[tile] + cycle;
}

/* A cycle counts once it has been seen three times, or twice in a run that is too short for that.
 */
static uint32_t convincing_frames(const struct rhythm *rhythm, uint32_t cycle)
{
    const uint32_t seen = rhythm->frames - lesser(rhythm->frames, OPENING_FRAMES);

    return greater(2 * cycle, lesser(seen, greater(3 * cycle, CONVINCING_FRAMES)));
}

static bool has_shorter_cycle(const struct rhythm *rhythm, uint32_t tile, uint32_t cycle)
{
    for (uint32_t shorter = 1; shorter < cycle; shorter++) {
        if (cycle % shorter == 0 && tile_repeating_frames(rhythm, tile, shorter) >= cycle) {
            return true;
        }
    }
    return false;
}

static bool follows_polarity(const struct rhythm *rhythm, uint32_t tile, uint32_t cycle)
{
    uint64_t difference = 0;

    for (uint32_t frame = rhythm->frames - cycle; frame < rhythm->frames; frame += 2) {
        difference += sums_of(rhythm, frame)[tile] - sums_of(rhythm, frame + 1)[tile];
    }
    return difference != 0;
}

static bool any_tile_blinks(const struct rhythm *rhythm, uint32_t cycle)
{
    const uint32_t frames = convincing_frames(rhythm, cycle);

    for (uint32_t tile = 0; rhythm->still_frames < cycle && tile < rhythm->tile_count; tile++) {
        if (tile_repeating_frames(rhythm, tile, cycle) >= frames &&
            !has_shorter_cycle(rhythm, tile, cycle) && follows_polarity(rhythm, tile, cycle)) {
            return true;
        }
    }
    return false;
}

uint32_t rhythm_blink_frames(const struct rhythm *rhythm, uint32_t most)
{
    uint32_t frames = 0;

    for (uint32_t cycle = 2; cycle <= PANEL_LONGEST_BLINK_FRAMES; cycle += 2) {
        const uint32_t common = (uint32_t)panel_common_cycle(greater(frames, 1), cycle);

        frames =
            common != frames && common <= most && any_tile_blinks(rhythm, cycle) ? common : frames;
    }
    return frames;
}

static bool is_covered(const struct rhythm *rhythm, uint32_t tile, uint32_t frames, uint32_t lasted)
{
    for (uint32_t cycle = 1; cycle <= frames; cycle++) {
        if (frames % cycle == 0 &&
            tile_repeating_frames(rhythm, tile, cycle) >=
                greater(lasted, cycle > 1 ? convincing_frames(rhythm, cycle) : 0)) {
            return true;
        }
    }
    return false;
}

uint32_t rhythm_mark_passing(const struct rhythm *rhythm, uint32_t frames, uint8_t *marks)
{
    const uint32_t lasted = lesser(rhythm->frames, frames + LAG_FRAMES);
    const bool covers_all =
        frames > PANEL_LONGEST_BLINK_FRAMES || rhythm_repeating_frames(rhythm, frames) >= lasted;
    uint32_t count = 0;

    for (uint32_t tile = 0; tile < rhythm->tile_count; tile++) {
        marks[tile] = !covers_all && !is_covered(rhythm, tile, frames, lasted);
        count += marks[tile];
    }
    return count;
}
