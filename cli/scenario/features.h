/* The things that keys serve, and whether each was at work in a run. A setting has an effect only
 * through its feature, so this one table tells which settings had none. */
#ifndef CLI_SCENARIO_FEATURES_H
#define CLI_SCENARIO_FEATURES_H

#include <stdbool.h>

struct panel_results;
struct scenario;

enum feature_id {
    FEATURE_ALWAYS,
    FEATURE_FULL_MODEL,
    FEATURE_REVERSE_LEAK,
    FEATURE_RETENTION,
    FEATURE_DEVIATION,
    FEATURE_SWINGING_COMMON,
    FEATURE_DEMUX,
    FEATURE_REFERENCES,
    FEATURE_TIMING_FILE,
    FEATURE_COMPARISON,
    FEATURE_JUDGED_FRAMES,
    FEATURE_FIRMWARE,
    FEATURE_EMULATED_CPU,
    FEATURE_SLEEP,
    FEATURE_LINK,
    FEATURE_LIGHT_SENSOR,
    FEATURE_TRIM,
    FEATURE_CONFIG, /* a replay reads it too, for the analog levels and the meter's cycle */
    FEATURE_OSCILLATOR,
    FEATURE_GATE_DIP,
    FEATURE_DITHER,
    FEATURE_PHASE_SWAP,
    FEATURE_ALTERNATING_ORDER,
    FEATURE_SOURCE_OFFSET,
    FEATURE_CONTROLLER, /* the configuration, as only a firmware reads it */
    FEATURE_CORRECTION,
    FEATURE_OVERDRIVE,
    FEATURE_PRECHARGE,
    FEATURE_PRECHARGE_VM,
    FEATURE_DRIVEN_RETRACE,
    FEATURE_MASKED_RETRACE,
    FEATURE_VIDEO_INPUT,
    FEATURE_FALLBACK,
    FEATURE_FAULTS,
    FEATURE_LINK_FAULTS,
    FEATURE_VIDEO_LOST,
    FEATURE_VIDEO_CHANGED,
    FEATURE_INTERRUPT_LOST,
    FEATURE_RAIL_FAILURE,
    FEATURE_RAIL_DROP,
    FEATURE_COUNT
};

/* Before a run, `engine` and `results` are NULL. What they would decide counts as at work. */
struct run_facts {
    const struct scenario *scenario;
    const char *engine;
    const struct panel_results *results;
};

/* Why the feature was idle, in words that follow "has no effect"; NULL if it was at work.
 * `is_fault` tells whether that means that an injected fault never happened. */
char *feature_why_idle(enum feature_id id, const struct run_facts *run, bool *is_fault);

/* What the feature needs, in a few words for a key's help; NULL if that goes without saying. */
const char *feature_label(enum feature_id id);

#endif
