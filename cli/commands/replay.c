#include "replay/replay.h"
#include "commands/commands.h"
#include "commands/deliver.h"
#include "commands/options.h"
#include "input/input.h"
#include "input/text.h"
#include "replay/fit.h"
#include "replay/scans.h"
#include "support/guard.h"
#include "support/interrupt.h"

#define DEFAULT_OUT "tconsim-replay"
#define FASTEST_SAMPLE_RATE_HZ 1e12

struct replay_options {
    char *capture, *pins, *sample_rate, *out;
};

static bool read_sample_rate(const char *text, double *rate_hz, GError **error)
{
    static GRegex *unit;
    if (!text) {
        return true;
    }
    g_autofree char *number =
        g_regex_replace_literal(text_regex(&unit, " ?(Hz|Sa?/s)$"), text, -1, 0, "", 0, NULL);
    return (quantity_parse(number, UNIT_NONE, rate_hz, NULL) && *rate_hz >= 1 &&
            *rate_hz <= FASTEST_SAMPLE_RATE_HZ) ||
           fail(error, STATUS_BAD_INPUT, "--sample-rate %s: give 1Hz to 1THz, such as 24MHz", text);
}

static struct capture *load_capture(const struct replay_options *options, GError **error)
{
    struct pin_map map = {0};
    double rate_hz = 0;
    FILE *stream = read_sample_rate(options->sample_rate, &rate_hz, error) &&
                           pin_map_read(&map, options->pins, error)
                       ? input_open(options->capture, error)
                       : NULL;
    struct capture *capture =
        stream ? capture_read(stream, options->capture, &map, rate_hz, error) : NULL;
    g_clear_pointer(&stream, fclose);
    pin_map_clear(&map);
    return capture;
}

static bool replay(struct scenario *scenario, const struct replay_options *options, bool *passed,
                   GError **error)
{
    const char *folder = options->out ? options->out : DEFAULT_OUT;
    guard_add_input(options->capture);
    interrupt_defer();
    struct capture *capture = load_capture(options, error);
    if (!capture) {
        return false;
    }
    fit_drivers(&scenario->setup, capture);
    scans_compare_line_time(capture, &scenario->setup.video.timing);
    struct job *job = job_create(scenario, error);
    struct output *output = job ? output_open(folder, error) : NULL;
    bool delivered = output && replay_draw(job, capture, error) &&
                     replay_check(job, capture, error) &&
                     deliver_results(job, output, folder, passed, error);
    output_close(output);
    job_free(job);
    capture_free(capture);
    return delivered;
}

int command_replay(int argc, char **argv)
{
    struct replay_options options = {0};
    const GOptionEntry entries[] = {
        {"pins", 0, 0, G_OPTION_ARG_FILENAME, &options.pins,
         "Pin map: under [pins], lines such as `gate_clock = D3` or `gate_enable = !D4`", "FILE"},
        {"sample-rate", 0, 0, G_OPTION_ARG_FILENAME, &options.sample_rate,
         "For a capture that gives neither a unit of time nor its rate", "HZ"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &options.out,
         "Folder for the results (" DEFAULT_OUT ")", "DIR"},
        G_OPTION_ENTRY_NULL};
    const struct usage usage = {
        "CAPTURE [SCENARIO.ini]",
        "Plays a logic analyser's capture, VCD or CSV, to the scenario's panel: checks the\n"
        "drivers' protocol, and draws the picture if the data bus was captured.",
        entries};
    GError *error = NULL;
    bool passed = false;
    struct scenario *scenario =
        options_load_capture_and_scenario(argc, argv, &usage, &options.capture, &error);
    bool done = scenario && replay(scenario, &options, &passed, &error);
    scenario_free(scenario);
    g_free(options.capture);
    g_free(options.pins);
    g_free(options.sample_rate);
    g_free(options.out);
    if (!done) {
        return report_error(error);
    }
    return passed ? STATUS_OK : STATUS_FAILED;
}
