#include "config_load.h"

#include "log.h"

bool config_is_accepted(struct hal *hal, struct tcon_refusal refusal)
{
    if (refusal.field) {
        log_parts(hal, (const char *[]){"configuration refused, the panel stays off: ",
                                        refusal.field, ": ", refusal.reason, NULL});
    }
    return !refusal.field;
}

bool tcon_load_config(struct hal *hal, const void *image, size_t image_bytes,
                      struct tcon_config *config)
{
    return config_is_accepted(hal, tcon_config_decode(image, image_bytes, config));
}
