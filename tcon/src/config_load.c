#include <tconsim/tcon.h>

#include "log.h"

bool tcon_load_config(struct hal *hal, const void *image, size_t image_bytes,
                      struct tcon_config *config)
{
    const struct tcon_refusal refusal = tcon_config_decode(image, image_bytes, config);

    if (refusal.field) {
        log_parts(hal, (const char *[]){"configuration refused, the panel stays off: ",
                                        refusal.field, ": ", refusal.reason, NULL});
    }
    return !refusal.field;
}
