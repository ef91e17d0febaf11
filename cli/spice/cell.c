#include <math.h>
#include <tconsim/panel_optics.h>

#include "spice/netlist.h"

static void write_linear_cell(FILE *out, const struct panel_circuit *circuit)
{
    fprintf(out, "Stft p s on 0 tft\n.model tft SW(VT=0.5 RON=%.9g ROFF=%.9g)\n", circuit->r_on_ohm,
            circuit->r_off_ohm);
}

/* The square law, scaled so that a channel at v_mid has r_on. */
static void write_transistor(FILE *out, const struct panel_circuit *circuit)
{
    const double overdrive_v =
        fmax(circuit->v_gate_on_v - circuit->tft_threshold_v - circuit->v_mid_v, 0.1);
    fprintf(
        out,
        "Btft s p I=%.9g*(uramp(v(g)-v(shift)-v(p)-(%.9g))^2-uramp(v(g)-v(shift)-v(s)-(%.9g))^2)\n"
        "Roff s p %.9g\n",
        0.5 / (circuit->r_on_ohm * overdrive_v), circuit->tft_threshold_v, circuit->tft_threshold_v,
        circuit->r_off_ohm);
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
            1e-6 * crystal->relax_s);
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
