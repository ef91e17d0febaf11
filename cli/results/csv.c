#include "results/csv.h"

#include <math.h>

#include "support/interrupt.h"

void csv_write_frames(const struct job *job, FILE *out)
{
    g_autoptr(GBytes) bytes = job_read(job, PANEL_FRAMES_FILE);
    size_t size;
    const struct panel_frame *frames = g_bytes_get_data(bytes, &size);
    fputs("frame,duration_ms,luminance,expected_luminance,luminance_error_rms,frame_crc,"
          "blank_lines_driven\n",
          out);
    for (size_t index = 0; index < size / sizeof *frames; index++) {
        const struct panel_frame *frame = &frames[index];
        fprintf(out, "%zu,%.6f,%.8f,%.8f,%.8f,%u,%u\n", index, frame->duration_s * 1e3,
                frame->light, frame->expected, frame->error_rms, frame->crc,
                frame->blank_lines_driven);
    }
}

void csv_write_light(const struct job *job, FILE *out)
{
    FILE *samples = job_open(job, PANEL_LIGHT_FILE);
    fputs("time_ms,luminance,expected_luminance\n", out);
    for (struct panel_light sample; samples && fread(&sample, sizeof sample, 1, samples) == 1;) {
        fprintf(out, "%.6f,%.8f,%.8f\n", sample.time_s * 1e3, sample.light, sample.expected);
    }
    g_clear_pointer(&samples, fclose);
}

/* These two write backwards from `end`: printf would take most of a large run's time. */
static char *prepend_digits(char *end, uint64_t number, int least_digits, char separator)
{
    *--end = separator;
    for (int digits = 0; number > 0 || digits < least_digits; digits++, number /= 10) {
        *--end = (char)('0' + number % 10);
    }
    return end;
}

static char *prepend_volts(char *end, double volts, char separator)
{
    if (!(fabs(volts) < 1e9)) {
        *--end = separator;
        return end;
    }
    uint64_t microvolts = (uint64_t)(fabs(volts) * 1e6 + 0.5);
    end = prepend_digits(end, microvolts % 1000000, 6, separator);
    end = prepend_digits(end, microvolts / 1000000, 1, '.');
    if (volts < 0 && microvolts > 0) {
        *--end = '-';
    }
    return end;
}

static void write_row(FILE *out, uint32_t frame, uint32_t row, const float *means, const float *rms,
                      size_t columns)
{
    char line[96];
    char *end = line + sizeof line;
    for (size_t column = 0; column < columns; column++) {
        char *start = prepend_volts(prepend_volts(end, rms[column], '\n'), means[column], ',');
        start = prepend_digits(prepend_digits(start, column, 1, ','), row, 1, ',');
        start = prepend_digits(start, frame, 1, ',');
        fwrite_unlocked(start, 1, (size_t)(end - start), out);
    }
}

static bool read_row(FILE *pixels, uint64_t row, float *volts, size_t columns)
{
    return fseeko(pixels, (off_t)(row * columns * sizeof *volts), SEEK_SET) == 0 &&
           fread(volts, sizeof *volts, columns, pixels) == columns;
}

void csv_write_pixels(const struct job *job, FILE *out)
{
    const struct panel_timing *timing = &job->contents->setup.video.timing;
    const uint32_t rows = timing->vactive;
    const size_t columns = (size_t)3 * timing->hactive;
    float means[3 * PANEL_MAX_WIDTH];
    float rms[3 * PANEL_MAX_WIDTH];
    fputs("frame,row,column,v_mean,v_rms\n", out);
    FILE *pixels = job_open(job, PANEL_PIXELS_FILE);
    if (!pixels) {
        return;
    }
    for (uint64_t index = 0; !ferror(out) && !interrupt_pending(); index++) {
        uint64_t frame = index / rows;
        if (!read_row(pixels, index + frame * rows, means, columns) ||
            !read_row(pixels, index + (frame + 1) * rows, rms, columns)) {
            break;
        }
        write_row(out, (uint32_t)frame, (uint32_t)(index % rows), means, rms, columns);
    }
    fclose(pixels);
}
