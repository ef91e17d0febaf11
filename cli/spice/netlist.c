#include "spice/netlist.h"

#include <math.h>

#define NODE_BYTES 32

/* The longest time step, in demux slots or half lines. It is no round number, and minbreak is tiny,
 * because a step that ends just short of a source's corner makes ngspice lose that source's later
 * corners. */
#define LONGEST_STEP_SLOTS 0.0422746

struct writer {
    FILE *out;
    const struct panel_setup *setup;
    const struct panel_circuit *circuit;
    const struct drive *drive;
    int rows, columns;
    bool gates_lag, has_track;
};

struct node {
    char name[NODE_BYTES];
};

G_GNUC_PRINTF(1, 2) static struct node node(const char *format, ...)
{
    struct node made;
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(made.name, sizeof made.name, format, arguments);
    va_end(arguments);
    return made;
}

/* A missing neighbour is the common electrode. */
static struct node line_node(const struct writer *writer, int column)
{
    return column >= 0 && column < writer->columns ? node("s%d", column) : node("com");
}

/* Where a row meets a line. Without resistance along it, the line is one node. */
static struct node tap_node(const struct writer *writer, int row, int column)
{
    return writer->has_track && row >= 0 && column < writer->columns ? node("s%d_%d", column, row)
                                                                     : line_node(writer, column);
}

static struct node pixel_node(const struct writer *writer, int row, int column)
{
    return row >= 0 && row < writer->rows ? node("p%d_%d", row, column) : node("com");
}

static struct node driver_gate_node(int line)
{
    return line < 0 ? node("gtop") : node("g%d", line);
}

static struct node gate_node(const struct writer *writer, int line, int column)
{
    struct node driver = driver_gate_node(line);
    return writer->gates_lag ? node("%s_%d", driver.name, column) : driver;
}

static struct node storage_node(const struct writer *writer, int row, int column)
{
    if (writer->circuit->storage == PANEL_STORAGE_COMMON) {
        return node("com");
    }
    return gate_node(
        writer, writer->circuit->storage == PANEL_STORAGE_NEXT_GATE ? row + 1 : row - 1, column);
}

static void write_capacitor(const struct writer *writer, const char *role, struct node from,
                            struct node to, double farads)
{
    if (farads > 0) {
        fprintf(writer->out, "C%s_%s %s %s %.9g\n", role, from.name, from.name, to.name, farads);
    }
}

static int rails_stand(const struct writer *writer)
{
    return writer->circuit->model == PANEL_MODEL_FULL && writer->circuit->gate_rails_still;
}

static double gate_start_v(const struct writer *writer, int line)
{
    const struct drive *drive = writer->drive;
    return signal_at(drive->gates, (unsigned)(line + 1), drive->start_ns) -
           rails_stand(writer) * signal_at(drive->common, 0, drive->start_ns);
}

static void write_signals(const struct writer *writer, const char *stem, const GPtrArray *signals)
{
    for (unsigned index = 0; index < signals->len; index++) {
        signal_write(writer->out, node("%s%u", stem, index).name, signals, index,
                     writer->drive->start_ns);
    }
}

/* Each column sees its gate line through one time constant, which grows towards the far end. The
 * filter's capacitor dwarfs its load. */
static void write_gate_lag(const struct writer *writer, int line, int column)
{
    const double to_far_end = 1 - (column + 1.0) / writer->columns;
    const struct node near = gate_node(writer, line, column);
    fprintf(writer->out, "R%s %s %s 1\nC%s %s 0 %.9g IC=%.7g\n", near.name,
            driver_gate_node(line).name, near.name, near.name, near.name,
            writer->circuit->gate_delay_s * (1 - to_far_end * to_far_end),
            gate_start_v(writer, line));
}

static void write_gate_line(const struct writer *writer, int line)
{
    const struct drive *drive = writer->drive;
    const unsigned index = (unsigned)(line + 1);
    const double rest_v = gate_start_v(writer, line);
    signal_write_from(writer->out, driver_gate_node(line).name, "rails", drive->gates, index,
                      drive->start_ns);
    if (line >= 0 && line < writer->rows) {
        signal_write(writer->out, node("on%d", line).name, drive->switches, index, drive->start_ns);
    }
    for (int column = 0; column < (writer->gates_lag ? writer->columns : 1); column++) {
        if (writer->gates_lag) {
            write_gate_lag(writer, line, column);
        }
        fprintf(writer->out, ".ic v(%s)=%.7g\n", gate_node(writer, line, column).name, rest_v);
    }
}

