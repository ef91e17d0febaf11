/* Plays a capture's whole frames onto the glass. The crystal remembers what came before them, and
 * the meter needs one more scan to end the last holds. Repeats of the first frame and of the last
 * stand in for both, with the polarity going on as it would. */
#include <math.h>
#include <tconsim/registers.h>

#include "replay/fit.h"
#include "replay/replay.h"
#include "replay/scans.h"
#include "replay/stand.h"
#include "support/files.h"
#include "support/interrupt.h"

#define POLARITY_PINS (TCON_PIN_SOURCE_POLARITY | TCON_PIN_COMMON_HIGH)
#define POWER_PINS                                                                                 \
    (TCON_PIN_RAILS | TCON_PIN_BACKLIGHT | TCON_PIN_GATE_ALL_ON | TCON_PIN_SOURCE_DISCHARGE)
#define SETTLING_TIME_CONSTANTS 12
#define LEAST_SETTLING_SCANS 2
#define MOST_SETTLING_SCANS 200

struct player {
    const struct capture *capture;
    struct panel *panel;
    uint64_t now_ns;
};

static void play_scan(struct player *player, const struct scan *scan, bool flipped, bool lit)
{
    const struct panel_edge *edges = player->capture->edges;
    const uint64_t shift_ns = player->now_ns - edges[scan->first].time_ns;
    for (size_t index = scan->first; index < scan->end && !interrupt_pending(); index++) {
        const uint32_t pins = (edges[index].pins ^ (flipped ? POLARITY_PINS : 0)) & ~POWER_PINS;
        panel_drive(player->panel, edges[index].time_ns + shift_ns,
                    pins | TCON_PIN_RAILS | (lit ? TCON_PIN_BACKLIGHT : 0), edges[index].bus);
    }
    player->now_ns += scan->duration_ns;
}

static unsigned settling_scans(const struct panel_setup *setup, const struct scan *first)
{
    const double scans = SETTLING_TIME_CONSTANTS * panel_relax_time_s(setup) * 1e9 /
                         (double)(first->duration_ns + 1);
    return (unsigned)CLAMP(ceil(scans), LEAST_SETTLING_SCANS, MOST_SETTLING_SCANS);
}

static void play_all(struct player *player, const struct panel_setup *setup, const GArray *scans)
{
    const struct scan *first = &g_array_index(scans, struct scan, 0);
    for (unsigned left = settling_scans(setup, first); left > 0; left--) {
        play_scan(player, first, left % 2, false);
    }
    for (unsigned index = 0; index < scans->len; index++) {
        play_scan(player, first + index, false, true);
    }
    play_scan(player, first + scans->len - 1, true, true);
}

static uint32_t frames_measured(const struct player *player)
{
    uint32_t frames = 0;
    panel_read(player->panel, player->now_ns, TCON_REG_METER_FRAMES, &frames);
    return frames;
}

static GArray *find_frames(const struct job *job, const struct capture *capture)
{
    if (!fit_allows_picture(&job->contents->setup, &job->scenario->config, capture)) {
        return g_array_new(false, false, sizeof(struct scan));
    }
    GArray *scans = scans_find(capture, &job->contents->setup);
    if (scans->len == 0) {
        notice("there is no picture: the capture holds no whole frame, from a gate start pulse to "
               "the last row, with the backlight on");
    }
    return scans;
}

/* The meter counts a frame of its own when a scan is long overdue, so it is told to expect the
 * longest that the capture has. */
static void allow_for_stalls(struct panel_timing *timing, const GArray *scans)
{
    for (unsigned index = 0; index < scans->len; index++) {
        const double duration_s =
            1e-9 * (double)g_array_index(scans, struct scan, index).duration_ns;
        if (duration_s > 4 * panel_frame_time_s(timing)) {
            timing->vback = (uint32_t)fmin(duration_s / panel_line_time_s(timing), G_MAXINT);
        }
    }
}

bool replay_draw(struct job *job, const struct capture *capture, GError **error)
{
    g_autoptr(GArray) scans = find_frames(job, capture);
    job->engine = "replay";
    job->contents->setup.run.frames = scans->len;
    job->contents->setup.run.most_frames = 0;
    job->contents->setup.meter.follows_picture = false;
    job->contents->setup.meter.measure_frames =
        CLAMP(scans->len, 1, job->contents->setup.meter.measure_frames);
    g_autofree struct panel_setup *setup = g_memdup2(&job->contents->setup, sizeof *setup);
    setup->run.frames = MAX(scans->len, 1);
    allow_for_stalls(&setup->video.timing, scans);
    struct player player = {capture,
                            stand_create(setup, &job->scenario->config, &(struct panel_host){0},
                                         job->folder, TCON_PIN_RAILS, error),
                            STAND_READY_NS};
    if (!player.panel) {
        return false;
    }
    if (scans->len > 0) {
        play_all(&player, setup, scans);
        /* A capture that stops at its last row never clocks the gate line below it, which is what
         * tells the meter that a scan is over. The next scan's start does that too. */
        for (unsigned more = 0; more < 2 && frames_measured(&player) < scans->len; more++) {
            play_scan(&player, &g_array_index(scans, struct scan, scans->len - 1), more % 2, true);
        }
    }
    panel_write(player.panel, player.now_ns, TCON_REG_EXIT, 0);
    bool finished = interrupt_check(error) && (panel_finish(player.panel, &job->results) ||
                                               fail_to_write(job->folder, error));
    panel_destroy(player.panel);
    return finished;
}
