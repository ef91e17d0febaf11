/* SPDX-License-Identifier: GPL-2.0-or-later
 *
 * The last measured frame on a graphic console, for VNC and screendump. */
#include "qemu/osdep.h"

#include "ui/console.h"
#include "ui/pixel_ops.h"

#include "panel-device.h"
#include "versions.h"

static void update_display(void *opaque)
{
    TconPanelState *s = opaque;
    const struct panel_timing *timing = &s->setup->video.timing;
    size_t pixels = (size_t)timing->hactive * timing->vactive;
    uint8_t *rgb = g_new0(uint8_t, 3 * pixels);

    /* Sized here, so that a run that nobody watches has no surface to pay for. */
    if (surface_is_placeholder(qemu_console_surface(s->display))) {
        dpy_gfx_replace_surface(
            s->display, qemu_create_displaysurface((int)timing->hactive, (int)timing->vactive));
    }
    panel_copy_picture(s->panel, rgb);
    uint32_t *screen = surface_data(qemu_console_surface(s->display));
    for (size_t i = 0; i < pixels; i++) {
        screen[i] = rgb_to_pixel32(rgb[3 * i], rgb[3 * i + 1], rgb[3 * i + 2]);
    }
    g_free(rgb);
    dpy_gfx_update_full(s->display);
}

void tcon_panel_display_init(TconPanelState *s)
{
    static const GraphicHwOps ops = {.gfx_update = update_display};

    s->display = graphic_console_init(DEVICE(s), 0, &ops, s);
}
