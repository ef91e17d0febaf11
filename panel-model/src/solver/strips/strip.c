#include "solver/strips/strip.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define ENDLESS_PF 1e18F
#define SHORTEST_DELAY_US 1e-6F

static int32_t halo_columns(const struct constants *constants)
{
    const float coupling = constants->mutual_pf / constants->line_pf;

    if (coupling < 0.15F) {
        return 8;
    }
    return coupling < 0.33F ? 16 : 40;
}

uint32_t strip_count(const struct constants *constants)
{
    const uint32_t widest = (uint32_t)(STRIP_COLUMNS - 2 * halo_columns(constants));

    return (constants->columns + widest - 1) / widest;
}

static void describe_column(struct strip *strip, int32_t at)
{
    const struct constants *constants = strip->constants;
    const int32_t column = strip->first_column + at;

    strip->per_gate_delay_us[at] = 1 / SHORTEST_DELAY_US;
    strip->follower.size[at] = 1;
    strip->held.pull_gain[at] = (float)constants->rows * constants->usual_pf / constants->rest_pf;
    if (column < 0 || column >= (int32_t)constants->columns) {
        strip->extra_pf[at] = ENDLESS_PF;
        return;
    }
    /* Along an even RC line that is driven from one end, the delay grows as a parabola. */
    const float to_far_end = 1 - (float)(column + 1) / (float)constants->columns;
    const uint32_t select = constants_select_of(constants, (uint32_t)column);
    const int32_t output = column / (int32_t)constants->demux;
    struct output_run *run = &strip->runs[select][output % 2];

    strip->first_output = strip->output_count ? strip->first_output : output;
    strip->output_count = output - strip->first_output + 1;
    if (run->count++ == 0) {
        run->first_at = at;
        run->first_output = output;
    }
    strip->select_bit[at] = 1U << select;
    strip->exists[at] = 1;
    strip->extra_pf[at] = column == 0 ? -constants->first_line_lacks_pf : 0;
    strip->gate_delay_us[at] = constants->gate_delay_us * (1 - to_far_end * to_far_end);
    strip->per_gate_delay_us[at] = 1 / fmaxf(strip->gate_delay_us[at], SHORTEST_DELAY_US);
    strip->per_line_pf[at] = 1 / (constants->line_pf + strip->extra_pf[at]);
    strip->colour_bend[at] = crystal_colour_bend(constants->colours[column % 3]);
}

