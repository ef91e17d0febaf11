/* Runs tcon, then checks through the meter's registers that the glass showed four gray bars. */
#undef NDEBUG
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include <tconsim/board.h>
#include <tconsim/tcon.h>

#define BARS 4U
#define TOLERANCE_LEVELS 8
#define MAX_ERROR_PPM 30000U

enum tcon_status run_and_check(struct hal *hal, const struct tcon_config *config,
                               const struct tcon_resources *resources) __asm__("__wrap_tcon_run");
enum tcon_status run(struct hal *hal, const struct tcon_config *config,
                     const struct tcon_resources *resources) __asm__("__real_tcon_run");

static void check_picture(uint32_t width, uint32_t height)
{
    uint8_t *picture = board_memory(3 * width * height);

    board_write(TCON_REG_METER_COPY_TO, (uintptr_t)picture);
    for (uint32_t i = 0; i < width * height; i++) {
        const uint8_t *pixel = &picture[3 * i];
        int level = 60 + 50 * (int)(i % width * BARS / width);

        board_write(TCON_REG_METER_PIXEL_AT, i / width << 16 | i % width);
        uint32_t read_alone = board_read(TCON_REG_METER_PIXEL);
        assert(read_alone == (uint32_t)(pixel[0] << 16 | pixel[1] << 8 | pixel[2]));
        assert(abs(pixel[1] - level) <= TOLERANCE_LEVELS);
    }
}

enum tcon_status run_and_check(struct hal *hal, const struct tcon_config *config,
                               const struct tcon_resources *resources)
{
    enum tcon_status status = run(hal, config, resources);
    uint32_t size = board_read(TCON_REG_METER_SIZE);
    uint32_t error_ppm = board_read(TCON_REG_METER_ERROR_RMS_PPM);

    printf("meter: %lu frames, error %lu ppm, crc %lu\n",
           (unsigned long)board_read(TCON_REG_METER_FRAMES), (unsigned long)error_ppm,
           (unsigned long)board_read(TCON_REG_METER_CRC));
    assert(error_ppm < MAX_ERROR_PPM);
    check_picture(size & 0xffff, size >> 16);
    return status;
}
