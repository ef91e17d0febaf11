/* The configuration image: a header, the fields, then the tables. docs/firmware.md has the layout.
 */
#include <tconsim/tcon_config.h>

#define IMAGE_MAGIC 0x47464354U /* "TCFG" */
#define HEADER_BYTES 16U
#define FIRST_RELEASE_FIELDS 51U

static const uint16_t field_offsets[] = {
#define FIELD_OFFSET(name, least, most) offsetof(struct tcon_config, name),
    TCON_CONFIG_FIELDS(FIELD_OFFSET)
#undef FIELD_OFFSET
};

#define FIELD_COUNT (sizeof field_offsets / sizeof *field_offsets)
#define MEMBER_BYTES(name) sizeof(((struct tcon_config *)0)->name)
#define TABLE_BYTES                                                                                \
    (MEMBER_BYTES(reference_mv) + MEMBER_BYTES(gamma) + MEMBER_BYTES(overdrive_levels))

static size_t image_bytes_with(size_t field_count)
{
    return HEADER_BYTES + 4 + 4 * field_count + TABLE_BYTES;
}

static uint32_t crc32(const uint8_t *bytes, size_t count)
{
    uint32_t crc = UINT32_MAX;

    for (size_t at = 0; at < count; at++) {
        crc ^= bytes[at];
        for (unsigned bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320U : 0);
        }
    }
    return ~crc;
}

static uint32_t take(const uint8_t **cursor, unsigned bytes)
{
    uint32_t value = 0;

    for (unsigned byte = 0; byte < bytes; byte++) {
        value |= (uint32_t)(*cursor)[byte] << 8 * byte;
    }
    *cursor += bytes;
    return value;
}

static void put(uint8_t **cursor, uint32_t value, unsigned bytes)
{
    for (unsigned byte = 0; byte < bytes; byte++) {
        *(*cursor)++ = (uint8_t)(value >> 8 * byte);
    }
}

static void take_body(const uint8_t *cursor, uint32_t field_count, struct tcon_config *config)
{
    for (uint32_t field = 0; field < FIELD_COUNT; field++) {
        *(int32_t *)((char *)config + field_offsets[field]) =
            field < field_count ? (int32_t)take(&cursor, 4) : 0;
    }
    for (unsigned at = 0; at < 2 * HAL_MAX_REFERENCES; at++) {
        config->reference_mv[at / HAL_MAX_REFERENCES][at % HAL_MAX_REFERENCES] =
            (int16_t)take(&cursor, 2);
    }
    for (unsigned at = 0; at < 3 * 2 * 256; at++) {
        config->gamma[at / 512][at / 256 % 2][at % 256] = (uint16_t)take(&cursor, 2);
    }
    for (unsigned at = 0; at < MEMBER_BYTES(overdrive_levels); at++) {
        ((uint8_t *)config->overdrive_levels)[at] = *cursor++;
    }
}

static uint32_t field_of(const struct tcon_config *config, uint32_t field)
{
    return *(const uint32_t *)((const char *)config + field_offsets[field]);
}

/* Older firmware refuses fields that it does not know, so later ones are left out while unused. */
static uint32_t used_fields(const struct tcon_config *config)
{
    uint32_t count = FIELD_COUNT;

    while (count > FIRST_RELEASE_FIELDS && field_of(config, count - 1) == 0) {
        count--;
    }
    return count;
}

static void put_body(uint8_t *cursor, uint32_t field_count, const struct tcon_config *config)
{
    put(&cursor, field_count, 4);
    for (uint32_t field = 0; field < field_count; field++) {
        put(&cursor, field_of(config, field), 4);
    }
    for (unsigned at = 0; at < 2 * HAL_MAX_REFERENCES; at++) {
        put(&cursor,
            (uint16_t)config->reference_mv[at / HAL_MAX_REFERENCES][at % HAL_MAX_REFERENCES], 2);
    }
    for (unsigned at = 0; at < 3 * 2 * 256; at++) {
        put(&cursor, config->gamma[at / 512][at / 256 % 2][at % 256], 2);
    }
    for (unsigned at = 0; at < MEMBER_BYTES(overdrive_levels); at++) {
        *cursor++ = ((const uint8_t *)config->overdrive_levels)[at];
    }
}

static struct tcon_refusal refuse(const char *reason)
{
    return (struct tcon_refusal){"image", reason};
}

struct tcon_refusal tcon_config_decode(const void *image, size_t image_bytes,
                                       struct tcon_config *config)
{
    const uint8_t *cursor = image;

    if (image_bytes < HEADER_BYTES || take(&cursor, 4) != IMAGE_MAGIC) {
        return refuse("it is missing, or is not a configuration");
    }
    const uint32_t version = take(&cursor, 4);
    const uint32_t length = take(&cursor, 4);
    const uint32_t crc = take(&cursor, 4);

    if (version > TCON_CONFIG_VERSION) {
        return refuse("its version is newer than this firmware");
    }
    if (version == 0 || length < image_bytes_with(0) || length > image_bytes) {
        return refuse("it is damaged: its header is wrong, or it is cut short");
    }
    if (crc != crc32(cursor, length - HEADER_BYTES)) {
        return refuse("it is damaged: its CRC does not match");
    }
    const uint32_t field_count = take(&cursor, 4);

    if (field_count > FIELD_COUNT) {
        return refuse("it has settings that are newer than this firmware");
    }
    if (length != image_bytes_with(field_count)) {
        return refuse("it is damaged: its length does not match its contents");
    }
    take_body(cursor, field_count, config);
    return tcon_config_check(config);
}

size_t tcon_config_encode(const struct tcon_config *config, void *image, size_t capacity)
{
    const uint32_t field_count = used_fields(config);
    const size_t length = image_bytes_with(field_count);
    uint8_t *cursor = image;

    if (length <= capacity) {
        uint8_t *body = cursor + HEADER_BYTES;

        put_body(body, field_count, config);
        put(&cursor, IMAGE_MAGIC, 4);
        put(&cursor, TCON_CONFIG_VERSION, 4);
        put(&cursor, (uint32_t)length, 4);
        put(&cursor, crc32(body, length - HEADER_BYTES), 4);
    }
    return length;
}
