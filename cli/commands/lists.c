/* The commands that list what a scenario may name. */
#include <stdio.h>
#include <tconsim/panel_patterns.h>

#include "commands/commands.h"
#include "commands/options.h"
#include "scenario/presets.h"

static bool print_presets(const char *name, GError **error)
{
    if (name) {
        const struct preset *preset = preset_find(name, error);
        return preset && fputs(preset->text, stdout) >= 0;
    }
    for (size_t index = 0; preset_at(index); index++) {
        const struct preset *preset = preset_at(index);
        const char *description = preset->text + strspn(preset->text, "; ");
        printf("%-18s %.*s%s\n", preset->name, (int)strcspn(description, "\n"), description,
               g_str_equal(preset->name, DEFAULT_PRESET) ? " (the default)" : "");
    }
    return true;
}

int command_presets(int argc, char **argv)
{
    const struct usage usage = {"[NAME]", "Lists the built-in panels, or prints one.", NULL};
    g_autofree char *name = NULL;
    GError *error = NULL;
    if (options_parse(argc, argv, &usage, &name, &error)) {
        print_presets(name, &error);
    }
    return error ? report_error(error) : STATUS_OK;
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
    printf("%s%s%s\n    %s\n    allowed: %s\n", key->name, key->usual ? " = " : "",
           key->usual ? key->usual : "", key->help, allowed);
}

static void print_key_as_markdown(const struct key *key, const struct key *before)
{
    g_autofree char *section = key_section(key);
    g_autofree char *section_before = before ? key_section(before) : NULL;
    g_autofree char *allowed = key_allowed(key);
    const char *tick = key->usual ? "`" : "";
    if (g_strcmp0(section, section_before) != 0) {
        printf("\n### [%s]\n\n| Key | Default | Allowed | Meaning |\n|---|---|---|---|\n", section);
    }
    printf("| `%s` | %s%s%s | %s | %s |\n", key_short_name(key), tick, key->usual ? key->usual : "",
           tick, allowed, key->help);
}

static bool print_keys(const char *word, bool markdown, GError **error)
{
    const struct key *before = NULL;
    for (size_t index = 0; key_at(index); index++) {
        const struct key *key = key_at(index);
        if (!strcasestr(key->name, word)) {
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
    return before || limits || fail(error, STATUS_BAD_INPUT, "no key has %s in its name", word);
}

int command_keys(int argc, char **argv)
{
    gboolean markdown = false;
    const GOptionEntry entries[] = {
        {"markdown", 0, 0, G_OPTION_ARG_NONE, &markdown, "Prints them as Markdown tables", NULL},
        G_OPTION_ENTRY_NULL};
    const struct usage usage = {
        "[WORD]", "Lists the scenario keys, or those with a word in their name, with defaults.",
        entries};
    g_autofree char *word = NULL;
    GError *error = NULL;
    if (options_parse(argc, argv, &usage, &word, &error)) {
        print_keys(word ? word : "", markdown, &error);
    }
    return error ? report_error(error) : STATUS_OK;
}
