#include "solver/plan/drive.h"

#include <math.h>

struct drive drive_at_rest(const struct constants *constants)
{
    return (struct drive){
        .constants = constants, .common_v = constants->middle_v, .reference_gain = 1};
}

void drive_latch(struct drive *drive, const struct waveform *waveform, const uint16_t *levels,
                 float offset_v)
{
    drive->waveform = waveform;
    drive->levels = levels;
    drive->offset_v = offset_v;
    drive->moved_v = INFINITY;
    drive->age_us = 0;
}

void drive_set_reference_gain(struct drive *drive, float gain)
{
    drive->moved_v += fabsf(gain - drive->reference_gain) * 2 * drive->constants->middle_v;
    drive->reference_gain = gain;
}

void drive_set_selects(struct drive *drive, uint32_t selects)
{
    if (selects & ~drive->selects) {
        drive->moved_v = INFINITY;
    }
    drive->selects = selects;
}

void drive_set_shorted(struct drive *drive, bool shorted)
{
    if (shorted != drive->shorted) {
        drive->moved_v = INFINITY;
    }
    drive->shorted = shorted;
}

void drive_set_common(struct drive *drive, float vcom_v, float swung_v)
{
    drive->rails_ride_v = drive->constants->gate_rails_still ? 0 : swung_v;
    drive->moved_v += fabsf(vcom_v + swung_v - drive->common_v);
    drive->common_v = vcom_v + swung_v;
}

void drive_move(struct drive *drive, double size_v)
{
    drive->moved_v += size_v;
}

void drive_note_sent(struct drive *drive)
{
    drive->moved_v = 0;
}

void drive_pass_time(struct drive *drive, double duration_us)
{
    drive->age_us += duration_us;
}
