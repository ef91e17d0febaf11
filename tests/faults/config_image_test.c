#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#include <tconsim/tcon_config.h>

#define LENGTH_AT 8U
#define CRC_AT 12U
#define FIELD_COUNT_AT 16U
#define FIELDS_AT 20U

struct image {
    uint8_t bytes[16384];
    size_t length;
};

static struct image stored;
static struct tcon_config good, decoded;

static int read_stored(void **state)
{
    FILE *file = fopen(STORED_IMAGE, "rb");

    (void)state;
    if (!file) {
        return -1;
    }
    stored.length = fread(stored.bytes, 1, sizeof stored.bytes, file);
    return fclose(file) || tcon_config_decode(stored.bytes, stored.length, &good).field;
}

static struct image encoded(const struct tcon_config *config)
{
    struct image image = {0};

    image.length = tcon_config_encode(config, image.bytes, sizeof image.bytes);
    return image;
}

static void put_word(struct image *image, size_t offset, size_t word)
{
    for (size_t byte = 0; byte < 4; byte++) {
        image->bytes[offset + byte] = (uint8_t)(word >> 8 * byte);
    }
}

/* As another version of the firmware would have written it. */
static struct image with_fields(size_t count)
{
    struct image image = encoded(&good);
    const size_t tables_at = FIELDS_AT + 4 * (size_t)image.bytes[FIELD_COUNT_AT];
    uint32_t crc = UINT32_MAX;

    memmove(image.bytes + FIELDS_AT + 4 * count, image.bytes + tables_at, image.length - tables_at);
    image.length = image.length - tables_at + FIELDS_AT + 4 * count;
    put_word(&image, FIELD_COUNT_AT, count);
    for (size_t bit = 8 * FIELD_COUNT_AT; bit < 8 * image.length; bit++) {
        crc = crc >> 1 ^ ((crc ^ (uint32_t)image.bytes[bit / 8] >> bit % 8) & 1) * 0xedb88320U;
    }
    put_word(&image, LENGTH_AT, image.length);
    put_word(&image, CRC_AT, ~crc);
    return image;
}

static struct tcon_refusal decode(const struct image *image)
{
    return tcon_config_decode(image->bytes, image->length, &decoded);
}

static void stored_image_holds_what_its_scenario_says(void **state)
{
    (void)state;
    assert_int_equal(stored.bytes[4], 1);
    assert_int_equal(good.width, 12);
    assert_int_equal(good.height, 16);
    assert_int_equal(good.line_ns, 240000);
    assert_int_equal(good.vcom_mv, 4900);
    assert_int_equal(good.gate_dip_mv, -1);
    assert_int_equal(good.demux_order, TCON_ORDER_BALANCED);
    assert_int_equal(good.blanking, TCON_BLANKING_GUARDED);
    assert_int_equal(good.discharge_us, 5000);
    assert_int_equal(good.reference_mv[1][2], 1000);
}

static void tables_and_negative_values_survive(void **state)
{
    struct tcon_config config = good;

    (void)state;
    config.precharge_vm_mv = -1234;
    config.reference_mv[1][HAL_MAX_REFERENCES - 1] = -77;
    config.gamma[2][1][255] = 0xfedc;
    config.overdrive_levels[16][15] = 201;

    const struct image image = encoded(&config);

    assert_null(decode(&image).field);
    assert_memory_equal(&decoded, &config, offsetof(struct tcon_config, overdrive_levels));
    assert_int_equal(decoded.overdrive_levels[16][15], 201);
}

static void short_buffer_is_left_alone(void **state)
{
    struct image image = {0};
    const size_t length = tcon_config_encode(&good, NULL, 0);

    (void)state;
    assert_int_equal(tcon_config_encode(&good, image.bytes, length - 1), length);
    assert_memory_equal(image.bytes, image.bytes + 1, sizeof image.bytes - 1);
}

