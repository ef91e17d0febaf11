/* A scenario as text: the value in force for each key, and where it was set. */
#ifndef CLI_SCENARIO_SETTINGS_H
#define CLI_SCENARIO_SETTINGS_H

#include "scenario/keys.h"

#define EXPECT_PREFIX "expect."

struct setting {
    char *name;            /* section.key */
    const struct key *key; /* NULL for an expectation */
    char *text;
    char *origin;   /* such as `a.ini:12` */
    char *folder;   /* that a relative path starts from; NULL for the current one */
    unsigned layer; /* higher is later; 0 for a key's usual value */
    char *basis;    /* how it was worked out from other keys; NULL if it was given */
    bool is_guess;  /* that rests on assumed figures */
    bool is_spent;  /* the values that follow from it have been worked out */
};

struct settings {
    GPtrArray *list; /* of struct setting */
    unsigned layers;
};

struct settings *settings_new_empty(void);

/* The names, texts and layers as they are now. */
struct settings *settings_snapshot(const struct settings *settings);
void settings_free(struct settings *settings);

/* Replaces the setting of that name, if there is one. `key` is NULL for an expectation. */
struct setting *settings_store(struct settings *settings, const char *name, const struct key *key,
                               const char *text, const char *origin);

/* The key was given together with `other`, or after it. */
bool settings_overrules(const struct settings *settings, const char *name, const char *other);

/* Replaces a value by one that follows from the key `source`, as if set along with it. */
struct setting *settings_derive(struct settings *settings, const char *name, const char *text,
                                const char *source, const char *basis);

/* Notes that what follows from the key's present setting has been worked out. */
void settings_spend(struct settings *settings, const char *name);

/* NULL if the key has no value. */
const struct setting *settings_find(const struct settings *settings, const char *name);

/* The key holds its special word, such as `auto`. */
bool setting_is_special(const struct setting *setting);
bool settings_is_special(const struct settings *settings, const char *name);

/* The value as an absolute path. */
char *setting_path(const struct setting *setting);

/* Fails as bad input, naming whichever of `names`, parted by spaces, was set last, and where. */
bool settings_refuse(const struct settings *settings, const char *names, GError **error,
                     const char *format, ...) G_GNUC_PRINTF(4, 5);

#endif
