#include "commands/options.h"

#include "scenario/data_sheet.h"
#include "scenario/named_files.h"

static bool parse_with(int argc, char **argv, const struct usage *usage, const GOptionEntry *more,
                       char **file, char **operand, GError **error)
{
    g_auto(GStrv) operands = NULL;
    const GOptionEntry remaining[] = {
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &operands, NULL, usage->operands},
        G_OPTION_ENTRY_NULL};
    const GOptionEntry *const lists[] = {more, usage->options, remaining};
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autofree char *program = g_strconcat("tconsim ", argv[0], NULL);
    g_set_prgname(program);
    g_option_context_set_summary(context, usage->summary);
    for (size_t index = 0; index < G_N_ELEMENTS(lists); index++) {
        if (lists[index]) {
            g_option_context_add_main_entries(context, lists[index], NULL);
        }
    }
    g_autoptr(GError) cause = NULL;
    if (!g_option_context_parse(context, &argc, &argv, &cause)) {
        return fail(error, STATUS_BAD_INPUT, "%s; see `%s --help`", cause->message, program);
    }
    if (file && !operands) {
        return fail(error, STATUS_BAD_INPUT, "give %s; see `%s --help`", usage->operands, program);
    }
    char **rest = file ? operands + 1 : operands;
    const char *extra = rest && *rest ? rest[operand ? 1 : 0] : NULL;
    if (extra) {
        return fail(error, STATUS_BAD_INPUT, "%s is one argument too many; see `%s --help`", extra,
                    program);
    }
    if (file) {
        *file = g_strdup(operands[0]);
    }
    if (operand && rest) {
        *operand = g_strdup(rest[0]);
    }
    return true;
}

bool options_parse(int argc, char **argv, const struct usage *usage, char **operand, GError **error)
{
    return parse_with(argc, argv, usage, NULL, NULL, operand, error);
}

typedef struct scenario *loader(const struct scenario_request *request, GError **error);

/* GLib reads option values as file names, because it would convert a string's bytes by the
 * locale. */
static struct scenario *load(int argc, char **argv, const struct usage *usage, char **file,
                             loader *load_scenario, GError **error)
{
    struct scenario_request request = {0};
    const GOptionEntry options[] = {{"preset", 0, 0, G_OPTION_ARG_FILENAME, &request.preset,
                                     "Panel to start from; `tconsim presets` lists them", "NAME"},
                                    {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &request.assignments,
                                     "Sets one key, after the scenario; `tconsim keys` lists them",
                                     "SECTION.KEY=VALUE"},
                                    G_OPTION_ENTRY_NULL};
    struct scenario *scenario = parse_with(argc, argv, usage, options, file, &request.file, error)
                                    ? load_scenario(&request, error)
                                    : NULL;
    scenario_request_clear(&request);
    if (scenario) {
        named_files_guard(scenario->settings);
    }
    return scenario;
}

struct scenario *options_load_quietly(int argc, char **argv, const struct usage *usage,
                                      GError **error)
{
    return load(argc, argv, usage, NULL, scenario_load, error);
}

static struct scenario *told(struct scenario *scenario)
{
    if (scenario) {
        data_sheet_tell(scenario);
    }
    return scenario;
}

struct scenario *options_load_capture_and_scenario(int argc, char **argv, const struct usage *usage,
                                                   char **capture, GError **error)
{
    return told(load(argc, argv, usage, capture, scenario_load_for_capture, error));
}

struct scenario *options_load_scenario(int argc, char **argv, const struct usage *usage,
                                       GError **error)
{
    return told(load(argc, argv, usage, NULL, scenario_load, error));
}

struct scenario *options_load_scenario_for_run(int argc, char **argv, const struct usage *usage,
                                               GError **error)
{
    return told(load(argc, argv, usage, NULL, scenario_load_for_run, error));
}
