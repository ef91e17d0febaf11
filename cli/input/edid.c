/* The detailed timings of an EDID: its base block, and CTA-861, DisplayID and VTB extensions. */
#include <string.h>

#include "input/modes.h"

#define BLOCK_BYTES 128U
#define CHECKSUM_AT 127U
#define EXTENSION_COUNT_AT 126U
#define FIRST_DESCRIPTOR_AT 54U
#define DESCRIPTOR_BYTES 18U
#define TAG_CTA 0x02
#define TAG_VTB 0x10
#define TAG_DISPLAYID 0x70
#define CTA_DATA_AT 4U
#define CTA_EXTENDED 7U
#define CTA_BLOCK_COUNT 0x78 /* the HDMI Forum's EDID Extension Override Data Block */
#define VTB_DATA_AT 5U
#define DISPLAYID_DATA_AT 5U
#define DISPLAYID_TYPE_1 0x03
#define DISPLAYID_TYPE_7 0x22
#define DISPLAYID_TIMING_BYTES 20U

struct axis {
    uint32_t active, blank, front, sync;
};

struct collector {
    GArray *modes;
    unsigned line;
};

bool edid_has_header(const uint8_t *bytes, size_t size)
{
    return size >= 8 && memcmp(bytes, "\0\xff\xff\xff\xff\xff\xff\0", 8) == 0;
}

/* Some monitors let the sync pulse run past the blanking. Like Linux, keep the total. */
static void fit_in_blanking(struct axis *axis)
{
    axis->front = MIN(axis->front, axis->blank);
    axis->sync = MIN(axis->sync, axis->blank - axis->front);
}

static void add_mode(const struct collector *collector, const char *kind, double clock_hz,
                     struct axis h, struct axis v, bool interlaced, bool marked)
{
    fit_in_blanking(&h);
    fit_in_blanking(&v);
    struct video_mode mode = {
        .timing = {clock_hz, h.active, h.front, h.sync, h.blank - h.front - h.sync, v.active,
                   v.front, v.sync, v.blank - v.front - v.sync},
        .interlaced = interlaced,
        .preferred = marked,
        .line = collector->line,
    };
    g_strlcpy(mode.name, kind, sizeof mode.name);
    if (collector->modes->len < MODES_MAX) {
        g_array_append_val(collector->modes, mode);
    }
}

static uint32_t word_at(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8;
}

static uint32_t bits(uint8_t byte, unsigned lowest, unsigned count)
{
    return ((uint32_t)byte >> lowest) & ((1U << count) - 1);
}

static void add_descriptor(const struct collector *collector, const char *kind, const uint8_t *d)
{
    struct axis h = {d[2] | bits(d[4], 4, 4) << 8, d[3] | bits(d[4], 0, 4) << 8,
                     d[8] | bits(d[11], 6, 2) << 8, d[9] | bits(d[11], 4, 2) << 8};
    struct axis v = {d[5] | bits(d[7], 4, 4) << 8, d[6] | bits(d[7], 0, 4) << 8,
                     bits(d[10], 4, 4) | bits(d[11], 2, 2) << 4,
                     bits(d[10], 0, 4) | bits(d[11], 0, 2) << 4};
    bool interlaced = bits(d[17], 7, 1);
    bool filler = word_at(d) == 0x0101 && memcmp(d, d + 1, DESCRIPTOR_BYTES - 1) == 0;
    if (word_at(d) == 0 || filler || h.active == 0 || v.active == 0) {
        return;
    }
    if (interlaced) { /* the descriptor counts the lines of one field */
        v = (struct axis){2 * v.active, 2 * v.blank + 1, 2 * v.front, 2 * v.sync};
    }
    add_mode(collector, kind, word_at(d) * 1e4, h, v, interlaced, false);
}

static void add_descriptors(const struct collector *collector, const char *kind,
                            const uint8_t *block, size_t at)
{
    for (; at + DESCRIPTOR_BYTES <= CHECKSUM_AT; at += DESCRIPTOR_BYTES) {
        add_descriptor(collector, kind, block + at);
    }
}

/* DisplayID stores each number less one, and the sync polarity in the front porch's top bit. */
static struct axis displayid_axis(const uint8_t *bytes)
{
    return (struct axis){word_at(bytes) + 1, word_at(bytes + 2) + 1,
                         (word_at(bytes + 4) & 0x7fff) + 1, word_at(bytes + 6) + 1};
}

/* `revision` is the data block's. From revision 2 on, type VII uses the bit that marked the
 * preferred timing for YCbCr 4:2:0. */
static void add_displayid_timing(const struct collector *collector, const char *kind, bool type_7,
                                 uint8_t revision, const uint8_t *timing)
{
    double clock = (word_at(timing) | (uint32_t)timing[2] << 16) + 1;
    add_mode(collector, kind, clock * (type_7 ? 1e3 : 1e4), displayid_axis(timing + 4),
             displayid_axis(timing + 12), bits(timing[3], 4, 1),
             bits(timing[3], 7, 1) && (!type_7 || bits(revision, 0, 3) < 2));
}

static void add_displayid_timings(const struct collector *collector, const uint8_t *data)
{
    bool type_7 = data[0] == DISPLAYID_TYPE_7;
    size_t stride = DISPLAYID_TIMING_BYTES + (type_7 ? bits(data[1], 4, 3) : 0);
    for (size_t at = 0; at + stride <= data[2]; at += stride) {
        add_displayid_timing(collector, "DisplayID", type_7, data[1], data + 3 + at);
    }
}

