/* The parts of the table of keys, and the shorthand that their rows are written in. */
#ifndef CLI_SCENARIO_KEY_TABLE_H
#define CLI_SCENARIO_KEY_TABLE_H

#include "scenario/keys.h"
#include "scenario/parsers.h"
#include "scenario/scenario.h"

#define SETUP(member) .offset = offsetof(struct scenario, setup.member)
#define SHEET(member) .offset = offsetof(struct scenario, sheet.member), .is_shorthand = true
#define CONFIG(member) .offset = offsetof(struct scenario, config.member), .field = #member
#define SERVES(feature) .serves = FEATURE_##feature

#define WHOLE(low, high) .type = KEY_WHOLE, .least = (low), .most = (high)
#define REAL(kind, low, high) .type = KEY_REAL, .unit = UNIT_##kind, .least = (low), .most = (high)
#define SCALED(kind, factor, low, high)                                                            \
    .type = KEY_SCALED, .unit = UNIT_##kind, .scale = (factor), .least = (low), .most = (high)
#define MILLIVOLTS(low, high) SCALED(VOLT, 1e3, low, high)
#define NANOSECONDS(low, high) SCALED(SECOND, 1e9, low, high)
#define MICROSECONDS(low, high) SCALED(SECOND, 1e6, low, high)
#define PARASITIC REAL(FARAD, 0, 1e-9)
#define CHOICE(choices) .type = KEY_CHOICE, .words = (choices)
#define SWITCH CHOICE("off|on")
#define CUSTOM(parser, allowed) .type = KEY_CUSTOM, .parse = (parser), .words = (allowed)
#define FILE_OF(parser, allowed) CUSTOM(parser, allowed), .is_path = true

#define MAX_FRAMES 1000000
#define TIMINGS "an EDID or device-tree file, a modeline, or WIDTHxHEIGHT@HZ"

struct key_list {
    const struct key *keys;
    size_t count;
};

extern const struct key_list run_keys, glass_keys, driver_keys, firmware_keys, meter_keys;

#endif
