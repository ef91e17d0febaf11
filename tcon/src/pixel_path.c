#include "pixel_path.h"

#include "derived.h"

#define SHORTEST_CYCLE_WORDS 3U /* four pixels: whole periods of colour and of dither */

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "four sub-pixels are handled as a word");

#define CYCLE_PIXELS 4U
#define ROUND_PIXELS (3 * CYCLE_PIXELS)
#define GREEN_565 32U /* places in codes_565 */
#define BLUE_565 96U

typedef uint32_t __attribute__((may_alias)) subpixel_word;
typedef uint16_t __attribute__((may_alias)) pixel_565;

static uint32_t dither_steps(const struct tcon_config *config)
{
    return config->dither ? DITHER_STEPS : 1;
}

/* The RGB565 tables exist only without dither. With it they would be four times as large, and
 * tcon_memory_bytes must not grow beyond what released configurations were given. */
static size_t table_565_bytes(const struct tcon_config *config)
{
    return config->source == TCON_SOURCE_RGB565 && !config->dither ? sizeof(uint8_t[2][128]) : 0;
}

static size_t code_table_bytes(const struct tcon_config *config)
{
    return dither_steps(config) * sizeof(uint8_t[3][2][256]) + table_565_bytes(config);
}

size_t pixel_path_memory_bytes(const struct tcon_config *config)
{
    return code_table_bytes(config) + (config->overdrive ? overdrive_memory_bytes(config) : 0);
}

/* Fills a table from gray levels to codes. The codes in `exact` have 8 bits of fraction, and
 * `rounding` sets the threshold at which they round up. If `exact` is NULL, a code is its level's
 * top bits. */
static void fill_codes(uint8_t *codes, const uint16_t *exact, uint32_t rounding, uint32_t bits)
{
    const uint32_t top = (1U << bits) - 1;

    for (uint32_t level = 0; level < 256; level++) {
        const uint32_t code = ((exact ? exact[level] : level << bits) + rounding) >> 8;

        codes[level] = (uint8_t)(code < top ? code : top);
    }
}

/* Each 5-bit or 6-bit field gets the code of the 8-bit level that row_from_frame_buffer expands it
 * to, so that both paths give the same picture. */
static void fill_codes_565(const struct pixel_path *path, uint32_t sign)
{
    uint8_t *codes = path->codes_565[sign];

    for (uint32_t field = 0; field < 32; field++) {
        codes[field] = path->codes[0][0][sign][field * 33 >> 2];
        codes[BLUE_565 + field] = path->codes[0][2][sign][field * 33 >> 2];
    }
    for (uint32_t field = 0; field < 64; field++) {
        codes[GREEN_565 + field] = path->codes[0][1][sign][field * 65 >> 4];
    }
}

/* Each dither step rounds at another threshold. */
void pixel_path_set_gamma(const struct pixel_path *path, const uint16_t (*gamma)[2][256])
{
    const struct tcon_config *config = path->config;

    gamma = gamma || !config->correction ? gamma : config->gamma;
    for (uint32_t table = 0; table < dither_steps(config) * 6; table++) {
        const uint32_t step = table / 6;
        const uint32_t colour = table / 2 % 3;
        const uint32_t shown = config->is_bgr ? 2 - colour : colour;
        const uint32_t undithered = gamma ? 128 : 0;

        fill_codes(path->codes[step][colour][table % 2], gamma ? gamma[shown][table % 2] : NULL,
                   config->dither ? 64 * step + 32 : undithered, (uint32_t)config->bits);
    }
    for (uint32_t sign = 0; path->codes_565 && sign < 2; sign++) {
        fill_codes_565(path, sign);
    }
}

void pixel_path_init(struct pixel_path *path, const struct tcon_config *config, uint8_t *memory)
{
    *path = (struct pixel_path){.config = config, .codes = (void *)memory};
    if (table_565_bytes(config) > 0) {
        path->codes_565 = (void *)(path->codes + dither_steps(config));
    }
    if (config->overdrive) {
        path->overdrive = overdrive_init(config, memory + code_table_bytes(config));
    }
}

void pixel_path_note_black(const struct pixel_path *path, uint32_t row)
{
    if (path->overdrive) {
        overdrive_note_black(path->overdrive, row);
    }
}

/* Even and odd frames each go through all four steps, so neither polarity is favoured. */
static uint32_t dither_step(const struct row_place *place, uint32_t pixel)
{
    static const uint8_t by_frame[8] = {0, 2, 1, 3, 2, 0, 3, 1};
    static const uint8_t by_place[4][4] = {{0, 2, 1, 3}, {3, 1, 2, 0}, {2, 0, 3, 1}, {1, 3, 0, 2}};

    return (uint32_t)(by_frame[place->frame % 8] + by_place[place->row % 4][pixel % 4]) %
           DITHER_STEPS;
}

static inline __attribute__((always_inline)) uint32_t convert_word(uint32_t levels,
                                                                   const uint8_t *const tables[4])
{
    return tables[0][levels & 0xff] | (uint32_t)tables[1][levels >> 8 & 0xff] << 8 |
           (uint32_t)tables[2][levels >> 16 & 0xff] << 16 | (uint32_t)tables[3][levels >> 24] << 24;
}

