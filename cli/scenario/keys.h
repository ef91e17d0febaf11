/* One row of the table of scenario keys, which drives parsing, checking, help, docs and the
 * settings dump. */
#ifndef CLI_SCENARIO_KEYS_H
#define CLI_SCENARIO_KEYS_H

#include "input/input.h"
#include "scenario/features.h"

/* The keys that may give the panel its size, as settings_refuse takes them. */
#define TIMING_KEYS "video.modeline video.timing"

struct scenario;
struct setting;

enum key_type {
    KEY_WHOLE,  /* a whole number, into 32 bits */
    KEY_REAL,   /* a quantity, into a double */
    KEY_SCALED, /* a quantity times `scale`, rounded into 32 bits */
    KEY_CHOICE, /* one of `words`, whose position goes into 32 bits */
    KEY_CUSTOM, /* read by `parse`; `words` says what is allowed */
};

/* The message says what is wrong with the value: the caller adds where it was set. */
typedef bool key_parser(struct scenario *scenario, const struct setting *setting, GError **error);

struct key {
    const char *name;  /* section.key */
    const char *usual; /* NULL: none, or every preset gives one */
    const char *help;
    enum key_type type;
    enum unit unit;
    size_t offset; /* in struct scenario */
    double least, most, scale;
    const char *words;
    key_parser *parse;
    enum feature_id serves; /* while that is idle, the key has no effect */
    bool is_path;
    bool is_shorthand;   /* it does nothing but give other keys their values */
    const char *special; /* a word that is allowed too, and leaves the value to be worked out */
    const char *rival;   /* a key that this one replaces */
    const char *follows; /* a key whose later setting puts this one back to its usual value */
    const char *field;   /* its name in struct tcon_config */
    const char *alias;   /* a second name, as data sheets have it */
};

char *key_section(const struct key *key);
const char *key_short_name(const struct key *key);

/* Its help, with what it needs in order to have an effect. */
char *key_help(const struct key *key);

/* What the key allows, in words. */
char *key_allowed(const struct key *key);

/* Voltages resolve to a millivolt, and times to a nanosecond. */
double key_resolve(double value, enum unit unit);

/* Whether two texts spell the same value, as 1us and 1000ns do. */
bool key_values_equal(const struct key *key, const char *text, const char *other);

/* Checks the setting's value and stores it. */
bool key_apply(const struct key *key, const struct setting *setting, struct scenario *scenario,
               GError **error);

#endif
