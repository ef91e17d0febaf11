#include "board/watchdog.h"

#include "video/source.h"

/* A register access costs the emulator far more host time than an instruction. Counting it as many
 * instructions lets a loop that polls a register be declared hung about as soon as any other
 * loop. */
#define INSTRUCTIONS_FOR_ACCESS 50U
#define PATIENCE_S 12.0 /* beyond every delay that a configuration can set */
#define START_FRAMES 128
#define STOP_FRAMES 4

/* Nothing tells whether a sleeping panel will wake. A CPU that sleeps too is cheap to wait for. One
 * that spins gets a few seconds of the host's time. */
#define USUAL_SLEEP_S 600.0
#define SLEEP_INSTRUCTIONS 3000000000U

void watchdog_init(struct watchdog *watchdog, const struct panel_setup *setup)
{
    const double frame_s = source_longest_frame_s(setup);

    *watchdog = (struct watchdog){
        .instruction_limit = setup->run.watchdog_instructions,
        .start_limit_ns = (uint64_t)(1e9 * (PATIENCE_S + START_FRAMES * frame_s)),
        .stop_limit_ns = (uint64_t)(1e9 * (PATIENCE_S + STOP_FRAMES * frame_s)),
        .longest_sleep_s = setup->run.longest_sleep_s,
    };
}

void watchdog_begin_sleep(struct watchdog *watchdog, struct cpu_moment now)
{
    watchdog->asleep = now;
}

static double sleep_limit_s(const struct watchdog *watchdog)
{
    return watchdog->longest_sleep_s > 0 ? watchdog->longest_sleep_s : USUAL_SLEEP_S;
}

bool watchdog_sleep_is_over(const struct watchdog *watchdog, struct cpu_moment now)
{
    const double slept_s = 1e-9 * (double)(now.time_ns - watchdog->asleep.time_ns);
    const bool has_spun_enough =
        watchdog->longest_sleep_s <= 0 &&
        now.instructions - watchdog->asleep.instructions >= SLEEP_INSTRUCTIONS;

    return slept_s >= sleep_limit_s(watchdog) || has_spun_enough;
}

static bool is_overdue_to_start(const struct watchdog *watchdog, uint64_t now_ns)
{
    const double sleep_s = watchdog->asleep.time_ns ? sleep_limit_s(watchdog) : 0;

    return now_ns >= watchdog->start_limit_ns + (uint64_t)(1e9 * sleep_s);
}

enum panel_outcome watchdog_check(struct watchdog *watchdog, struct cpu_moment now, bool started)
{
    if (watchdog->instruction_limit <= 0) {
        return PANEL_RUNNING;
    }
    if (watchdog->progressed) {
        watchdog->progressed = false;
        watchdog->instructions = now.instructions;
        watchdog->accesses = 0;
    }
    const uint64_t idle_work =
        now.instructions - watchdog->instructions + INSTRUCTIONS_FOR_ACCESS * watchdog->accesses;

    if ((double)idle_work >= watchdog->instruction_limit) {
        return PANEL_SPINNING;
    }
    if (!started && is_overdue_to_start(watchdog, now.time_ns)) {
        return PANEL_NOT_STARTED;
    }
    if (watchdog->stop_asked_ns &&
        now.time_ns - watchdog->stop_asked_ns >= watchdog->stop_limit_ns) {
        return PANEL_NOT_STOPPED;
    }
    return PANEL_RUNNING;
}