static inline __attribute__((always_inline)) void
convert_words(subpixel_word *word, uint32_t count, uint32_t stride, const uint8_t *const given[4])
{
    const uint8_t *const tables[4] = {given[0], given[1], given[2], given[3]};

    for (; count > 8; count -= 8, word += 8 * stride) {
#pragma GCC unroll 8
        for (uint32_t index = 0; index < 8; index++) {
            word[index * stride] = convert_word(word[index * stride], tables);
        }
    }
    for (uint32_t index = 0; index < count; index++) {
        word[index * stride] = convert_word(word[index * stride], tables);
    }
}

/* Not inlined, so that the loop gets all the CPU's registers. The usual stride has its own copy of
 * the loop, in which it is a constant. */
static __attribute__((noinline)) void convert_pass(subpixel_word *word, uint32_t count,
                                                   uint32_t stride, const uint8_t *const tables[4])
{
    if (stride == SHORTEST_CYCLE_WORDS) {
        convert_words(word, count, SHORTEST_CYCLE_WORDS, tables);
    } else {
        convert_words(word, count, stride, tables);
    }
}

/* Colour, polarity and dither repeat along the row. One pass for each word of that cycle keeps
 * four tables in registers, and takes about 13 instructions for four sub-pixels. */
void pixel_path_convert(const struct pixel_path *path, const struct row_place *place,
                        uint8_t *buffer)
{
    const struct inversion *inversion = place->inversion;
    const uint32_t negative =
        inversion_line_mask(inversion, place->row) ^ (place->inverted ? UINT32_MAX : 0);
    const uint32_t words = buffer_bytes(path->config) / 4;
    uint32_t cycle = SHORTEST_CYCLE_WORDS;

    while (4 * cycle % inversion->column_period != 0) {
        cycle += SHORTEST_CYCLE_WORDS;
    }
    if (path->overdrive) {
        overdrive_row(path->overdrive, place->row, buffer);
    }
    for (uint32_t first = 0; first < cycle && first < words; first++) {
        const uint8_t *tables[4];

        for (uint32_t column = 4 * first; column < 4 * first + 4; column++) {
            const uint32_t step = path->config->dither ? dither_step(place, column / 3) : 0;

            tables[column % 4] =
                path->codes[step][column % 3][negative >> column % inversion->column_period & 1];
        }
        convert_pass((subpixel_word *)buffer + first, (words - first + cycle - 1) / cycle, cycle,
                     tables);
    }
}

/* Each field is cut out by two shifts, which need no register for a mask. */
static inline __attribute__((always_inline)) void convert_pixel(uint32_t pixel, uint8_t *codes,
                                                                const uint8_t *const tables[3])
{
    codes[0] = tables[0][pixel >> 11];
    codes[1] = tables[1][pixel << 21 >> 26];
    codes[2] = tables[2][pixel << 27 >> 27];
}

/* Converts every fourth pixel, three in each round: a Cortex-M0+ cannot address further from one
 * pointer. Not inlined, so that the loop keeps the tables in registers. */
static __attribute__((noinline)) void convert_rounds(const pixel_565 *pixel, const pixel_565 *end,
                                                     uint8_t *codes, const uint8_t *const given[3])
{
    const uint8_t *const tables[3] = {given[0], given[1], given[2]};

    for (; pixel != end; pixel += ROUND_PIXELS, codes += 3 * ROUND_PIXELS) {
        convert_pixel(pixel[0], codes, tables);
        convert_pixel(pixel[CYCLE_PIXELS], codes + 3 * CYCLE_PIXELS, tables);
        convert_pixel(pixel[2 * CYCLE_PIXELS], codes + 6 * CYCLE_PIXELS, tables);
    }
}

bool pixel_path_convert_565(const struct pixel_path *path, const struct row_place *place,
                            const uint8_t *packed, uint8_t *buffer)
{
    const uint32_t period = place->inversion->column_period;
    const uint32_t width = (uint32_t)path->config->width;

    if (!path->codes_565 || path->overdrive || (uintptr_t)packed % sizeof(pixel_565) != 0 ||
        3 * CYCLE_PIXELS % period != 0) {
        return false;
    }
    const pixel_565 *pixels = (const pixel_565 *)packed;
    const uint32_t in_rounds = (width - 1) / ROUND_PIXELS * ROUND_PIXELS;
    uint32_t negative = inversion_line_mask(place->inversion, place->row);

    for (uint32_t known = period; known < 3 * CYCLE_PIXELS; known *= 2) {
        negative |= negative << known;
    }
    negative ^= place->inverted ? UINT32_MAX : 0;
    for (uint32_t first = 0; first < CYCLE_PIXELS && first < width; first++, negative >>= 3) {
        uint8_t(*codes)[128] = path->codes_565;
        const uint8_t *const tables[3] = {codes[negative & 1], codes[negative >> 1 & 1] + GREEN_565,
                                          codes[negative >> 2 & 1] + BLUE_565};

        convert_rounds(pixels + first, pixels + first + in_rounds, buffer + 3 * first, tables);
        for (uint32_t at = first + in_rounds; at < width; at += CYCLE_PIXELS) {
            convert_pixel(pixels[at], buffer + 3 * at, tables);
        }
    }
    return true;
}
