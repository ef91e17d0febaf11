/* The port for tcon-board's line sequencer and video DMA. */
#ifndef TCONSIM_HAL_SEQUENCER_H
#define TCONSIM_HAL_SEQUENCER_H

#include <tconsim/hal.h>
#include <tconsim/registers.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HAL_SEQUENCER_RECORDS 128U

/* The caller provides this, in RAM that the DMA can reach, and touches none of it. */
struct hal {
    void *bus;
    uint32_t records_taken;
    struct tcon_video_record records[HAL_SEQUENCER_RECORDS];
    struct tcon_line_descriptor line;
    struct tcon_load_descriptor loads[HAL_MAX_LOADS];
};

/* What `bus` points to where the port is compiled for a host: the registers behind calls. */
struct hal_host_bus {
    void *context;
    uint32_t (*read)(void *context, uint32_t offset);
    void (*write)(void *context, uint32_t offset, uint32_t value);
    void (*wait_for_interrupt)(void *context);
    /* The address under which the DMA reaches `memory`, which may be on the caller's stack. */
    uint32_t (*address)(void *context, const void *memory);
};

/* `bus` is the address of the registers. False: they are not those of a board that this port
 * knows. The port sleeps with interrupts masked, so it needs no handler. */
bool hal_sequencer_init(struct hal *hal, void *bus);

#ifdef __cplusplus
}
#endif

#endif
