#include <math.h>
#include <tconsim/panel_optics.h>

#include "spice/netlist.h"

static void write_linear_cell(FILE *out, const struct panel_circuit *circuit)
{
    fprintf(out, "Stft p s on 0 tft\n.model tft SW(VT=0.5 RON=%.9g ROFF=%.9g)\n", circuit->r_on_ohm,
            circuit->r_off_ohm);
}

static double arrhenius(const struct panel_circuit *circuit, double energy_ev)
{
    const double room_k = 298.15;
    const double boltzmann_ev_per_k = 8.617333e-5;
    return exp(energy_ev / boltzmann_ev_per_k * (1 / room_k - 1 / (room_k + circuit->warming_k)));
}

/* The current is the difference of one function of each end's voltage over the gate's. */
static void write_transistor(FILE *out, const struct panel_circuit *circuit)
{
    const double gate_v = circuit->r_on_gate_v != 0 ? circuit->r_on_gate_v : circuit->v_gate_on_v;
    const double overdrive_v = fmax(gate_v - circuit->tft_threshold_v - circuit->v_mid_v, 0.1);
    const double threshold_v = circuit->tft_threshold_v - 0.036 * circuit->warming_k;
    const double soft_v = 2 * circuit->tft_swing_v / M_LN10;
    const double warmer = arrhenius(circuit, 0.35);
    if (soft_v > 0) {
        fprintf(out, ".func opening(x) {uramp(x)+%.9g*ln(1+exp(-abs(x)/%.9g))}\n", soft_v, soft_v);
    } else {
        fputs(".func opening(x) {uramp(x)}\n", out);
    }
    fprintf(out, ".func law(u) {-%.9g*opening(-(u)-(%.9g))^2",
            0.5 * arrhenius(circuit, 0.06) / (circuit->r_on_ohm * overdrive_v), threshold_v);
    if (circuit->tft_reverse_a > 0) {
        fprintf(out, "+%.9g*exp(((u)-15)*%.9g)", circuit->tft_reverse_a * warmer,
                M_LN10 / circuit->tft_reverse_swing_v);
    }
    fprintf(out, "}\nBtft s p I=law(v(s)+v(shift)-v(g))-law(v(p)+v(shift)-v(g))\nRoff s p %.9g\n",
            circuit->r_off_ohm / warmer);
}

/* Nodes `tilt` and `ions` integrate a current each. Ctilt sees tilt x the pixel's voltage, so its
 * charge is that of a capacitance that grows with the tilt. */
static void write_crystal(FILE *out, const struct panel_setup *setup)
{
    const struct panel_crystal *crystal = &setup->crystal;
    fprintf(out, "Ctilt p x %.9g\nBx x com V=(1-v(tilt))*v(p,com)\n",
            setup->circuit.clc_f * (crystal->clc_ratio - 1));
    fprintf(out,
            "Bturn 0 tilt I=1u*((uramp(abs(v(p,com)-v(ions))-%.6g)/%.6g)^2*(1-v(tilt))-v(tilt))\n"
            "Cturn tilt 0 %.9g\n",
            panel_crystal_threshold_v(crystal), panel_crystal_half_tilt_v(crystal),
            1e-6 * crystal->relax_s / arrhenius(&setup->circuit, 0.35));
    fprintf(out, "Gions 0 ions p com %.9g\nRions ions 0 1meg\nCions ions 0 %.9g\n",
            1e-6 * crystal->retention, 1e-6 * crystal->retention_s);
}

void netlist_write_cell(FILE *out, const struct panel_setup *setup)
{
    fprintf(out, ".subckt cell p s g on shift com\nClc p com %.9g\n", setup->circuit.clc_f);
    if (setup->circuit.model == PANEL_MODEL_LINEAR) {
        write_linear_cell(out, &setup->circuit);
    } else {
        write_transistor(out, &setup->circuit);
        write_crystal(out, setup);
    }
    fputs(".ends\n", out);
}