static void write_outputs(const struct writer *writer)
{
    const struct drive *drive = writer->drive;
    const double slew_v_per_us =
        writer->circuit->model == PANEL_MODEL_FULL ? writer->setup->driver.slew_v_per_us : 0;
    fputs("Eearth earth 0 swing 0 -1\n", writer->out);
    for (unsigned index = 0; index < drive->outputs->len; index++) {
        const struct node output = node("out%u", index);
        if (slew_v_per_us > 0) {
            signal_write_slewed(writer->out, output.name, "earth", drive->outputs, index,
                                drive->start_ns, 1e-3 * slew_v_per_us);
        } else {
            signal_write_from(writer->out, output.name, "earth", drive->outputs, index,
                              drive->start_ns);
        }
    }
}

static void write_drivers(const struct writer *writer)
{
    const struct panel_circuit *circuit = writer->circuit;
    fputs("\n* Common electrode\n", writer->out);
    if (circuit->model == PANEL_MODEL_FULL && circuit->common_r_ohm > 0) {
        fprintf(writer->out, "Rcom com 0 %.9g\n", circuit->common_r_ohm);
    } else {
        fputs("Vcom com 0 0\n", writer->out);
    }
    signal_write(writer->out, "swing", writer->drive->common, 0, writer->drive->start_ns);
    signal_write(writer->out, "trim", writer->drive->common, 1, writer->drive->start_ns);
    /* Rails that stand still move against the common electrode. Rails that ride on its swing do
     * not, and the transistors then feel only a change of VCOM itself. */
    fprintf(writer->out, "Eshift shift 0 trim 0 %d\nErails rails 0 swing 0 %d\n",
            !rails_stand(writer), -rails_stand(writer));
    fputs("\n* Source driver\n", writer->out);
    write_outputs(writer);
    if (circuit->demux > 1) {
        write_signals(writer, "select", writer->drive->selects);
        fprintf(writer->out, ".model demux SW(VT=0.5 RON=%.9g ROFF=1e18)\n", circuit->line_r_ohm);
    }
    fputs("\n* Gate driver\n", writer->out);
    for (int line = -1; line <= writer->rows; line++) {
        write_gate_line(writer, line);
    }
}

static void write_source_line(const struct writer *writer, int column)
{
    const struct panel_circuit *circuit = writer->circuit;
    const struct node line = line_node(writer, column);
    const int demux = (int)circuit->demux;
    const int output = column / demux;
    const int select = (column + (output % 2 ? demux - (int)circuit->demux_shift : 0)) % demux;
    if (demux > 1) {
        fprintf(writer->out, "S%s out%d %s select%d 0 demux\n", line.name, output, line.name,
                select);
    } else {
        fprintf(writer->out, "R%s out%d %s %.9g\n", line.name, output, line.name,
                circuit->line_r_ohm);
    }
    const int pieces = writer->has_track ? writer->rows : 1;
    for (int row = 0; row < pieces; row++) {
        const struct node tap = tap_node(writer, row, column);
        if (writer->has_track) {
            fprintf(writer->out, "R%s %s %s %.9g\n", tap.name,
                    tap_node(writer, row - 1, column).name, tap.name,
                    circuit->line_track_r_ohm / pieces);
        }
        write_capacitor(writer, "line", tap, node("com"), circuit->line_c_f / pieces);
        write_capacitor(writer, "right", tap, tap_node(writer, row, column + 1),
                        circuit->line_coupling_f / pieces);
        if (column == 0) {
            write_capacitor(writer, "left", tap, node("com"), circuit->line_coupling_f / pieces);
        }
    }
}

static void write_pixel(const struct writer *writer, int row, int column)
{
    const struct panel_circuit *circuit = writer->circuit;
    const struct node pixel = pixel_node(writer, row, column);
    const struct node gate = gate_node(writer, row, column);
    fprintf(writer->out, "X%s %s %s %s on%d shift com cell\n", pixel.name, pixel.name,
            tap_node(writer, row, column).name, gate.name, row);
    write_capacitor(writer, "st", pixel, storage_node(writer, row, column), circuit->cst_f);
    write_capacitor(writer, "gs", pixel, gate, circuit->cgs_f);
    write_capacitor(writer, "own", pixel, tap_node(writer, row, column), circuit->c_own_f);
    write_capacitor(writer, "next", pixel, tap_node(writer, row, column + 1), circuit->c_next_f);
    write_capacitor(writer, "below", pixel, pixel_node(writer, row + 1, column),
                    circuit->c_vertical_f);
    if (row == 0) {
        write_capacitor(writer, "above", pixel, node("com"), circuit->c_vertical_f);
    }
    fprintf(writer->out, ".save v(%s)\n", pixel.name);
}

