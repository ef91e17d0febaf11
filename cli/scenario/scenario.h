/* A scenario, read and checked: what stands on the bench, and how the firmware is configured. */
#ifndef CLI_SCENARIO_SCENARIO_H
#define CLI_SCENARIO_SCENARIO_H

#include <tconsim/panel.h>
#include <tconsim/tcon_config.h>

#include "scenario/settings.h"

#define PRESET_LAYER 1U

/* What the command line says. Any of these may be NULL. */
struct scenario_request {
    char *file;
    char *preset;
    char **assignments; /* section.key=value */
};

struct expectation {
    const struct setting *setting;
    const char *metric;
    bool is_most;
    double limit;
};

/* Values as a data sheet prints them, from which others are worked out. */
struct data_sheet {
    double gamma_v[2 * PANEL_MAX_TAPS]; /* V1 to Vn */
    uint32_t gamma_count;
    bool moves_references; /* from even places to the ladder's taps */
    double diagonal_inches, best_vcom_v, response_s;
    GArray *curve; /* of struct curve_point, with 1 for white; usually NULL */
};

struct scenario {
    struct panel_setup setup;
    struct tcon_config config;
    struct data_sheet sheet;
    struct settings *settings;
    struct settings *preset_settings; /* as they were before the file */
    struct settings *file_settings;   /* as they were before the first --set; NULL without one */
    char *title;                      /* the file's or the preset's name */
    GPtrArray *pictures;              /* paths; NULL for a pattern */
    GBytes *config_image;             /* replaces `config` in the flash; usually NULL */
    GArray *expectations;             /* of struct expectation */
    uint64_t allowed_findings;        /* a bit for each enum finding_kind */
    uint32_t picture_tolerance;
    uint32_t first_frame, first_saved_frame, kept_frames;
    uint32_t
        needed_average; /* the frames that averages must cover, whether or not the run has them */
    uint32_t saves_frames, tries_advice;
};

/* Layers the keys' usual values, the preset, the file and the assignments. It prints the settings
 * that can have no effect. */
struct scenario *scenario_load(const struct scenario_request *request, GError **error);

/* The same for a run, which leaves those settings to its verdict. */
struct scenario *scenario_load_for_run(const struct scenario_request *request, GError **error);

/* The same for a panel that a capture drives, so that [drive] need not suit its driver ICs. */
struct scenario *scenario_load_for_capture(const struct scenario_request *request, GError **error);
void scenario_free(struct scenario *scenario);

/* The job for `setup` and `config` as they are now, which the caller may have changed. */
struct panel_job *scenario_make_job(const struct scenario *scenario);

/* The settings in force, as a scenario that runs again from any folder. */
char *scenario_dump(const struct scenario *scenario);

void scenario_request_clear(struct scenario_request *request);

#endif