static void any_flipped_bit_or_cut_is_refused(void **state)
{
    struct image image = stored;

    (void)state;
    for (size_t bit = 0; bit < 8 * image.length; bit += bit < 8 * FIELDS_AT ? 1 : 29) {
        image.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        assert_non_null(decode(&image).reason);
        image.bytes[bit / 8] = stored.bytes[bit / 8];
    }
    while (image.length-- > 0) {
        assert_non_null(decode(&image).reason);
    }
}

static void unknown_fields_are_refused_and_missing_ones_are_zero(void **state)
{
#define COUNT_FIELD(name, least, most) +1
    const size_t count = encoded(&good).bytes[FIELD_COUNT_AT];
    const struct image same = with_fields(count);
    const struct image newer = with_fields(1 TCON_CONFIG_FIELDS(COUNT_FIELD));
    const struct image older = with_fields(stored.bytes[FIELD_COUNT_AT] - 1U);

    (void)state;
    assert_null(decode(&same).field);
    assert_non_null(strstr(decode(&newer).reason, "newer"));
    assert_string_equal(decode(&older).field, "discharge_us");
    assert_int_equal(decoded.discharge_us, 0);
    assert_int_equal(decoded.reference_mv[0][1], 2500);
}

/* The first release's firmware refuses any field beyond its own. */
static void later_fields_are_written_only_when_used(void **state)
{
    struct tcon_config dimmed = good;
    const struct image plain = encoded(&good);

    (void)state;
    assert_int_equal(plain.length, stored.length);
    assert_memory_equal(plain.bytes, stored.bytes, stored.length);
    dimmed.dimming_permille = 250;

    const struct image longer = encoded(&dimmed);

    assert_null(decode(&longer).field);
    assert_int_equal(decoded.dimming_permille, 250);
}

static void expect_refused(size_t offset, int32_t value, const char *field)
{
    struct tcon_config config = good;

    memcpy((char *)&config + offset, &value, sizeof value);

    const struct image image = encoded(&config);

    assert_non_null(decode(&image).field);
    assert_string_equal(decode(&image).field, field);
}

#define EXPECT_REFUSED(member, value, field)                                                       \
    expect_refused(offsetof(struct tcon_config, member), (int32_t)(value), #field);

static void every_field_has_limits(void **state)
{
    (void)state;
#define BOTH_ENDS(name, least, most)                                                               \
    EXPECT_REFUSED(name, (least)-1, name) EXPECT_REFUSED(name, (most) + 1, name)
    TCON_CONFIG_FIELDS(BOTH_ENDS)
}

static void combinations_that_cannot_work_are_refused(void **state)
{
    (void)state;
    EXPECT_REFUSED(bits, 7, bits)
    EXPECT_REFUSED(reference_count, 4, reference_count)
    EXPECT_REFUSED(reference_count, 129, reference_count)
    EXPECT_REFUSED(storage, TCON_STORAGE_COMMON, gate)
    EXPECT_REFUSED(gate, TCON_GATE_DIP_BEFORE, gate)
    EXPECT_REFUSED(cst_af, 0, gate_dip_mv)
    EXPECT_REFUSED(demux, 5, demux)
    EXPECT_REFUSED(demux, 1, demux_order)
    EXPECT_REFUSED(inversion_span, 3, demux_order)
    EXPECT_REFUSED(common_swing_mv, 2000, common_swing_mv)
    EXPECT_REFUSED(guard_ns, 30000, guard_ns)
    EXPECT_REFUSED(retrace_lines, 7000, line_ns)
    EXPECT_REFUSED(phase_swap_frames, 1, phase_swap_frames)
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stored_image_holds_what_its_scenario_says),
        cmocka_unit_test(tables_and_negative_values_survive),
        cmocka_unit_test(short_buffer_is_left_alone),
        cmocka_unit_test(any_flipped_bit_or_cut_is_refused),
        cmocka_unit_test(unknown_fields_are_refused_and_missing_ones_are_zero),
        cmocka_unit_test(later_fields_are_written_only_when_used),
        cmocka_unit_test(every_field_has_limits),
        cmocka_unit_test(combinations_that_cannot_work_are_refused),
    };

    return cmocka_run_group_tests(tests, read_stored, NULL);
}
