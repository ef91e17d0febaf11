/* The input as a configuration image. Chance seldom gets past a CRC, so the input also serves as a
 * list of changes to a sound image, whose CRC is then put right. */
#include <zlib.h>

#include "fuzz.h"
#include "scenario/scenario.h"

#define HEADER_BYTES 16U
#define LENGTH_AT 8U
#define CRC_AT 12U
#define CHANGE_BYTES 3U /* a 16-bit place, and the byte to put there */

static void check_image(const uint8_t *image, size_t size)
{
    static struct tcon_config config;
    struct tcon_refusal refusal = tcon_config_decode(image, size, &config);
    g_assert_true((refusal.field == NULL) == (refusal.reason == NULL));
    g_assert_true(refusal.field || !tcon_config_check(&config).field);
}

static void check_with_right_crc(uint8_t *image, size_t size)
{
    guint32 word = 0;
    if (size >= HEADER_BYTES) {
        memcpy(&word, image + LENGTH_AT, sizeof word);
        size_t length = CLAMP(GUINT32_FROM_LE(word), HEADER_BYTES, size);
        word = GUINT32_TO_LE((guint32)crc32_z(0, image + HEADER_BYTES, length - HEADER_BYTES));
        memcpy(image + CRC_AT, &word, sizeof word);
    }
    check_image(image, size);
}

/* Also proves that this file's CRC is the firmware's. */
static const struct panel_job *sound_job(void)
{
    static struct panel_job *job;
    if (!job) {
        struct scenario *scenario = scenario_load(&(struct scenario_request){0}, NULL);
        job = scenario_make_job(scenario);
        check_with_right_crc(job->config, job->config_bytes);
        g_assert_null(tcon_config_decode(job->config, job->config_bytes, &scenario->config).field);
        scenario_free(scenario);
    }
    return job;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree uint8_t *copy = g_memdup2(data, size);
    check_image(data, size);
    check_with_right_crc(copy, size);

    const struct panel_job *job = sound_job();
    g_autofree uint8_t *changed = g_memdup2(job->config, job->config_bytes);
    for (size_t at = 0; at + CHANGE_BYTES <= size; at += CHANGE_BYTES) {
        changed[(data[at] | (size_t)data[at + 1] << 8) % job->config_bytes] = data[at + 2];
    }
    check_with_right_crc(changed, job->config_bytes);
    return 0;
}
