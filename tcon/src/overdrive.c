#include "overdrive.h"

#include "derived.h"

struct overdrive {
    uint32_t row_bytes;
    /* The first three are indexed by the gray level that a sub-pixel has now. */
    uint8_t levels[256][256];            /* the level to send, for each level wanted */
    uint8_t darkest[256], lightest[256]; /* the furthest levels that one frame can reach */
    uint8_t reached[];                   /* the level that each sub-pixel has reached */
};

static size_t frame_bytes(const struct tcon_config *config)
{
    return (size_t)source_lines(config) * (size_t)config->height;
}

size_t overdrive_memory_bytes(const struct tcon_config *config)
{
    return sizeof(struct overdrive) + frame_bytes(config);
}

/* A level's place among the table's points, in 240ths: the last interval is 15 levels, not 16. */
static int32_t table_share(int32_t level)
{
    return level < 240 ? level % 16 * 15 : (level - 240) * 16;
}

static int32_t boost_at(const struct tcon_config *config, int32_t before_point,
                        int32_t wanted_point)
{
    return config->overdrive_levels[before_point][wanted_point] -
           (wanted_point < 16 ? 16 * wanted_point : 255);
}

/* Interpolates the 17x17 table. Each cell is split into two triangles along its diagonal, so that a
 * level that does not change is interpolated from diagonal points alone, and gets no overdrive. */
static uint8_t overdriven(const struct tcon_config *config, int32_t before, int32_t wanted)
{
    const int32_t from = before / 16;
    const int32_t to = wanted / 16;
    const int32_t from_share = table_share(before);
    const int32_t to_share = table_share(wanted);
    const bool upper = to_share > from_share;
    const int32_t near = boost_at(config, from, to);
    const int32_t side = boost_at(config, from + !upper, to + upper);
    const int32_t far = boost_at(config, from + 1, to + 1);
    const int32_t level = (240 * (wanted + near) + (side - near) * (upper ? to_share : from_share) +
                           (far - side) * (upper ? from_share : to_share) + 120) /
                          240;

    return (uint8_t)(level < 0 ? 0 : level > 255 ? 255 : level);
}

/* How far one frame can get from `before` towards `end`: the nearest wanted level for which the
 * table already sends its strongest drive. */
static uint8_t reach(const uint8_t levels[256], int32_t before, int32_t end)
{
    int32_t wanted = before;

    while (wanted != end && (wanted == before || levels[wanted] != end)) {
        wanted += end > before ? 1 : -1;
    }
    return (uint8_t)wanted;
}

struct overdrive *overdrive_init(const struct tcon_config *config, void *memory)
{
    struct overdrive *overdrive = memory;

    overdrive->row_bytes = source_lines(config);
    for (int32_t before = 0; before < 256; before++) {
        for (int32_t wanted = 0; wanted < 256; wanted++) {
            overdrive->levels[before][wanted] = overdriven(config, before, wanted);
        }
        overdrive->darkest[before] = reach(overdrive->levels[before], before, 0);
        overdrive->lightest[before] = reach(overdrive->levels[before], before, 255);
    }
    __builtin_memset(overdrive->reached, 0, frame_bytes(config));
    return overdrive;
}

void overdrive_note_black(struct overdrive *overdrive, uint32_t row)
{
    __builtin_memset(overdrive->reached + (size_t)row * overdrive->row_bytes, 0,
                     overdrive->row_bytes);
}

/* If a change is too large for one frame, the level that it reaches is stored instead of the one
 * wanted, so that the next frame is overdriven again. */
void overdrive_row(struct overdrive *overdrive, uint32_t row, uint8_t *levels)
{
    const uint8_t *end = levels + overdrive->row_bytes;

    for (uint8_t *reached = overdrive->reached + (size_t)row * overdrive->row_bytes; levels < end;
         reached++, levels++) {
        const uint8_t before = *reached;
        const uint8_t wanted = *levels;

        if (wanted != before) {
            const uint8_t limit =
                wanted > before ? overdrive->lightest[before] : overdrive->darkest[before];

            *levels = overdrive->levels[before][wanted];
            *reached = (wanted > before) == (wanted > limit) ? limit : wanted;
        }
    }
}
