#include "results/png_writer.h"

#include <png.h>
#include <zlib.h>

/* A failed write is reported by the stream, with its cause. */
static void abandon(png_structp png, png_const_charp message)
{
    (void)message;
    png_longjmp(png, 1);
}

static bool encode(png_structp png, png_infop info, const struct png_rows *rows, uint8_t *scratch)
{
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    png_set_IHDR(png, info, rows->width, rows->height, 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_compression_level(png, Z_BEST_SPEED);
    png_set_filter(png, 0, PNG_FILTER_UP);
    png_write_info(png, info);
    for (uint32_t y = 0; y < rows->height; y++) {
        png_write_row(png, rows->row(rows->context, y, scratch));
    }
    png_write_end(png, info);
    return true;
}

static bool write_rows(FILE *file, const struct png_rows *rows)
{
    uint8_t *scratch = g_malloc_n(rows->width, 3);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, abandon, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    bool encoded = info && encode(png, info, rows, scratch);
    png_destroy_write_struct(&png, &info);
    g_free(scratch);
    return encoded;
}

bool png_stage_rows(struct output *output, const char *name, const struct png_rows *rows,
                    GError **error)
{
    FILE *file = output_create(output, name, error);
    if (!file) {
        return false;
    }
    bool encoded = write_rows(file, rows);
    return output_finish(output, file, error) &&
           (encoded || fail(error, STATUS_MACHINE, "there is not enough memory for %s", name));
}

struct stored_picture {
    const uint8_t *rgb;
    size_t row_bytes;
};

static const uint8_t *stored_row(const void *context, uint32_t y, uint8_t *scratch)
{
    const struct stored_picture *picture = context;
    (void)scratch;
    return picture->rgb + y * picture->row_bytes;
}

bool png_stage_rgb(struct output *output, const char *name, const uint8_t *rgb, uint32_t width,
                   uint32_t height, GError **error)
{
    const struct stored_picture picture = {rgb, (size_t)3 * width};
    return png_stage_rows(output, name, &(struct png_rows){width, height, stored_row, &picture},
                          error);
}

GBytes *png_encode_rgb(const uint8_t *rgb, uint32_t width, uint32_t height)
{
    const struct stored_picture picture = {rgb, (size_t)3 * width};
    char *data = NULL;
    size_t bytes = 0;
    FILE *file = open_memstream(&data, &bytes);
    const bool encoded =
        file && write_rows(file, &(struct png_rows){width, height, stored_row, &picture});
    if (!file || fclose(file) != 0 || !encoded) {
        free(data);
        return NULL;
    }
    return g_bytes_new_with_free_func(data, bytes, free, data);
}
