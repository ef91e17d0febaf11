#include "spice/capture.h"

#include <tconsim/registers.h>

#include "engine/engine.h"

static void event_clear(void *event)
{
    g_clear_pointer(&((struct event *)event)->loads, g_array_unref);
}

/* The panel has accepted the line, so its addresses are good. */
static const void *fetch(const struct panel_host *host, uint32_t address, size_t bytes)
{
    return host->map(host->context, address, (uint32_t)bytes, false);
}

static GArray *fetch_loads(const struct panel_host *host, const struct tcon_line_descriptor *line)
{
    const struct tcon_load_descriptor *loads =
        fetch(host, line->loads_address, line->load_count * sizeof *loads);
    GArray *levels = g_array_new(false, false, sizeof(uint16_t));
    for (uint32_t index = 0; index < line->load_count * line->outputs; index++) {
        const struct tcon_load_descriptor *load = &loads[index / line->outputs];
        uint32_t output = index % line->outputs;
        uint32_t place = (output % 2 ? load->odd : load->even) + output / 2 * load->stride;
        uint16_t level = *(const uint8_t *)fetch(host, load->codes_address + place, 1);
        if (load->negative >> output % load->sign_period & 1) {
            level |= TCON_BUS_NEGATIVE;
        }
        g_array_append_val(levels, level);
    }
    return levels;
}

/* A line that starts early cuts the one before it short. */
static void drop_steps_after(GArray *events, uint64_t time_ns)
{
    for (unsigned end = events->len; end > 0; end--) {
        const struct event *event = &g_array_index(events, struct event, end - 1);
        if (event->kind == EVENT_LINE) {
            return;
        }
        if (event->time_ns > time_ns) {
            g_array_remove_index(events, end - 1);
        }
    }
}

static void add_line(GArray *events, const struct bus_write *write)
{
    const struct tcon_line_descriptor *line = fetch(write->host, write->value, sizeof *line);
    const struct tcon_step_descriptor *steps =
        fetch(write->host, line->steps_address, line->step_count * sizeof *steps);
    const uint64_t start_ns = write->time_ns + (line->start_ns - (uint32_t)write->time_ns);
    struct event event = {start_ns, EVENT_LINE, .loads = fetch_loads(write->host, line)};
    drop_steps_after(events, start_ns);
    g_array_append_val(events, event);
    for (uint32_t index = 0; index < line->step_count; index++) {
        event = (struct event){start_ns + steps[index].offset_ns, EVENT_PINS,
                               .value = steps[index].pins};
        g_array_append_val(events, event);
    }
}

static void note_write(void *events, const struct bus_write *write)
{
    uint32_t result = TCON_QUEUE_INVALID;
    if (write->offset != TCON_REG_QUEUE_LINE) {
        struct event event = {write->time_ns, EVENT_WRITE, write->offset, write->value, NULL};
        g_array_append_val(events, event);
    } else if (panel_read(write->panel, write->time_ns, TCON_REG_QUEUE_RESULT, &result) &&
               result == TCON_QUEUE_OK) {
        add_line(events, write);
    }
}

static int by_time(const void *first, const void *second)
{
    const struct event *a = first;
    const struct event *b = second;
    return (a->time_ns > b->time_ns) - (a->time_ns < b->time_ns);
}

GArray *capture_run(struct job *job, GError **error)
{
    g_autoptr(GArray) events = g_array_new(false, false, sizeof(struct event));
    g_array_set_clear_func(events, event_clear);
    job->contents->setup.run.most_frames = 0; /* a netlist has the frames that were asked for */
    if (!engine_watch_host(job, (struct bus_watcher){events, note_write}, error)) {
        return NULL;
    }
    g_array_sort(events, by_time); /* which is stable */
    return g_steal_pointer(&events);
}
