#include "meter/tearing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <tconsim/panel_optics.h>

#include "solver/readout.h"

#define LEAST_CHANGE_LEVELS 8 /* a smaller one drowns in the panel's own errors */
#define CLEARLY_NEARER 4      /* times, in squared gray levels */

bool tearing_open(struct tearing *tearing, const struct panel_setup *setup,
                  struct pictures *pictures)
{
    const uint32_t rows = setup->video.timing.vactive;

    tearing->setup = setup;
    tearing->pictures = pictures;
    tearing->written = calloc(rows, sizeof *tearing->written);
    tearing->is_redrawn = calloc(rows, sizeof *tearing->is_redrawn);
    tearing->redrawn = calloc(rows, 3 * (size_t)setup->video.timing.hactive);
    return tearing->written && tearing->is_redrawn && tearing->redrawn;
}

void tearing_close(struct tearing *tearing)
{
    free(tearing->written);
    free(tearing->is_redrawn);
    free(tearing->redrawn);
}

static uint8_t *redrawn_row(const struct tearing *tearing, uint32_t row)
{
    return tearing->redrawn + (size_t)row * tearing->pictures->row_bytes;
}

static void look_for_stale_row(struct tearing *tearing, uint32_t frame)
{
    for (uint32_t index = 0; index < tearing->written_count && !tearing->has_stale_row; index++) {
        const uint32_t row = tearing->written[index];

        tearing->has_stale_row =
            !tearing->is_redrawn[row] && pictures_row_is_redrawn(tearing->pictures, frame, row);
    }
}

/* A quick drawing has already crossed the scan when the first redrawn row is written. A slow one is
 * overtaken by the scan, and shows later. But a firmware reads its rows up to a queue's length
 * ahead, and is then free to draw the next picture, so the last look comes before that. */
void tearing_note_row(struct tearing *tearing, uint32_t frame, uint32_t row)
{
    const uint32_t rows_left = tearing->setup->video.timing.vactive - tearing->written_count;

    tearing->is_redrawn[row] = pictures_row_is_redrawn(tearing->pictures, frame, row);
    if (tearing->is_redrawn[row]) {
        pictures_read_redrawn_row(tearing->pictures, frame, row, redrawn_row(tearing, row));
    }
    if (tearing->has_redrawn_row ? rows_left == TCON_QUEUE_LINES : tearing->is_redrawn[row]) {
        look_for_stale_row(tearing, frame);
    }
    tearing->has_redrawn_row |= tearing->is_redrawn[row];
    tearing->written[tearing->written_count++] = row;
}

/* The firmware may have read the row before it was redrawn. Only its voltages can tell. */
static bool shows_redrawn(const struct tearing *tearing, const struct array *array, uint32_t frame,
                          uint32_t row)
{
    const struct panel_setup *setup = tearing->setup;
    const uint8_t *redrawn = redrawn_row(tearing, row);
    uint8_t meant[3 * PANEL_MAX_WIDTH];
    float volts[3 * PANEL_MAX_WIDTH];
    double off_meant = 0;
    double off_redrawn = 0;

    pictures_read_row(tearing->pictures, frame, row, meant);
    array_read_volts(array, row, volts);
    for (uint32_t column = 0; column < tearing->pictures->row_bytes; column++) {
        const unsigned colour = panel_line_colour(&setup->circuit, column);
        const uint32_t at = column - column % 3 + colour;

        if (abs(redrawn[at] - meant[at]) >= LEAST_CHANGE_LEVELS) {
            const double level = panel_target_level(
                &setup->meter.target, panel_settled_light(&setup->crystal, colour, volts[column]));

            off_meant += (level - meant[at]) * (level - meant[at]);
            off_redrawn += (level - redrawn[at]) * (level - redrawn[at]);
        }
    }
    return CLEARLY_NEARER * off_redrawn < off_meant;
}

struct tear tearing_end_scan(struct tearing *tearing, const struct array *array, uint32_t frame)
{
    struct tear tear = {NO_TEAR, false};

    for (uint32_t index = 0; index < tearing->written_count && tear.row == NO_TEAR; index++) {
        const uint32_t row = tearing->written[index];

        if (tearing->is_redrawn[row] && shows_redrawn(tearing, array, frame, row)) {
            tear = (struct tear){(int32_t)row, tearing->has_stale_row};
        }
    }
    tearing->written_count = 0;
    tearing->has_redrawn_row = tearing->has_stale_row = false;
    return tear;
}
