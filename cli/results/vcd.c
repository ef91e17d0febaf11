/* Every pin is a wire of one bit, the data bus too, because sigrok reads no vectors. */
#include "results/vcd.h"

#include <inttypes.h>
#include <math.h>

#include "results/wires.h"
#include "support/interrupt.h"

#define NEVER UINT64_MAX

struct probe_stream {
    FILE *file;
    uint64_t time_ns; /* of the next sample */
    double volts;
};

struct edge_stream {
    FILE *file;
    struct panel_edge next;
    wire_set levels;
};

struct dump {
    FILE *out;
    GArray *wires;
    struct edge_stream pins, bursts;
    wire_set levels; /* as written so far */
    bool started;
    struct probe_stream probes[PANEL_MAX_PROBES];
    unsigned probe_count;
};

struct identifier {
    char text[3];
};

/* Letters alone: some readers take a `#` or `$` for the start of something else. */
static struct identifier identifier(unsigned index)
{
    static const char letters[] = G_CSET_A_2_Z G_CSET_a_2_z;
    const unsigned count = sizeof letters - 1;
    struct identifier made = {{letters[index % count]}};
    if (index >= count) {
        made.text[1] = letters[index / count];
    }
    return made;
}

static void read_edge(struct edge_stream *stream)
{
    if (!stream->file || fread_unlocked(&stream->next, sizeof stream->next, 1, stream->file) != 1) {
        stream->next.time_ns = NEVER;
    }
}

static wire_set levels_at(struct edge_stream *stream, uint64_t time_ns)
{
    for (; stream->next.time_ns <= time_ns; read_edge(stream)) {
        stream->levels = wire_levels(&stream->next);
    }
    return stream->levels;
}

static void read_sample(struct probe_stream *probe)
{
    struct panel_sample sample = {0};
    bool read = probe->file && fread_unlocked(&sample, sizeof sample, 1, probe->file) == 1;
    probe->time_ns = read ? (uint64_t)llround(sample.time_ns) : NEVER;
    probe->volts = sample.volts;
}

static void declare_probe(FILE *out, const char *code, const struct panel_probe *probe)
{
    fprintf(out, "$var real 64 %s ", code);
    if (probe->kind == PANEL_PROBE_SOURCE_LINE) {
        fprintf(out, "source_%u", probe->column);
    } else if (probe->kind == PANEL_PROBE_GATE_LINE) {
        fprintf(out, "gate_%u", probe->row);
    } else {
        fprintf(out, "pixel_%u_%u", probe->row, probe->column);
    }
    fputs(" $end\n", out);
}

static void write_header(const struct dump *dump, const struct panel_recording *recording)
{
    fputs("$version tconsim $end\n$timescale 1 ns $end\n$scope module panel $end\n", dump->out);
    for (unsigned index = 0; index < dump->wires->len; index++) {
        fprintf(dump->out, "$var wire 1 %s %s $end\n", identifier(index).text,
                g_array_index(dump->wires, struct wire, index).name);
    }
    for (unsigned index = 0; index < dump->probe_count; index++) {
        declare_probe(dump->out, identifier(dump->wires->len + index).text,
                      &recording->probes[index]);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", dump->out);
}

static void write_edges(struct dump *dump, uint64_t time_ns)
{
    wire_set levels = levels_at(&dump->pins, time_ns) | levels_at(&dump->bursts, time_ns);
    wire_set changed = dump->started ? levels ^ dump->levels : ~(wire_set)0;
    for (unsigned index = 0; index < dump->wires->len; index++) {
        unsigned bit = g_array_index(dump->wires, struct wire, index).bit;
        if (changed >> bit & 1) {
            putc_unlocked(levels >> bit & 1 ? '1' : '0', dump->out);
            fputs_unlocked(identifier(index).text, dump->out);
            putc_unlocked('\n', dump->out);
        }
    }
    dump->levels = levels;
    dump->started = true;
}

static void write_samples(struct dump *dump, unsigned index, uint64_t time_ns)
{
    struct probe_stream *probe = &dump->probes[index];
    double volts = NAN;
    for (; probe->time_ns <= time_ns; read_sample(probe)) {
        volts = probe->volts;
    }
    if (!isnan(volts)) {
        fprintf(dump->out, "r%.6g %s\n", volts, identifier(dump->wires->len + index).text);
    }
}

static uint64_t next_time_ns(const struct dump *dump)
{
    uint64_t time_ns = MIN(dump->pins.next.time_ns, dump->bursts.next.time_ns);
    for (unsigned index = 0; index < dump->probe_count; index++) {
        time_ns = MIN(time_ns, dump->probes[index].time_ns);
    }
    return time_ns;
}

static void write_changes(struct dump *dump)
{
    uint64_t last_ns = 0;
    while (next_time_ns(dump) != NEVER && !ferror(dump->out) && !interrupt_pending()) {
        last_ns = next_time_ns(dump);
        fprintf(dump->out, "#%" PRIu64 "\n", last_ns);
        write_edges(dump, last_ns);
        for (unsigned index = 0; index < dump->probe_count; index++) {
            write_samples(dump, index, last_ns);
        }
    }
    /* Readers drop a change that no time follows. */
    fprintf(dump->out, "#%" PRIu64 "\n", last_ns + 1000);
}

static unsigned oscillator_signals(const struct job *job)
{
    const struct panel_source_driver *driver = &job->contents->setup.driver;
    const unsigned ticks =
        driver->oscillating ? (1U << driver->bits) / (driver->reference_count - 1) : 1;
    if (ticks > (unsigned)job->scenario->config.oscillator_period_ns) {
        notice("trace.vcd leaves out the oscillating signals, whose ticks are shorter than 1 ns");
        return 0;
    }
    return (unsigned)__builtin_ctz(ticks);
}

void vcd_write(const struct job *job, FILE *out)
{
    const struct panel_setup *setup = &job->contents->setup;
    g_autoptr(GArray) wires = wires_list(
        setup->circuit.demux, setup->recording.trace_bus ? panel_bus_wires(&setup->driver.bus) : 0);
    struct dump dump = {.out = out,
                        .wires = wires,
                        .pins.file = job_open(job, PANEL_TRACE_FILE),
                        .bursts.file = job_open(job, PANEL_BURSTS_FILE),
                        .probe_count = setup->recording.probe_count};
    wires_add_oscillator(wires, oscillator_signals(job));
    read_edge(&dump.pins);
    read_edge(&dump.bursts);
    for (unsigned index = 0; index < dump.probe_count; index++) {
        g_autofree char *name = g_strdup_printf(PANEL_PROBE_FILE, index);
        dump.probes[index].file = job_open(job, name);
        read_sample(&dump.probes[index]);
    }
    write_header(&dump, &setup->recording);
    write_changes(&dump);
    for (unsigned index = 0; index < dump.probe_count; index++) {
        g_clear_pointer(&dump.probes[index].file, fclose);
    }
    g_clear_pointer(&dump.pins.file, fclose);
    g_clear_pointer(&dump.bursts.file, fclose);
}
