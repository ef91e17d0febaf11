#include "report/html.h"

#define CHUNK_BYTES 0xc000U /* a multiple of 3, so that no chunk but the last is padded */

void html_printf(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *raw = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_autofree char *text = g_utf8_make_valid(raw, -1);
    fputs(text, out);
}

void html_write_png(FILE *out, GBytes *png)
{
    size_t size;
    const guchar *bytes = g_bytes_get_data(png, &size);
    fputs("data:image/png;base64,", out);
    for (size_t done = 0; done < size; done += CHUNK_BYTES) {
        g_autofree char *text = g_base64_encode(bytes + done, MIN(size - done, CHUNK_BYTES));
        fputs(text, out);
    }
}

const char *html_asset(const char *name)
{
    static const char *const assets[][2] = {
#include "assets.inc"
    };
    for (size_t index = 0; index < G_N_ELEMENTS(assets); index++) {
        if (g_str_equal(assets[index][0], name)) {
            return assets[index][1];
        }
    }
    g_return_val_if_reached("");
}
