#include "board/watchdog.h"

#include "video/source.h"

/* A register access costs the emulator far more host time than an instruction. Counting it as many
 * instructions lets a loop that polls a register be declared hung about as soon as any other
 * loop. */
#define INSTRUCTIONS_FOR_ACCESS 50U
#define PATIENCE_S 12.0 /* beyond every delay that a configuration can set */
#define START_FRAMES 128
#define STOP_FRAMES 4

void watchdog_init(struct watchdog *watchdog, const struct panel_setup *setup)
{
    const double frame_s = source_longest_frame_s(setup);

    *watchdog = (struct watchdog){
        .instruction_limit = setup->run.watchdog_instructions,
        .start_limit_ns = (uint64_t)(1e9 * (PATIENCE_S + START_FRAMES * frame_s)),
        .stop_limit_ns = (uint64_t)(1e9 * (PATIENCE_S + STOP_FRAMES * frame_s)),
    };
}

void watchdog_allow_sleep(struct watchdog *watchdog)
{
    watchdog->start_limit_ns += watchdog->allows_sleep ? 0 : SOURCE_LONGEST_SLEEP_NS;
    watchdog->allows_sleep = true;
}

enum panel_outcome watchdog_check(struct watchdog *watchdog, uint64_t now_ns, uint64_t instructions,
                                  bool started)
{
    if (watchdog->instruction_limit <= 0) {
        return PANEL_RUNNING;
    }
    if (watchdog->progressed) {
        watchdog->progressed = false;
        watchdog->instructions = instructions;
        watchdog->accesses = 0;
    }
    const uint64_t idle_work =
        instructions - watchdog->instructions + INSTRUCTIONS_FOR_ACCESS * watchdog->accesses;

    if ((double)idle_work >= watchdog->instruction_limit) {
        return PANEL_SPINNING;
    }
    if (!started && now_ns >= watchdog->start_limit_ns) {
        return PANEL_NOT_STARTED;
    }
    if (watchdog->stop_asked_ns && now_ns - watchdog->stop_asked_ns >= watchdog->stop_limit_ns) {
        return PANEL_NOT_STOPPED;
    }
    return PANEL_RUNNING;
}
