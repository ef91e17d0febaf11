/* From 8-bit levels to driver codes, in place: overdrive, gamma and dither. */
#ifndef TCON_PIXEL_PATH_H
#define TCON_PIXEL_PATH_H

#include "overdrive.h"
#include "polarity.h"

#define DITHER_STEPS 4U

struct pixel_path {
    const struct tcon_config *config;
    uint8_t (*codes)[3][2][256]; /* by dither step, colour, polarity and level */
    uint8_t (*codes_565)[128];   /* by polarity and field: 32 red, 64 green, 32 blue; or NULL */
    struct overdrive *overdrive; /* NULL: none */
};

/* Which row of which frame is converted. That decides its polarities and its dither. */
struct row_place {
    const struct inversion *inversion;
    uint32_t row, frame;
    bool inverted;
};

size_t pixel_path_memory_bytes(const struct tcon_config *config);
void pixel_path_init(struct pixel_path *path, const struct tcon_config *config, uint8_t *memory);

/* Fills the code tables. Call it once after the init, and whenever the gamma changes. With `gamma`
 * NULL, the configuration decides the codes. */
void pixel_path_set_gamma(const struct pixel_path *path, const uint16_t (*gamma)[2][256]);

/* `buffer` is aligned to 4, and its length is rounded up to 4. */
void pixel_path_convert(const struct pixel_path *path, const struct row_place *place,
                        uint8_t *buffer);

/* Makes the same codes straight from RGB565, in half the time. Returns false if this row must be
 * expanded and go through pixel_path_convert instead. */
bool pixel_path_convert_565(const struct pixel_path *path, const struct row_place *place,
                            const uint8_t *packed, uint8_t *buffer);

/* Tells the overdrive that a row was driven black without being converted. */
void pixel_path_note_black(const struct pixel_path *path, uint32_t row);

#endif
