#include "commands/options.h"

static bool parse_with(int argc, char **argv, const struct usage *usage, const GOptionEntry *more,
                       char **operand, GError **error)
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
    const char *extra = operands ? operands[operand ? 1 : 0] : NULL;
    if (extra) {
        return fail(error, STATUS_BAD_INPUT, "%s is one argument too many; see `%s --help`", extra,
                    program);
    }
    if (operand && operands) {
        *operand = g_strdup(operands[0]);
    }
    return true;
}

bool options_parse(int argc, char **argv, const struct usage *usage, char **operand, GError **error)
{
    return parse_with(argc, argv, usage, NULL, operand, error);
}

/* Values are taken as file names are, so that no locale changes their bytes. */
struct scenario *options_load_scenario(int argc, char **argv, const struct usage *usage,
                                       GError **error)
{
    struct scenario_request request = {0};
    const GOptionEntry options[] = {{"preset", 0, 0, G_OPTION_ARG_FILENAME, &request.preset,
                                     "Panel to start from; `tconsim presets` lists them", "NAME"},
                                    {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &request.assignments,
                                     "Sets one key, after the scenario; `tconsim keys` lists them",
                                     "SECTION.KEY=VALUE"},
                                    G_OPTION_ENTRY_NULL};
    struct scenario *scenario = parse_with(argc, argv, usage, options, &request.file, error)
                                    ? scenario_load(&request, error)
                                    : NULL;
    scenario_request_clear(&request);
    return scenario;
}
