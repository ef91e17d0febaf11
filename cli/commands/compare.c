#include "commands/commands.h"
#include "commands/options.h"
#include "compare/picture.h"
#include "compare/runs.h"
#include "results/error_map.h"

#define DEFAULT_OUT "tconsim-compare"
#define DEFAULT_TOLERANCE 1
#define MAX_TOLERANCE 255

#define SUMMARY                                                                                    \
    "Compares two runs' folders: settings, metrics and pictures. If A or B is a saved picture,\n"  \
    "or --tolerance is given, it is a check: the status is 1 if the pictures differ, or if the\n"  \
    "saved one is missing."

struct compare_options {
    GStrv operands;
    char *out;
    char *tolerance;
    gboolean all;
};

static bool is_folder(const char *path)
{
    return g_file_test(path, G_FILE_TEST_IS_DIR);
}

static uint8_t *read_picture(const char *operand, struct picture *picture, GError **error)
{
    g_autofree char *path = g_build_filename(operand, is_folder(operand) ? "panel.png" : "", NULL);
    uint8_t *rgb = image_read_whole(path, &picture->width, &picture->height, error);
    picture->rgb = rgb;
    return rgb;
}

/* Pictures of different sizes get no difference image. One from an earlier comparison is then
 * removed, so that it cannot be mistaken for this one's. */
static bool write_difference(const char *folder, const struct picture *a, const struct picture *b,
                             GError **error)
{
    bool drawn = pictures_have_one_size(a, b);
    if (!drawn && !is_folder(folder)) {
        return true;
    }
    struct output *output = output_open(folder, error);
    bool written = output &&
                   (!drawn || error_map_stage(output, DIFFERENCE_FILE, "B - A", a->rgb, b->rgb,
                                              a->width, a->height, error)) &&
                   output_commit(output, error);
    output_close(output);
    if (written && drawn) {
        printf("  " DIFFERENCE_FILE " is in %s\n", folder);
    }
    return written;
}

static bool compare_pictures(char **operands, const char *out, unsigned tolerance, bool *match,
                             GError **error)
{
    struct picture a = {0};
    struct picture b = {0};
    g_autofree uint8_t *rgb_a = read_picture(operands[0], &a, error);
    g_autofree uint8_t *rgb_b = rgb_a ? read_picture(operands[1], &b, error) : NULL;
    if (!rgb_b) {
        return false;
    }
    g_autofree char *finding = NULL;
    *match = pictures_match(&a, &b, tolerance, &finding);
    printf("\nPictures\n  %s\n", finding);
    return write_difference(out, &a, &b, error);
}

/* What is absent counts as the reference if it comes second, or is named as a picture is. */
static bool check_present(char **operands, GError **error)
{
    for (int i = 0; i < 2; i++) {
        bool reference = i == 1 || g_str_has_suffix(operands[i], ".png");
        if (!g_file_test(operands[i], G_FILE_TEST_EXISTS)) {
            return fail(error, reference ? STATUS_FAILED : STATUS_BAD_INPUT, "%s is missing; %s",
                        operands[i],
                        reference ? "to make a reference, keep the results, or copy the panel.png, "
                                    "of a run that is right"
                                  : "expected a run's folder or a picture");
        }
    }
    return true;
}

static bool check_options(const struct compare_options *options, guint64 *tolerance, GError **error)
{
    g_autofree char *metrics = g_build_filename(options->out, "metrics.json", NULL);
    if (!options->operands || g_strv_length(options->operands) != 2) {
        return fail(error, STATUS_BAD_INPUT, "compare takes two runs' folders or pictures");
    }
    if (options->tolerance &&
        !g_ascii_string_to_unsigned(options->tolerance, 10, 0, MAX_TOLERANCE, tolerance, NULL)) {
        return fail(error, STATUS_BAD_INPUT, "--tolerance %s: allowed: 0 to %d levels",
                    options->tolerance, MAX_TOLERANCE);
    }
    if (g_file_test(metrics, G_FILE_TEST_EXISTS)) {
        return fail(error, STATUS_BAD_INPUT, "--out %s holds a run's results; name another folder",
                    options->out);
    }
    return check_present(options->operands, error);
}

static bool compare(const struct compare_options *options, bool *passed, GError **error)
{
    guint64 tolerance = DEFAULT_TOLERANCE;
    if (!check_options(options, &tolerance, error)) {
        return false;
    }
    const char *a = options->operands[0];
    const char *b = options->operands[1];
    bool runs = is_folder(a) && is_folder(b);
    printf("A: %s\nB: %s\n", a, b);
    if ((runs &&
         !(runs_print_settings(a, b, error) && runs_print_metrics(a, b, options->all, error))) ||
        !compare_pictures(options->operands, options->out, (unsigned)tolerance, passed, error)) {
        return false;
    }
    if (runs && !options->tolerance) {
        *passed = true;
    } else {
        puts(*passed ? "Passed" : "FAILED");
    }
    return true;
}

int command_compare(int argc, char **argv)
{
    struct compare_options options = {0};
    const GOptionEntry entries[] = {
        {"tolerance", 0, 0, G_OPTION_ARG_FILENAME, &options.tolerance,
         "8-bit levels by which a pixel may differ (" G_STRINGIFY(DEFAULT_TOLERANCE) ")", "LEVELS"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &options.out,
         "Folder for " DIFFERENCE_FILE " (" DEFAULT_OUT ")", "DIR"},
        {"all", 0, 0, G_OPTION_ARG_NONE, &options.all, "Shows equal metrics too", NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options.operands, NULL, "A B"},
        G_OPTION_ENTRY_NULL};
    const struct usage usage = {NULL, SUMMARY, entries};
    GError *error = NULL;
    bool passed = false;
    if (options_parse(argc, argv, &usage, NULL, &error)) {
        options.out = options.out ? options.out : g_strdup(DEFAULT_OUT);
        compare(&options, &passed, &error);
    }
    g_strfreev(options.operands);
    g_free(options.out);
    g_free(options.tolerance);
    if (error) {
        return report_error(error);
    }
    return passed ? STATUS_OK : STATUS_FAILED;
}
