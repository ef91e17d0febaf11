/* Follows one sub-pixel through a frame of each polarity, by the crystal's law in
 * docs/panel-model.md. It charges at once, and does not leak. */
#include "scenario/shown_light.h"

#include <glib.h>
#include <math.h>
#include <tconsim/panel_optics.h>

#include "scenario/ladder.h"
#include "scenario/pixel_facts.h"

#define PULSE_STEPS 4U
#define HOLD_STEPS 16U
#define MOST_ROUNDS 30U
#define SETTLED_TILT 1e-6

struct pixel {
    double rest_f, tilt_f; /* its capacitance is rest_f + tilt x tilt_f */
    double threshold_v, half_tilt_v;
    double pulse_c;                 /* the charge that the storage line pushes onto it */
    double pulse_times, hold_times; /* a gate's pulse and the rest of the hold, in relax times */
    bool is_pulsed_first;           /* just after it is written, and not just before */
};

struct crystal {
    double tilt, tilt_integral;
};

/* Each step is exact for a rate that is linear in the tilt, so a fast crystal stays stable. The
 * steps grow, as the crystal turns fastest at first. */
static void turn(const struct pixel *pixel, struct crystal *crystal, double charge_c,
                 double relax_times, unsigned steps)
{
    for (unsigned step = 0; step < steps; step++) {
        const double step_times = relax_times * (2 * step + 1) / (steps * steps);
        const double tilt = crystal->tilt;
        const double pixel_f = pixel->rest_f + tilt * pixel->tilt_f;
        const double volts = fabs(charge_c) / pixel_f;
        const double field = fmax(volts - pixel->threshold_v, 0) / pixel->half_tilt_v;
        const double field_fall = volts / pixel->half_tilt_v * pixel->tilt_f / pixel_f;
        const double stiffness = 1 + field * field + 2 * field * field_fall * (1 - tilt);
        const double to_go = (field * field * (1 - tilt) - tilt) / stiffness;
        const double turned = -to_go * expm1(-stiffness * step_times);
        crystal->tilt += turned;
        crystal->tilt_integral += (tilt + to_go) * step_times - turned / stiffness;
    }
}

/* While its own gate is on, the pixel keeps its voltage. Returns the charge that it is left with.
 */
static double charge_up(const struct pixel *pixel, struct crystal *crystal, double volts)
{
    struct pixel connected = *pixel;
    connected.tilt_f = 0;
    turn(&connected, crystal, volts * pixel->rest_f, pixel->pulse_times, 1);
    crystal->tilt_integral = 0; /* the hold starts here */
    return volts * (pixel->rest_f + crystal->tilt * pixel->tilt_f);
}

/* Returns the tilt at the end of the two frames. */
static double follow_frames(const struct pixel *pixel, double amplitude_v, double tilt,
                            double mean_tilt[2])
{
    for (unsigned polarity = 0; polarity < 2; polarity++) {
        struct crystal crystal = {tilt, 0};
        const double charge_c = charge_up(pixel, &crystal, polarity ? -amplitude_v : amplitude_v);
        if (!pixel->is_pulsed_first) {
            turn(pixel, &crystal, charge_c, pixel->hold_times, HOLD_STEPS);
        }
        turn(pixel, &crystal, charge_c + pixel->pulse_c, pixel->pulse_times, PULSE_STEPS);
        if (pixel->is_pulsed_first) {
            turn(pixel, &crystal, charge_c, pixel->hold_times, HOLD_STEPS);
        }
        mean_tilt[polarity] = crystal.tilt_integral / (pixel->pulse_times + pixel->hold_times);
        tilt = crystal.tilt;
    }
    return tilt;
}

/* Finds the tilt that comes back after two frames, by false position. Slow glass would take
 * hundreds of frames to get there. */
static void settle(const struct pixel *pixel, double amplitude_v, double mean_tilt[2])
{
    double tilt = 0;
    double gain = follow_frames(pixel, amplitude_v, tilt, mean_tilt) - tilt;
    double other_tilt = 1;
    double other_gain = follow_frames(pixel, amplitude_v, other_tilt, mean_tilt) - other_tilt;
    for (unsigned round = 0; round < MOST_ROUNDS && gain != other_gain; round++) {
        const double move = gain * (other_tilt - tilt) / (gain - other_gain);
        const double new_gain =
            follow_frames(pixel, amplitude_v, tilt + move, mean_tilt) - (tilt + move);
        if (fabs(move) < SETTLED_TILT) {
            return;
        }
        if ((new_gain < 0) != (gain < 0)) {
            other_tilt = tilt;
            other_gain = gain;
        } else {
            other_gain /= 2; /* or that end would never move */
        }
        tilt += move;
        gain = new_gain;
    }
}