/* A hold starts and ends on breakpoints, so the trapezoid rule runs over whole steps. */
static void write_measurement(const struct writer *writer, const struct hold *hold)
{
    const double origin_ns = writer->drive->start_ns;
    fprintf(writer->out,
            "let first = floor(0.5 + length(time) * mean(time lt %.2fn))\n"
            "let last = floor(0.5 + length(time) * mean(time lt %.2fn)) - 1\n"
            "let dt = time[first+1,last] - time[first,last-1]\n"
            "let weight = dt / mean(dt) / 2\n"
            "let column = 0\n"
            "repeat %d\n"
            "  set pixel = \"p%u_$&column\"\n"
            "  let held = v($pixel)[first,last] - v(com)[first,last]\n"
            "  let early = held[0,last-first-1]\n"
            "  let late = held[1,last-first]\n"
            "  let v_mean = mean(weight * (early + late))\n"
            "  let v_rms = sqrt(mean(weight * (early * early + late * late)))\n"
            "  echo \"%u,%u,$&column,$&v_mean,$&v_rms\"\n"
            "  let column = column + 1\n"
            "end\n",
            hold->start_ns - origin_ns - SIGNAL_EDGE_NS / 4,
            hold->end_ns - origin_ns + SIGNAL_EDGE_NS / 4, writer->columns, hold->row, hold->frame,
            hold->row);
}

static void write_analysis(const struct writer *writer)
{
    const struct drive *drive = writer->drive;
    const double line_ns = 1e9 * panel_line_time_s(&writer->setup->video.timing);
    /* At its usual tolerance, ngspice is 10 mV off on a fast transistor whose gate is falling. */
    const double tolerance = writer->circuit->model == PANEL_MODEL_FULL ? 1e-5 : 1e-3;
    const double step_ns = LONGEST_STEP_SLOTS * line_ns / MAX(writer->circuit->demux, 2);
    /* At a sharp edge, rounding alone moves a source's current by more than the usual abstol, and
     * ngspice gives up. If it still does, its figures would be those of a part of the run. */
    fprintf(writer->out,
            "\n.save v(com)\n"
            ".options reltol=%g abstol=1e-10 chgtol=1e-16 minbreak=1e-16 pivrel=1e-9 pivtol=1e-22\n"
            "+ noacct noinit\n"
            ".tran %.7gn %.2fn 0 %.7gn uic\n"
            "\n.control\nrun\n"
            "if vecmax(time) < %.2fn\n"
            "  echo \"error: ngspice stopped before the end, so there are no figures\"\n"
            "  quit 1\n"
            "end\n"
            "echo \"frame,row,column,v_mean,v_rms\"\n",
            tolerance, step_ns, drive->end_ns - drive->start_ns + 1, step_ns,
            drive->end_ns - drive->start_ns);
    for (unsigned index = 0; index < drive->holds->len; index++) {
        write_measurement(writer, &g_array_index(drive->holds, struct hold, index));
    }
    fputs("quit\n.endc\n.end\n", writer->out);
}

void netlist_write(FILE *out, const struct job *job, const struct drive *drive)
{
    const struct panel_setup *setup = &job->contents->setup;
    const bool full = setup->circuit.model == PANEL_MODEL_FULL;
    const struct writer writer = {.out = out,
                                  .setup = setup,
                                  .circuit = &setup->circuit,
                                  .drive = drive,
                                  .rows = (int)setup->video.timing.vactive,
                                  .columns = 3 * (int)setup->video.timing.hactive,
                                  .has_track = full && setup->circuit.line_track_r_ohm > 0,
                                  .gates_lag = full && setup->circuit.gate_delay_s > 0};
    fprintf(
        out,
        "* tconsim: %d rows of %d source lines, %s model. Run it with `ngspice -b`.\n"
        "* Ground is the common electrode's supply. pR_C is a pixel, sC a source line and gR a\n"
        "* gate line. Time 0 is panel time %.0f ns, when the scan begins on empty pixels.\n\n",
        writer.rows, writer.columns, full ? "full" : "linear", drive->start_ns);
    netlist_write_cell(out, setup);
    write_drivers(&writer);
    for (int column = 0; column < writer.columns; column++) {
        fprintf(out, "\n* Source line %d and its pixels\n", column);
        write_source_line(&writer, column);
        for (int row = 0; row < writer.rows; row++) {
            write_pixel(&writer, row, column);
        }
    }
    write_analysis(&writer);
}
