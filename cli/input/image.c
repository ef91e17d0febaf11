#include <gdk-pixbuf/gdk-pixbuf.h>
#include <math.h>
#include <string.h>

#include "input/image_format.h"
#include "input/input.h"
#include "input/text.h"

struct progress {
    int width, height;
    bool oversized;
    gint64 pixels_delivered;
};

/* Called when the header is read. A size of zero stops the decoder before it allocates. */
static void check_size(GdkPixbufLoader *loader, int width, int height, struct progress *progress)
{
    progress->width = width;
    progress->height = height;
    progress->oversized = width > IMAGE_MAX_SIDE || height > IMAGE_MAX_SIDE ||
                          (gint64)width * height > IMAGE_MAX_PIXELS;
    if (progress->oversized) {
        gdk_pixbuf_loader_set_size(loader, 0, 0);
    }
}

static void count_pixels(G_GNUC_UNUSED GdkPixbufLoader *loader, G_GNUC_UNUSED int x,
                         G_GNUC_UNUSED int y, int width, int height, struct progress *progress)
{
    progress->pixels_delivered += (gint64)width * height;
}

static void ignore_log(G_GNUC_UNUSED const char *domain, G_GNUC_UNUSED GLogLevelFlags level,
                       G_GNUC_UNUSED const char *message, G_GNUC_UNUSED void *user)
{
}

static void feed(GdkPixbufLoader *loader, FILE *stream, const struct image_format *format,
                 struct progress *progress, GError **cause)
{
    g_signal_connect(loader, "size-prepared", G_CALLBACK(check_size), progress);
    g_signal_connect(loader, "area-updated", G_CALLBACK(count_pixels), progress);
    /* The PNM decoder logs a warning of its own when it is stopped. */
    guint muted = g_log_set_handler("GdkPixbuf", G_LOG_LEVEL_WARNING, ignore_log, NULL);
    guchar chunk[65536];
    size_t count = format->mend_header ? format->mend_header(stream, chunk) : 0;
    bool open = true;
    do {
        count += fread(chunk + count, 1, sizeof chunk - count, stream);
        open = gdk_pixbuf_loader_write(loader, chunk, count, cause);
        count = 0;
    } while (open && !progress->oversized && !feof(stream) && !ferror(stream));
    if (open) {
        gdk_pixbuf_loader_close(loader, cause);
    }
    g_log_remove_handler("GdkPixbuf", muted);
}

static bool lacks_its_end(const struct image_format *format, FILE *stream)
{
    rewind(stream);
    return format->has_its_end && !format->has_its_end(stream);
}

static GdkPixbuf *turn_upright(GdkPixbuf *image, const struct image_format *format, FILE *stream)
{
    unsigned orientation = format->orientation ? format->orientation(stream) : 0;
    if (orientation != 0) {
        g_autofree char *text = g_strdup_printf("%u", orientation);
        gdk_pixbuf_set_option(image, "orientation", text);
    }
    return gdk_pixbuf_apply_embedded_orientation(image);
}

static GdkPixbuf *decode(const char *path, FILE *stream, const struct image_format *format,
                         GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(GdkPixbufLoader) loader = gdk_pixbuf_loader_new_with_type(format->loader, &cause);
    if (!loader) {
        fail(error, STATUS_MACHINE, "%s: %s", path, cause->message);
        return NULL;
    }
    struct progress progress = {0};
    feed(loader, stream, format, &progress, &cause);
    GdkPixbuf *image = gdk_pixbuf_loader_get_pixbuf(loader);
    bool lacks_rows = progress.pixels_delivered < (gint64)progress.width * progress.height;
    if (progress.oversized) {
        fail(error, STATUS_BAD_INPUT,
             "%s: is too large at %dx%d; the limit is %d pixels a side and %d in all", path,
             progress.width, progress.height, IMAGE_MAX_SIDE, IMAGE_MAX_PIXELS);
    } else if (lacks_its_end(format, stream) || (!cause && (!image || lacks_rows))) {
        fail(error, STATUS_BAD_INPUT, "%s: the image is truncated; save or copy it again", path);
    } else if (cause) {
        fail(error, STATUS_BAD_INPUT, "%s: cannot be decoded: %s", path, cause->message);
    } else {
        return turn_upright(image, format, stream);
    }
    return NULL;
}

