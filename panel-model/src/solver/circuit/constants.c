#include "solver/circuit/constants.h"

#include <math.h>

#include "video/source.h"

#define PF 1e12
#define US 1e6
#define MOHM 1e-6
#define LARGEST_STEP_V 10.0
#define UA 1e6
#define VERTICAL_ECHO_V 2.0 /* fitted against ngspice, with c_vertical at 20 and 100 fF */

#define ROOM_K 298.15
#define BOLTZMANN_EV_PER_K 8.617333e-5
#define LEAKAGE_EV 0.35 /* also taken for the crystal's viscosity */
#define MOBILITY_EV 0.06
#define THRESHOLD_V_PER_K (-0.036)

static double arrhenius(const struct panel_circuit *circuit, double energy_ev)
{
    return exp(energy_ev / BOLTZMANN_EV_PER_K * (1 / ROOM_K - 1 / (ROOM_K + circuit->warming_k)));
}

double panel_thermal_speed_up(const struct panel_circuit *circuit)
{
    return circuit->model == PANEL_MODEL_FULL ? arrhenius(circuit, LEAKAGE_EV) : 1;
}

double panel_relax_time_s(const struct panel_setup *setup)
{
    return setup->circuit.model == PANEL_MODEL_FULL
               ? setup->crystal.relax_s / panel_thermal_speed_up(&setup->circuit)
               : 0;
}

/* A column of pixels is a ladder of capacitors: a charge on one row reaches the rows n away,
 * weakened by vertical_share to the power n. */
static void init_pixel(struct constants *constants, const struct panel_circuit *circuit,
                       double tilt_f)
{
    static const int32_t storage_offsets[] = {
        [PANEL_STORAGE_PREVIOUS_GATE] = 1, [PANEL_STORAGE_NEXT_GATE] = -1};
    const double vertical_f = circuit->c_vertical_f;
    const double total_f = circuit->clc_f + circuit->cst_f + circuit->cgs_f + circuit->c_own_f +
                           circuit->c_next_f + 2 * vertical_f;
    const double rest_f = sqrt(total_f * total_f - 4 * vertical_f * vertical_f);
    const double together_f = total_f + tilt_f / 2 - 2 * vertical_f;
    const double usual_total_f = total_f + tilt_f / 2;
    const double share = 2 * vertical_f / (usual_total_f + rest_f + tilt_f / 2);
    const double tolerance_v = constants->accuracy.tolerance_v / 6;

    constants->rest_pf = (float)(rest_f * PF);
    constants->tilt_pf = (float)(tilt_f * PF);
    constants->usual_pf = (float)((rest_f + tilt_f / 2) * PF);
    constants->own_share = (float)(circuit->c_own_f / together_f);
    constants->next_share = (float)(circuit->c_next_f / together_f);
    constants->rail_share =
        (float)((circuit->cgs_f + (circuit->storage == PANEL_STORAGE_COMMON ? 0 : circuit->cst_f)) /
                together_f);
    constants->gate_pf = (float)(circuit->cgs_f * PF);
    constants->storage_pf = (float)(circuit->cst_f * PF);
    constants->storage_row_offset = storage_offsets[circuit->storage];
    constants->vertical_share = (float)share;
    while (constants->vertical_reach < MAX_VERTICAL_REACH &&
           LARGEST_STEP_V * pow(share, constants->vertical_reach + 1) > tolerance_v) {
        constants->vertical_reach++;
    }
    /* A push that comes back from the next row is only roughly followed, however fine the steps. */
    if (VERTICAL_ECHO_V * share * share > PANEL_TOLERANCE_V) {
        constants->caps = CAP(COUPLING);
    }
    constants->on_mohm = (float)(circuit->r_on_ohm * MOHM);
    constants->off_mohm = (float)(circuit->r_off_ohm * MOHM / panel_thermal_speed_up(circuit));
    constants->pixel_us = (double)constants->on_mohm * constants->usual_pf;
    constants->leak_us = (double)constants->off_mohm * constants->usual_pf;
}

static void init_line(struct constants *constants, const struct panel_circuit *circuit)
{
    const double rows = constants->rows;
    const double own_f = rows * circuit->c_own_f * (1 - constants->own_share);
    const double next_f = rows * circuit->c_next_f * (1 - constants->next_share);
    const double through_pixels_f = rows * circuit->c_own_f * constants->next_share;

    constants->line_pf =
        (float)((circuit->line_c_f + 2 * circuit->line_coupling_f + own_f + next_f) * PF);
    constants->mutual_pf = (float)((circuit->line_coupling_f + through_pixels_f) * PF);
    constants->first_line_lacks_pf = (float)(next_f * PF);
    constants->track = track_of(constants->rows, constants->line_pf, circuit->line_r_ohm * MOHM,
                                constants->full ? circuit->line_track_r_ohm * MOHM : 0);
    constants->line_us = constants->track.slow.time_us;
    constants->shared_mohm = (constants->full ? circuit->common_r_ohm * MOHM : 0) *
                             ((double)constants->columns / constants->demux);
    constants->together_us = constants->line_us + constants->shared_mohm * constants->line_pf;
    constants->floating_leak_us = (double)constants->off_mohm * constants->line_pf / rows;
}

