/* The whole bench: struct panel, which is opaque to its users. */
#ifndef PANEL_BOARD_BOARD_H
#define PANEL_BOARD_BOARD_H

#include "board/cpu_load.h"
#include "board/sequencer.h"
#include "board/video_dma.h"
#include "board/watchdog.h"

#define FULL_BRIGHTNESS_PERMILLE 1000U

struct panel {
    struct panel_setup setup;
    struct panel_host host;
    char *folder;
    struct panel_results results;
    struct monitor monitor;
    struct pictures pictures;
    struct source source;
    struct meter meter;
    struct array *array;
    struct module module;
    struct sequencer sequencer;
    struct video_dma video;
    struct cpu_load load;
    struct watchdog watchdog;
    struct job_file console;
    uint64_t console_bytes;

    uint32_t irq_status, irq_enable;
    uint64_t timer_ns, watchdog_ns;
    uint32_t timer_at_ns, timer_repeat_ns;
    bool interrupt_was_lost;
    uint32_t queue_result;
    uint32_t brightness_permille; /* takes effect at the next LEVELS_LOAD */
    uint32_t followed_pins;       /* the pin word when follow_pins last ran */
    uint32_t expect_address, expect_stride;
    uint64_t expect_from_ns;
    uint32_t window_at, window_size, pixel_at, output_at;
};

struct cpu_moment board_moment(const struct panel *panel);
void board_end(struct panel *panel, enum panel_outcome outcome, uint32_t detail);

#endif
