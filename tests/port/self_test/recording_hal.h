/* A port with no hardware: it makes up the inputs, and keeps a CRC of everything that tcon sends.
 */
#ifndef TESTS_PORT_SELF_TEST_RECORDING_HAL_H
#define TESTS_PORT_SELF_TEST_RECORDING_HAL_H

#include <tconsim/tcon_config.h>

struct hal {
    /* Set before the run. */
    const struct tcon_config *config;
    uint32_t now_ns;
    uint32_t stop_ns;
    bool loses_video; /* for a few frames */
    /* The record. */
    uint32_t crc;
    uint32_t lines, pictured_lines;
    /* The made-up board. */
    uint32_t pins;
    int32_t vcom_mv;
    struct hal_video video;
    bool linked, idle;
    uint32_t line_start_ns, frame, row, next_buffer;
};

/* Bytes of a busy picture that moves. */
uint8_t recording_hal_level(uint32_t frame, uint32_t row, uint32_t column);

#endif