/* The scan follows the link if there is one, and otherwise the firmware's own timing. */
static double line_time_s(const struct panel_video *video, const struct tcon_config *config)
{
    return config->source == TCON_SOURCE_VIDEO ? panel_line_time_s(&video->timing)
                                               : config->line_ns * 1e-9;
}

static double mean_retrace_lines(const struct panel_video *video, const struct tcon_config *config)
{
    if (config->source != TCON_SOURCE_VIDEO) {
        return config->retrace_lines;
    }
    double lines = 0;
    for (uint32_t index = 0; index < video->retrace_count; index++) {
        lines += video->retrace_lines[index];
    }
    return video->retrace_count ? lines / video->retrace_count
                                : panel_retrace_lines(&video->timing);
}

static struct pixel pixel_of(const struct panel_setup *setup, const struct tcon_config *config)
{
    const struct panel_circuit *circuit = &setup->circuit;
    const double line_s = line_time_s(&setup->video, config);
    const double frame_s = line_s * (config->height + mean_retrace_lines(&setup->video, config));
    const double pulse_s =
        fmax(line_s - (setup->gate.lacks_enable ? 0 : config->guard_ns * 1e-9), 0);
    const double relax_s = panel_relax_time_s(setup);
    return (struct pixel){
        .rest_f = pixel_capacitance_f(setup, 0) + circuit->cgs_f,
        .tilt_f = pixel_capacitance_f(setup, 1) - pixel_capacitance_f(setup, 0),
        .threshold_v = panel_crystal_threshold_v(&setup->crystal),
        .half_tilt_v = panel_crystal_half_tilt_v(&setup->crystal),
        .pulse_c = circuit->cst_f * (circuit->v_gate_on_v - circuit->v_gate_off_v),
        .pulse_times = pulse_s / relax_s,
        .hold_times = (frame_s - 2 * pulse_s) / relax_s,
        .is_pulsed_first = (config->storage == TCON_STORAGE_NEXT_GATE) != setup->gate.scans_up,
    };
}

/* It lies well past the ladder's end, as a fault can take a pixel there. */
static double highest_amplitude_v(const struct panel_setup *setup, const struct tcon_config *config)
{
    double highest_v = 0;
    for (unsigned polarity = 0; polarity < 2; polarity++) {
        const struct ladder ladder = {&setup->driver, config, polarity};
        highest_v = fmax(highest_v, fabs(ladder_volts(&ladder, 0)));
        highest_v = fmax(highest_v, fabs(ladder_volts(&ladder, (1 << config->bits) - 1)));
    }
    return highest_v + panel_crystal_half_tilt_v(&setup->crystal);
}

void shown_light_init(struct shown_light *shown, const struct panel_setup *setup,
                      const struct tcon_config *config)
{
    shown->crystal = &setup->crystal;
    /* The linear model's crystal takes no time to turn. */
    shown->is_jolted = config->storage != TCON_STORAGE_COMMON && panel_relax_time_s(setup) > 0;
    if (!shown->is_jolted) {
        return;
    }
    const struct pixel pixel = pixel_of(setup, config);
    shown->step_v = highest_amplitude_v(setup, config) / (SHOWN_LIGHT_POINTS - 1);
    for (unsigned point = 0; point < SHOWN_LIGHT_POINTS; point++) {
        double mean_tilt[2];
        settle(&pixel, point * shown->step_v, mean_tilt);
        shown->tilt[0][point] = mean_tilt[0];
        shown->tilt[1][point] = mean_tilt[1];
    }
}

double shown_light_at(const struct shown_light *shown, unsigned colour, double amplitude_v)
{
    if (!shown->is_jolted) {
        return panel_settled_light(shown->crystal, colour, amplitude_v);
    }
    const double place = fmin(fabs(amplitude_v) / shown->step_v, SHOWN_LIGHT_POINTS - 1);
    const unsigned below = MIN((unsigned)place, SHOWN_LIGHT_POINTS - 2);
    double light = 0;
    for (unsigned polarity = 0; polarity < 2; polarity++) {
        const double *tilt = &shown->tilt[polarity][below];
        light += panel_tilted_light(shown->crystal, colour,
                                    tilt[0] + (tilt[1] - tilt[0]) * (place - below));
    }
    return light / 2;
}