static GdkPixbuf *load(const char *path, GError **error)
{
    FILE *stream = input_open(path, error);
    if (!stream) {
        return NULL;
    }
    const struct image_format *format = image_format_of(stream);
    GdkPixbuf *image = format ? decode(path, stream, format, error) : NULL;
    if (!format) {
        fail(error, STATUS_BAD_INPUT, "%s: is not a PNG, JPEG, BMP or PNM image", path);
    }
    fclose(stream);
    return image;
}

/* Lays the image over black, in rows of `stride` bytes. */
static void copy_rgb(const GdkPixbuf *image, uint8_t *rgb, size_t stride)
{
    size_t width = (size_t)gdk_pixbuf_get_width(image);
    size_t channels = (size_t)gdk_pixbuf_get_n_channels(image);
    const guint8 *row = gdk_pixbuf_read_pixels(image);
    for (int y = 0; y < gdk_pixbuf_get_height(image); y++, rgb += stride) {
        const guint8 *pixel = row + (size_t)y * (size_t)gdk_pixbuf_get_rowstride(image);
        if (channels == 3) {
            memcpy(rgb, pixel, width * 3);
            continue;
        }
        for (size_t x = 0; x < width; x++, pixel += channels) {
            for (size_t colour = 0; colour < 3; colour++) {
                rgb[x * 3 + colour] = (uint8_t)((pixel[colour] * pixel[3] + 127) / 255);
            }
        }
    }
}

static bool fit(const char *path, const GdkPixbuf *image, uint32_t width, uint32_t height,
                uint8_t *rgb, GError **error)
{
    static int noticed_size[2]; /* the frames of a sequence share one notice */
    int size[2] = {gdk_pixbuf_get_width(image), gdk_pixbuf_get_height(image)};
    double scale = fmin((double)width / size[0], (double)height / size[1]);
    uint32_t new_width = (uint32_t)fmax(1, round(size[0] * scale));
    uint32_t new_height = (uint32_t)fmax(1, round(size[1] * scale));
    g_autoptr(GdkPixbuf) scaled =
        gdk_pixbuf_scale_simple(image, (int)new_width, (int)new_height, GDK_INTERP_BILINEAR);
    if (!scaled) {
        return fail(error, STATUS_MACHINE, "%s: not enough memory to scale it", path);
    }
    size_t stride = (size_t)width * 3;
    memset(rgb, 0, stride * height);
    copy_rgb(scaled, rgb + (height - new_height) / 2 * stride + (size_t)(width - new_width) / 2 * 3,
             stride);
    if (memcmp(noticed_size, size, sizeof size) != 0) {
        notice("%s is %dx%d and the panel %ux%u: fitted at %ux%u, centred on black", path, size[0],
               size[1], width, height, new_width, new_height);
        memcpy(noticed_size, size, sizeof size);
    }
    return true;
}

bool image_read(const char *path, uint32_t width, uint32_t height, uint8_t *rgb, GError **error)
{
    g_autoptr(GdkPixbuf) image = load(path, error);
    if (!image) {
        return false;
    }
    if (gdk_pixbuf_get_width(image) != (int)width || gdk_pixbuf_get_height(image) != (int)height) {
        return fit(path, image, width, height, rgb, error);
    }
    copy_rgb(image, rgb, (size_t)width * 3);
    return true;
}

uint8_t *image_read_whole(const char *path, uint32_t *width, uint32_t *height, GError **error)
{
    g_autoptr(GdkPixbuf) image = load(path, error);
    if (!image) {
        return NULL;
    }
    *width = (uint32_t)gdk_pixbuf_get_width(image);
    *height = (uint32_t)gdk_pixbuf_get_height(image);
    uint8_t *rgb = g_try_malloc((size_t)*width * *height * 3);
    if (!rgb) {
        fail(error, STATUS_MACHINE, "%s: not enough memory to read it", path);
        return NULL;
    }
    copy_rgb(image, rgb, (size_t)*width * 3);
    return rgb;
}
