#include "line_queue.h"

#include "gate_dip.h"
#include "log.h"

#define MOST_ATTEMPTS 8U
#define FAR_LINES 8 /* counting stops here: every start pulse has been sent by then */

void line_queue_restart(struct line_queue *queue, uint32_t now_ns)
{
    queue->next = fine_at(now_ns + queue->pace->latency_ns);
    queue->free_ns = now_ns;
    queue->lines_since_stv = 0;
    queue->has_slipped = queue->has_driven = queue->loads_levels = false;
    queue->last = (struct line_data){.codes = queue->flat->black, .flat = true};
    line_queue_set_length(queue, false);
}

void line_queue_start_frame(struct line_queue *queue, struct fine_time start)
{
    queue->next = start;
    queue->lines_since_stv = 1 - (int32_t)lead_lines(queue->builder.config);
    queue->has_slipped = false;
}

void line_queue_move_to(struct line_queue *queue, struct fine_time start)
{
    queue->next = is_before(start.ns, queue->free_ns) ? fine_at(queue->free_ns) : start;
}

void line_queue_set_length(struct line_queue *queue, bool hurries)
{
    const uint32_t line_ns = lines_ns(queue->pace, 1) - (hurries ? queue->pace->line.ns / 8 : 0);

    queue->hurries = hurries;
    if (line_ns != queue->builder.line_ns) {
        line_builder_set_time(&queue->builder, line_ns);
    }
}

void line_queue_load_levels(struct line_queue *queue)
{
    queue->loads_levels = true;
}

void line_queue_skip(struct line_queue *queue)
{
    queue->next = queue->hurries ? fine_at(queue->next.ns + queue->builder.line_ns)
                                 : fine_add(queue->next, queue->pace->line, 1);
}

static void note_queued(struct line_queue *queue, const struct line_request *request)
{
    if (request->data) {
        queue->last = *request->data;
        queue->has_driven = true;
    }
    queue->loads_levels = queue->loads_levels && !request->loads_levels;
    queue->lines_since_stv += queue->lines_since_stv < FAR_LINES;
    queue->free_ns =
        request->start_ns + queue->builder.line_ns - line_builder_tolerance_ns(&queue->builder);
}

/* Moves a line that the port refused as late, and makes it black. It gets one line of notice, and
 * more if the last attempt shows that the CPU needs it. The port may also refuse a start that is
 * still in the future, so the new start is never before the old one: it would overlap queued
 * lines. */
static void slip(struct line_queue *queue, struct line_request *request, struct line_data *black,
                 uint32_t *slipped_at_ns)
{
    const uint32_t now_ns = hal_now_ns(queue->health->hal);
    const uint32_t attempt_ns = *slipped_at_ns ? now_ns - *slipped_at_ns : 0;

    *slipped_at_ns = now_ns;
    request->start_ns = later(now_ns + 2 * attempt_ns, request->start_ns) + queue->pace->line.ns;
    request->substitute = false; /* the port has counted this line already */
    if (request->data) {
        *black = *request->data;
        black->codes = queue->flat->black;
        black->flat = true;
        request->data = black;
    }
    queue->has_slipped = true;
    queue->next = fine_at(request->start_ns);
}

static void offer(struct line_queue *queue, struct line_request request, enum line_kind kind)
{
    struct hal *hal = queue->health->hal;
    struct line_data black;
    uint32_t slipped_at_ns = 0;

    for (uint32_t attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        const struct hal_line line = line_build(&queue->builder, &request);
        const enum hal_queue_result result = hal_queue_line(hal, &line);

        if (result == HAL_QUEUED) {
            note_queued(queue, &request);
            return;
        }
        if (result == HAL_LATE && line.load_count > queue->builder.slot_count &&
            is_before(hal_now_ns(hal) + queue->builder.line_ns, line.start_ns)) {
            queue->builder.port_is_slow = true;
            log_text(hal, "the port is too slow to sweep the demux selects twice");
        } else if (result == HAL_FULL && queue->may_wait) {
            hal_sleep_until(hal, hal_now_ns(hal) + queue->builder.line_ns);
        } else if (result != HAL_INVALID && kind == LINE_OPTIONAL) {
            return;
        } else if (result == HAL_LATE) {
            slip(queue, &request, &black, &slipped_at_ns);
        }
    }
    health_fail_port(queue->health, "the port would not take a line");
}

void line_queue_add(struct line_queue *queue, const struct line_data *data, enum line_kind kind)
{
    if (is_healthy(queue->health)) {
        const struct line_request request = {
            .start_ns = queue->next.ns,
            .steady_pins = TCON_PIN_RAILS | backlight_pin(queue->backlight, queue->next.ns),
            .token_pins = gate_dip_start_pins(queue->builder.config, queue->lines_since_stv),
            .loads_levels = queue->loads_levels && queue->lines_since_stv == 0,
            .substitute = kind == LINE_SUBSTITUTE,
            .data = data,
            .last = &queue->last,
        };

        offer(queue, request, kind);
    }
    line_queue_skip(queue);
}
