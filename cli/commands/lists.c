/* The commands that list what a scenario may name. */
#include <stdio.h>
#include <tconsim/panel_patterns.h>

#include "commands/commands.h"
#include "commands/options.h"
#include "results/wires.h"
#include "scenario/all_keys.h"
#include "scenario/parts.h"

static void print_summary(const struct preset *preset)
{
    const char *description = preset->text + strspn(preset->text, "; ");
    printf("%-18s %.*s%s\n", preset->name, (int)strcspn(description, "\n"), description,
           g_str_equal(preset->name, DEFAULT_PRESET) ? " (the default)" : "");
}

static bool print_presets(const char *name, GError **error)
{
    if (name) {
        const struct preset *preset = preset_find(name, error);
        return preset && fputs(preset->text, stdout) >= 0;
    }
    for (size_t index = 0; preset_at(index); index++) {
        print_summary(preset_at(index));
    }
    return true;
}

static bool print_parts(const char *name, GError **error)
{
    if (name) {
        return part_find(name) ? fputs(part_find(name)->text, stdout) >= 0
                               : fail(error, STATUS_BAD_INPUT,
                                      "there is no part %s; `tconsim parts` lists them", name);
    }
    for (size_t index = 0; part_at(index); index++) {
        print_summary(part_at(index));
    }
    return true;
}

static int list_or_print(int argc, char **argv, const char *summary,
                         bool (*print)(const char *name, GError **error))
{
    const struct usage usage = {"[NAME]", summary, NULL};
    g_autofree char *name = NULL;
    GError *error = NULL;
    if (options_parse(argc, argv, &usage, &name, &error)) {
        print(name, &error);
    }
    return error ? report_error(error) : STATUS_OK;
}

int command_presets(int argc, char **argv)
{
    return list_or_print(argc, argv, "Lists the built-in panels, or prints one.", print_presets);
}

int command_parts(int argc, char **argv)
{
    return list_or_print(argc, argv, "Lists the built-in driver ICs, or prints one to copy.",
                         print_parts);
}

static void print_pattern(const struct panel_pattern_info *info)
{
    const struct panel_pattern_argument *arguments = info->arguments;
    g_autoptr(GString) details = g_string_new(NULL);
    fputs(info->name, stdout);
    for (unsigned index = 0; index < PANEL_PATTERN_ARGUMENTS && arguments[index].name; index++) {
        g_autofree char *name = g_ascii_strup(arguments[index].name, -1);
        printf(":%s", name);
        g_string_append_printf(details, "    %s: %u to %u, by default %u\n", name,
                               arguments[index].least, arguments[index].most,
                               arguments[index].usual);
    }
    printf("\n    %s\n%s", info->purpose, details->str);
}

int command_patterns(int argc, char **argv)
{
    const struct usage usage = {NULL, "Lists the values of video.pattern.", NULL};
    GError *error = NULL;
    if (!options_parse(argc, argv, &usage, NULL, &error)) {
        return report_error(error);
    }
    for (uint32_t kind = 0; panel_pattern_info(kind); kind++) {
        print_pattern(panel_pattern_info(kind));
    }
    return STATUS_OK;
}

static void print_key(const struct key *key)
{
    g_autofree char *allowed = key_allowed(key);
    g_autofree char *help = key_help(key);
    printf("%s%s%s\n    %s\n    allowed: %s\n", key->name, key->usual ? " = " : "",
           key->usual ? key->usual : "", help, allowed);
    if (key->alias) {
        printf("    also called %s\n", key->alias);
    }
}

static void print_key_as_markdown(const struct key *key, const struct key *before)
{
    g_autofree char *section = key_section(key);
    g_autofree char *section_before = before ? key_section(before) : NULL;
    g_autofree char *allowed = key_allowed(key);
    g_autofree char *help = key_help(key);
    const char *tick = key->usual ? "`" : "";
    if (g_strcmp0(section, section_before) != 0) {
        printf("\n### [%s]\n\n| Key | Default | Allowed | Meaning |\n|---|---|---|---|\n", section);
    }
    printf("| `%s%s%s` | %s%s%s | %s | %s |\n", key_short_name(key), key->alias ? "`, `" : "",
           key->alias ? strchr(key->alias, '.') + 1 : "", tick, key->usual ? key->usual : "", tick,
           allowed, help);
}

/* A pin's word, such as CKV, finds the keys that mention that pin under any of its words. */
static bool key_fits(const struct key *key, const char *word)
{
    const struct wire_words *pin = wire_words_find(word);
    if (!pin) {
        return strcasestr(key->name, word) || (key->alias && strcasestr(key->alias, word));
    }
    g_autofree char *choices = g_strdelimit(g_strdup(pin->words), " ", '|');
    g_autofree char *pattern = g_strdup_printf("\\b(%s)\\b", choices);
    return g_regex_match_simple(pattern, key->help, 0, 0) ||
           (strlen(word) > 2 && strcasestr(key->name, word));
}

static bool print_pins(const char *word)
{
    const bool all = *word && g_ascii_strcasecmp(word, "pins") == 0;
    bool any = false;
    for (size_t index = 0; wire_words_at(index); index++) {
        const struct wire_words *pin = wire_words_at(index);
        if (all || pin == wire_words_find(word)) {
            g_autofree char *name = g_ascii_strdown(pin->name, -1);
            printf("pins.%s\n    In a pin map for `tconsim replay`\n    also called %s\n", name,
                   pin->words);
            any = true;
        }
    }
    return any;
}

static bool print_keys(const char *word, bool markdown, GError **error)
{
    const struct key *before = NULL;
    for (size_t index = 0; key_at(index); index++) {
        const struct key *key = key_at(index);
        if (!key_fits(key, word)) {
            continue;
        }
        if (markdown) {
            print_key_as_markdown(key, before);
        } else {
            print_key(key);
        }
        before = key;
    }
    bool limits = !markdown && strcasestr("expect.max_METRIC, expect.min_METRIC", word);
    if (limits) {
        puts("expect.max_METRIC, expect.min_METRIC\n    Limit on any number in metrics.json");
    }
    const bool pins = !markdown && print_pins(word);
    return before || limits || pins ||
           fail(error, STATUS_BAD_INPUT, "no key has %s in its name", word);
}

int command_keys(int argc, char **argv)
{
    gboolean markdown = false;
    const GOptionEntry entries[] = {
        {"markdown", 0, 0, G_OPTION_ARG_NONE, &markdown, "Prints them as Markdown tables", NULL},
        G_OPTION_ENTRY_NULL};
    const struct usage usage = {
        "[WORD]",
        "Lists the scenario keys, with defaults; or those with a word in their name, or that\n"
        "concern a pin such as STV.",
        entries};
    g_autofree char *word = NULL;
    GError *error = NULL;
    if (options_parse(argc, argv, &usage, &word, &error)) {
        print_keys(word ? word : "", markdown, &error);
    }
    return error ? report_error(error) : STATUS_OK;
}