static void add_displayid(const struct collector *collector, const uint8_t *block)
{
    size_t end = MIN(DISPLAYID_DATA_AT + block[2], CHECKSUM_AT);
    for (size_t at = DISPLAYID_DATA_AT; at + 3 <= end && at + 3 + block[at + 2] <= end;
         at += 3U + block[at + 2]) {
        if (block[at] == DISPLAYID_TYPE_1 || block[at] == DISPLAYID_TYPE_7) {
            add_displayid_timings(collector, block + at);
        }
    }
}

/* The length of the data block at `at`, if it has this extended tag and is whole; else 0. */
static size_t cta_data_bytes(const uint8_t *block, size_t at, uint8_t extended_tag)
{
    const size_t length = bits(block[at], 0, 5);
    const bool whole = at + length < MIN(block[2], CHECKSUM_AT);
    return whole && bits(block[at], 5, 3) == CTA_EXTENDED && block[at + 1] == extended_tag ? length
                                                                                           : 0;
}

static void add_cta_type_7(const struct collector *collector, const uint8_t *block)
{
    for (size_t at = CTA_DATA_AT; at < MIN(block[2], CHECKSUM_AT);
         at += 1 + bits(block[at], 0, 5)) {
        if (cta_data_bytes(block, at, DISPLAYID_TYPE_7) >= 2 + DISPLAYID_TIMING_BYTES) {
            add_displayid_timing(collector, "CTA-861 type VII", true, block[at + 2],
                                 block + at + 3);
        }
    }
}

static void add_vtb(const struct collector *collector, const uint8_t *block)
{
    const size_t end = MIN(VTB_DATA_AT + block[2] * DESCRIPTOR_BYTES, CHECKSUM_AT);
    for (size_t at = VTB_DATA_AT; at + DESCRIPTOR_BYTES <= end; at += DESCRIPTOR_BYTES) {
        add_descriptor(collector, "VTB", block + at);
    }
}

static bool is_cta(const uint8_t *block)
{
    return block[0] == TAG_CTA && block[2] >= CTA_DATA_AT;
}

/* The kinds that are listed last leave the numbers of the common ones alone. */
static void add_extensions(const struct collector *collector, const uint8_t *bytes, size_t blocks)
{
    const uint8_t *end = bytes + blocks * BLOCK_BYTES;
    for (const uint8_t *block = bytes + BLOCK_BYTES; block < end; block += BLOCK_BYTES) {
        if (is_cta(block)) {
            add_descriptors(collector, "CTA-861", block, block[2]);
        } else if (block[0] == TAG_DISPLAYID) {
            add_displayid(collector, block);
        }
    }
    for (const uint8_t *block = bytes + BLOCK_BYTES; block < end; block += BLOCK_BYTES) {
        if (is_cta(block)) {
            add_cta_type_7(collector, block);
        } else if (block[0] == TAG_VTB) {
            add_vtb(collector, block);
        }
    }
}

/* An HDMI 2.1 display tells old sources of one extension, and gives the true number in it. Many
 * tools save only the base block, so absent extensions are no error. */
static size_t count_blocks(const uint8_t *bytes, size_t size)
{
    const size_t present = size / BLOCK_BYTES;
    size_t extensions = bytes[EXTENSION_COUNT_AT];
    if (extensions > 0 && present > 1 && is_cta(bytes + BLOCK_BYTES) &&
        cta_data_bytes(bytes + BLOCK_BYTES, CTA_DATA_AT, CTA_BLOCK_COUNT) >= 2) {
        extensions = MAX(extensions, bytes[BLOCK_BYTES + CTA_DATA_AT + 2]);
    }
    return MIN(extensions + 1, present);
}

/* Of a file's first EDID, the base block's first timing is preferred; without one, the first that
 * DisplayID marks, else the first of all. `first` is where this EDID's modes start. */
static void settle_preference(GArray *modes, guint first, bool has_base_timing)
{
    guint chosen = 0;
    for (guint i = modes->len; i-- > first;) {
        struct video_mode *mode = &g_array_index(modes, struct video_mode, i);
        chosen = mode->preferred && !has_base_timing ? i : chosen;
        mode->preferred = false;
    }
    if (first == 0 && modes->len > 0) {
        g_array_index(modes, struct video_mode, chosen).preferred = true;
    }
}

static bool check_block(const uint8_t *block, size_t number, GError **error)
{
    uint8_t sum = 0;
    for (size_t i = 0; i < CHECKSUM_AT; i++) {
        sum = (uint8_t)(sum - block[i]);
    }
    return sum == block[CHECKSUM_AT] ||
           fail(error, STATUS_BAD_INPUT,
                "EDID block %zu has a bad checksum: it is 0x%02x, and its bytes call for 0x%02x; "
                "read the EDID from the display again",
                number, block[CHECKSUM_AT], sum);
}

bool edid_add_modes(const uint8_t *bytes, size_t size, unsigned line, GArray *modes, GError **error)
{
    if (size < BLOCK_BYTES) {
        return fail(error, STATUS_BAD_INPUT, "the EDID is cut short: %zu of at least %u bytes",
                    size, BLOCK_BYTES);
    }
    size_t blocks = count_blocks(bytes, size);
    for (size_t i = 0; i < blocks; i++) {
        if (!check_block(bytes + i * BLOCK_BYTES, i, error)) {
            return false;
        }
    }
    const struct collector collector = {modes, line};
    const guint first = modes->len;
    add_descriptors(&collector, "EDID", bytes, FIRST_DESCRIPTOR_AT);
    const bool has_base_timing = modes->len > first;
    add_extensions(&collector, bytes, blocks);
    settle_preference(modes, first, has_base_timing);
    return true;
}
