#include "engine/crosstalk.h"

#include <math.h>
#include <tconsim/panel_patterns.h>

static struct scenario without_window(const struct job *job)
{
    const uint8_t *field = job->results.sides.field;
    struct scenario flat = *job->scenario;
    flat.pictures = NULL;
    flat.kept_frames = flat.saves_frames = 0;
    flat.setup = job->contents->setup;
    flat.setup.recording = (struct panel_recording){0};
    flat.setup.run.most_frames = 0;
    flat.setup.video.picture_count = 0;
    flat.setup.video.pattern =
        (struct panel_pattern){panel_pattern_kind("color"), {field[0], field[1], field[2]}};
    return flat;
}

static double worse_of_two(const struct panel_sides *with, const struct panel_sides *without,
                           unsigned first)
{
    double share = NAN;
    for (unsigned side = first; side < first + 2; side++) {
        if (with->beside_window >> side & 1) {
            share = fmax(share, fabs(with->light[side] / without->light[side] - 1));
        }
    }
    return share;
}

bool crosstalk_measure(struct job *job, const struct qemu_options *qemu, GError **error)
{
    struct panel_results *results = &job->results;
    if (!results->sides.beside_window || results->outcome != PANEL_EXITED ||
        results->unphysical.count > 0 || results->motion.is_firmwares ||
        (qemu && qemu->semihosting)) {
        return true;
    }
    const struct scenario scenario = without_window(job);
    struct job *flat = job_create(&scenario, error);
    const bool ran =
        flat &&
        (qemu ? engine_run_qemu(flat, &(struct qemu_options){.firmware = qemu->firmware}, error)
              : engine_run_host(flat, error));
    if (ran && flat->results.frames == results->frames && flat->results.unphysical.count == 0) {
        results->figures.crosstalk_vertical_percent =
            100 * worse_of_two(&results->sides, &flat->results.sides, 0);
        results->figures.crosstalk_horizontal_percent =
            100 * worse_of_two(&results->sides, &flat->results.sides, 2);
    }
    job_free(flat);
    return ran;
}