/* A page costs nothing until it is touched. */
static void *map_rows(const struct constants *constants, size_t row_bytes)
{
    void *rows = mmap(NULL, constants->rows * row_bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    if (rows == MAP_FAILED) {
        return NULL;
    }
    (void)madvise(rows, constants->rows * row_bytes, MADV_HUGEPAGE); /* only a hint */
    return rows;
}

static void unmap_rows(const struct constants *constants, void *rows, size_t row_bytes)
{
    if (rows) {
        munmap(rows, constants->rows * row_bytes);
    }
}

static void find_select_period(struct strip *strip)
{
    const int32_t groups = 2 * (int32_t)strip->constants->demux;

    strip->select_period = STRIP_PAD;
    while (strip->select_period % groups != 0) {
        strip->select_period += STRIP_PAD;
    }
    for (int32_t at = 0; at < strip->select_period; at++) {
        const int32_t column = (strip->first_column % groups + groups + at) % groups;

        strip->period_bits[at] = 1U << constants_select_of(strip->constants, (uint32_t)column);
    }
}

static void find_spot(struct strip *strip)
{
    const struct constants *constants = strip->constants;

    for (int32_t at = strip->own_first; at < strip->own_first + strip->own_count; at++) {
        const uint32_t column = (uint32_t)(strip->first_column + at);

        strip->spot_weight[at] = spot_weight(&constants->spot.across, column / 3) *
                                 (float)panel_luminance_share(constants->colours[column % 3]);
        if (strip->spot_weight[at] > 0) {
            strip->spot_first = strip->spot_end ? strip->spot_first : at / STRIP_PAD * STRIP_PAD;
            strip->spot_end = (at / STRIP_PAD + 1) * STRIP_PAD;
        }
    }
}

struct strip *strip_create(const struct constants *constants, uint32_t index)
{
    const uint32_t strips = strip_count(constants);
    const int32_t begin = (int32_t)(constants->columns * index / strips);
    const int32_t end = (int32_t)(constants->columns * (index + 1) / strips);
    const int32_t halo = strips == 1 ? 0 : halo_columns(constants);
    struct strip *strip = aligned_alloc(alignof(struct strip), sizeof *strip);

    if (!strip) {
        return NULL;
    }
    memset(strip, 0, sizeof *strip);
    strip->constants = constants;
    strip->first_column = begin - halo;
    strip->own_first = halo;
    strip->own_count = end - begin;
    strip->count = (end - begin + 2 * halo + STRIP_PAD - 1) / STRIP_PAD * STRIP_PAD;
    for (int32_t at = 0; at < strip->count; at++) {
        describe_column(strip, at);
    }
    find_select_period(strip);
    find_spot(strip);
    for (int seat = 0; seat < SEATS; seat++) {
        strip->seats[seat].row = NO_ROW;
    }
    strip->rows = map_rows(constants, sizeof *strip->rows);
    strip->leak_rows = map_rows(constants, sizeof *strip->leak_rows);
    strip->hold_sums = map_rows(constants, sizeof *strip->hold_sums);
    strip->stencils.stencils =
        aligned_alloc(alignof(struct stencil), STENCILS * sizeof(struct stencil));
    strip->light_log = calloc(2, sizeof *strip->light_log);
    strip->logged_light = calloc(constants->rows, sizeof *strip->logged_light);
    if (!strip->rows || !strip->leak_rows || !strip->hold_sums || !strip->stencils.stencils ||
        !strip->light_log || !strip->logged_light) {
        strip_destroy(strip);
        return NULL;
    }
    return strip;
}

void strip_destroy(struct strip *strip)
{
    if (strip) {
        unmap_rows(strip->constants, strip->rows, sizeof *strip->rows);
        unmap_rows(strip->constants, strip->leak_rows, sizeof *strip->leak_rows);
        unmap_rows(strip->constants, strip->hold_sums, sizeof *strip->hold_sums);
        free(strip->stencils.stencils);
        free(strip->light_log);
        free(strip->logged_light);
        free(strip);
    }
}

const struct seat *strip_seat_of(const struct strip *strip, int32_t row)
{
    for (int seat = 0; seat < SEATS; seat++) {
        if (strip->seats[seat].row == row) {
            return &strip->seats[seat];
        }
    }
    return NULL;
}

const struct slot *strip_slot_of(const struct strip *strip, const struct op_settling *settling,
                                 int32_t at)
{
    for (uint32_t index = 0; index < settling->slot_count; index++) {
        if (settling->slots[index].selects & strip->select_bit[at]) {
            return &settling->slots[index];
        }
    }
    return NULL;
}

float strip_level_v(const struct strip *strip, const struct op_step *step, const struct slot *slot,
                    int32_t at)
{
    return strip->target_v[at] * step->target_gain + slot->base_v;
}

static float gain_of(const struct strip *strip, float row_gain, float tilt)
{
    const struct constants *constants = strip->constants;

    return row_gain * constants->usual_pf / (constants->rest_pf + constants->tilt_pf * tilt);
}

float strip_pixel_gain(const struct strip *strip, int32_t row, int32_t at)
{
    return gain_of(strip, constants_row_gain(strip->constants, row), strip->rows[row].tilt[at]);
}

static float held_v(const struct strip *strip, int32_t row, int32_t at, float row_gain,
                    struct held_part held)
{
    const struct strip_row *pixels = &strip->rows[row];

    return (pixels->anchor_v[at] * held.decay_left + row_gain * strip->pull_v[at] + held.push_v) *
           gain_of(strip, 1, pixels->tilt[at]);
}

float strip_pixel_v(const struct strip *strip, int32_t row, int32_t at, struct held_part held)
{
    const struct seat *seat = strip_seat_of(strip, row);

    return seat ? seat->pixel_v[at]
                : held_v(strip, row, at, constants_row_gain(strip->constants, row), held);
}

float strip_tap_v(const struct strip *strip, int32_t row, int32_t at)
{
    const struct track_tap tap = track_tap_of(&strip->constants->track, (uint32_t)row);

    return strip->line_v[at] + (tap.slow_share - 1) * strip->slow_lag_v[at] +
           tap.fast_share * strip->fast_lag_v[at];
}

float strip_largest_v(const struct strip *strip, int32_t row, struct held_part held)
{
    const float row_gain = constants_row_gain(strip->constants, row);
    const struct seat *seat = strip_seat_of(strip, row);
    float largest_v = 0;

#pragma omp simd reduction(max : largest_v)
    for (int32_t at = strip->own_first; at < strip->own_first + strip->own_count; at++) {
        const float volts =
            fabsf(seat ? seat->pixel_v[at] : held_v(strip, row, at, row_gain, held));

        largest_v = volts > largest_v ? volts : largest_v;
    }
    return largest_v;
}
