#include "commands/commands.h"
#include "commands/deliver.h"
#include "commands/options.h"
#include "spice/capture.h"
#include "spice/netlist.h"
#include "support/interrupt.h"

#define MOST_SUBPIXELS 65536
#define MOST_HOLDS 1e6
#define MOST_TICKS 2e7

static bool check_oscillator(const struct scenario *scenario, GError **error)
{
    const struct tcon_config *config = &scenario->config;
    const double tick_ns =
        config->oscillator_period_ns * (config->reference_count - 1.0) / (1 << config->bits);
    const double run_ns =
        1e9 * panel_frame_time_s(&scenario->setup.video.timing) * scenario->setup.run.frames;
    const double outputs = 3.0 * config->width / config->demux;
    if (config->oscillating && (tick_ns < 1 || outputs * run_ns / tick_ns > MOST_TICKS)) {
        return settings_refuse(scenario->settings, "gray.oscillator_period", error,
                               "a netlist holds at most %.0f ticks of all outputs, of 1 ns or more",
                               MOST_TICKS);
    }
    return true;
}

static bool check_scenario(const struct scenario *scenario, GError **error)
{
    const struct panel_setup *setup = &scenario->setup;
    const struct panel_faults *faults = &setup->faults;
    const double subpixels = 3.0 * setup->video.timing.hactive * setup->video.timing.vactive;
    if (subpixels > MOST_SUBPIXELS) {
        return settings_refuse(scenario->settings, TIMING_KEYS, error,
                               "that is %.0f sub-pixels, and a netlist holds at most %d. ngspice "
                               "takes seconds for a few hundred: try a panel of 8x12",
                               subpixels, MOST_SUBPIXELS);
    }
    if (subpixels * setup->run.frames > MOST_HOLDS) {
        return settings_refuse(scenario->settings, "run.frames", error,
                               "a netlist of this panel holds at most %d frames",
                               (int)(MOST_HOLDS / subpixels));
    }
    if (faults->video_lost.count || faults->video_changed.count || faults->rail_failure) {
        return settings_refuse(
            scenario->settings,
            "fault.video_lost_frames fault.video_changed_frames fault.rail_failure", error,
            "a netlist has no supplies and no video link that could fail");
    }
    if (setup->driver.bus.shifts_left || setup->gate.scans_up || setup->gate.lacks_enable) {
        return settings_refuse(scenario->settings,
                               "source.shift_direction gate.scan_direction gate.enable", error,
                               "a netlist's drivers go from the top left, and have an enable");
    }
    return check_oscillator(scenario, error);
}

static bool write_netlist(struct job *job, GError **error)
{
    g_autoptr(GArray) events = capture_run(job, error);
    if (!events || !deliver_check_outcome(job, error)) {
        return false;
    }
    struct drive drive = drive_decode(job, events);
    bool scanned = drive.holds->len > 0;
    if (scanned) {
        netlist_write(stdout, job, &drive);
    }
    drive_clear(&drive);
    return scanned ||
           fail(error, STATUS_FAILED, "the firmware showed no frame; `tconsim run` will say why");
}

int command_spice(int argc, char **argv)
{
    const struct usage usage = {
        "[SCENARIO.ini]", "Prints the panel and its drive as a netlist for `ngspice -b`.", NULL};
    GError *error = NULL;
    struct job *job = NULL;
    struct scenario *scenario = options_load_scenario(argc, argv, &usage, &error);
    if (scenario && check_scenario(scenario, &error)) {
        interrupt_defer();
        job = job_create(scenario, &error);
    }
    bool written = job && write_netlist(job, &error);
    job_free(job);
    scenario_free(scenario);
    return written ? STATUS_OK : report_error(error);
}
