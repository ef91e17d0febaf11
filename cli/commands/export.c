#include "commands/commands.h"
#include "commands/options.h"
#include "support/files.h"

#include <unistd.h>

#define BYTES_PER_LINE 12U
#define DEFAULT_NAME "tcon_config_image"

struct export_options {
    char *out, *format, *name, *job;
};

static bool is_identifier(const char *name)
{
    const char *allowed = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_";
    return *name && !g_ascii_isdigit(*name) && name[strspn(name, allowed)] == '\0';
}

static bool write_array(const struct panel_job *job, const struct export_options *options,
                        GError **error)
{
    const char *name = options->name ? options->name : DEFAULT_NAME;
    if (!is_identifier(name)) {
        return fail(error, STATUS_BAD_INPUT, "--name %s: it must be a C identifier", name);
    }
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text,
                    "/* A configuration image for tcon_load_config, from `tconsim export`. */\n"
                    "#include <stddef.h>\n#include <stdint.h>\n\nconst uint8_t %s[%u] = {",
                    name, job->config_bytes);
    for (uint32_t index = 0; index < job->config_bytes; index++) {
        g_string_append_printf(text, "%s0x%02x,", index % BYTES_PER_LINE ? " " : "\n    ",
                               job->config[index]);
    }
    g_string_append_printf(text, "\n};\nconst size_t %s_bytes = sizeof %s;\n", name, name);
    return file_replace(options->out, text->str, text->len, error);
}

static const char *choose_format(const struct export_options *options)
{
    if (options->format) {
        return options->format;
    }
    const char *out = options->out;
    return !out || g_str_has_suffix(out, ".c") || g_str_has_suffix(out, ".h") ? "c" : "binary";
}

static bool export(const struct scenario *scenario, const struct export_options *options,
                   GError **error)
{
    g_autofree struct panel_job *job = scenario_make_job(scenario);
    const char *format = choose_format(options);
    if (options->job) {
        return file_replace(options->job, job, sizeof *job, error);
    }
    if (g_str_equal(format, "c")) {
        return write_array(job, options, error);
    }
    if (!g_str_equal(format, "binary")) {
        return fail(error, STATUS_BAD_INPUT, "--format %s: the formats are binary and c", format);
    }
    if (!options->out && isatty(STDOUT_FILENO)) {
        return fail(error, STATUS_BAD_INPUT, "a binary image is not for a terminal: give --out");
    }
    return file_replace(options->out, job->config, job->config_bytes, error);
}

int command_export(int argc, char **argv)
{
    struct export_options options = {0};
    const GOptionEntry entries[] = {
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &options.out, "File to write (standard output)",
         "FILE"},
        {"format", 0, 0, G_OPTION_ARG_FILENAME, &options.format,
         "By default c for standard output and for a .c or .h file, else binary", "binary|c"},
        {"name", 0, 0, G_OPTION_ARG_FILENAME, &options.name,
         "Name of the C array (" DEFAULT_NAME ")", "NAME"},
        /* For the build, which gives QEMU's board its default panel this way. */
        {"job", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_FILENAME, &options.job, NULL, NULL},
        G_OPTION_ENTRY_NULL};
    const struct usage usage = {
        "[SCENARIO.ini]", "Writes the firmware's configuration for a board's flash.", entries};
    GError *error = NULL;
    struct scenario *scenario = options_load_scenario(argc, argv, &usage, &error);
    bool done = scenario && export(scenario, &options, &error);
    scenario_free(scenario);
    g_free(options.out);
    g_free(options.format);
    g_free(options.name);
    g_free(options.job);
    return done ? STATUS_OK : report_error(error);
}