static void init_full_model(struct constants *constants, const struct panel_setup *setup)
{
    const struct panel_circuit *circuit = &setup->circuit;
    const double rated_gate_v =
        circuit->r_on_gate_v != 0 ? circuit->r_on_gate_v : circuit->v_gate_on_v;
    const double overdrive_v =
        fmax(rated_gate_v - circuit->tft_threshold_v - circuit->v_mid_v, 0.1);
    const double speed_up = panel_thermal_speed_up(circuit);

    constants->transistor = (struct transistor){
        .gain_ua =
            (float)(arrhenius(circuit, MOBILITY_EV) / (2 * constants->on_mohm * overdrive_v)),
        .threshold_v = (float)(circuit->tft_threshold_v + THRESHOLD_V_PER_K * circuit->warming_k),
        .soft_v = (float)fmax(2 * circuit->tft_swing_v / M_LN10, 1e-4),
        .reverse_ua = (float)(circuit->tft_reverse_a * UA * speed_up),
        .reverse_doublings_per_v = (float)(log2(10) / fmax(circuit->tft_reverse_swing_v, 0.1)),
    };
    constants->gate_delay_us = (float)(circuit->gate_delay_s * US);
    constants->relax_us = (float)(setup->crystal.relax_s * US / speed_up);
    constants->retention = (float)setup->crystal.retention;
}

/* A driven line gives way to the held rows' leakage for its time constant. Behind a demux a line
 * floats for a line's time, and through the retrace; the pixels feel the latter by their coupling.
 */
static double line_leak_error_v(const struct constants *constants)
{
    const double retrace_us =
        constants->longest_frame_us - constants->rows * constants->line_time_us;
    const double felt =
        constants->mutual_pf / constants->line_pf + constants->own_share + constants->next_share;
    const double leaking_us =
        constants->demux > 1 ? constants->line_time_us + felt * retrace_us : constants->together_us;

    return LARGEST_STEP_V * leaking_us / constants->floating_leak_us;
}

void constants_init(struct constants *constants, const struct panel_setup *setup)
{
    const struct panel_circuit *circuit = &setup->circuit;
    const bool full = circuit->model == PANEL_MODEL_FULL;

    *constants = (struct constants){
        .columns = 3 * setup->video.timing.hactive,
        .rows = setup->video.timing.vactive,
        .demux = circuit->demux,
        .demux_shift = circuit->demux_shift,
        .full = full,
        .accuracy = accuracy_of(setup),
        .line_time_us = panel_line_time_s(&setup->video.timing) * US,
        .gate_on_v = (float)circuit->v_gate_on_v,
        .gate_off_v = (float)circuit->v_gate_off_v,
        .curve = crystal_curve_of(&setup->crystal),
        .middle_v = (float)circuit->v_mid_v,
        .gate_rails_still = full && circuit->gate_rails_still,
        .frame_us = panel_frame_time_s(&setup->video.timing) * US,
        .retention_us = setup->crystal.retention_s * US,
        .spot = spot_of(setup),
        .levels = level_curve_of(&setup->meter.target),
    };
    init_pixel(constants, circuit, full ? circuit->clc_f * (setup->crystal.clc_ratio - 1) : 0);
    init_line(constants, circuit);
    if (full) {
        init_full_model(constants, setup);
    }
    constants->longest_frame_us = fmax(source_longest_frame_s(setup) * US, constants->frame_us);
    constants->do_lines_leak = !accuracy_allows(&constants->accuracy, PANEL_SHORTCUT_TIGHT_LINES,
                                                line_leak_error_v(constants));
    for (uint32_t line = 0; line < 3; line++) {
        constants->colours[line] = (uint8_t)panel_line_colour(circuit, line);
    }
    for (unsigned level = 0; level < 256; level++) {
        constants->level_light[level] = (float)panel_target_light(&setup->meter.target, level);
    }
}

float constants_row_gain(const struct constants *constants, int32_t row)
{
    const float above = (float)(row + 1);
    const float below = (float)((int32_t)constants->rows - row);
    const float share = constants->vertical_share;

    if (fminf(above, below) > (float)MAX_VERTICAL_REACH) {
        return 1;
    }
    return 1 - (powf(share, above) + powf(share, below)) / (1 + powf(share, above + below));
}

uint32_t constants_select_of(const struct constants *constants, uint32_t column)
{
    const uint32_t demux = constants->demux;
    const uint32_t shift = column / demux % 2 ? constants->demux_shift % demux : 0;

    return (column + demux - shift) % demux;
}

double constants_opening_v(const struct constants *constants, double overdrive_v)
{
    const double soft_v = constants->transistor.soft_v;

    return fmax(overdrive_v, 0) + soft_v * log1p(exp(-fabs(overdrive_v) / soft_v));
}

double constants_channel_leak_ua(const struct constants *constants, double volts)
{
    const struct transistor *law = &constants->transistor;
    const double open_v =
        constants_opening_v(constants, constants->gate_off_v - law->threshold_v - volts);

    return law->gain_ua * open_v * open_v;
}

double constants_reverse_leak_ua(const struct constants *constants, double volts)
{
    const struct transistor *law = &constants->transistor;

    return law->reverse_ua *
           exp2(law->reverse_doublings_per_v * (volts - constants->gate_off_v - REVERSE_RATED_V));
}
