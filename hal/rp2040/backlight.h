/* The backlight's pin: PWM while it is lit. */
#ifndef HAL_RP2040_BACKLIGHT_H
#define HAL_RP2040_BACKLIGHT_H

#include <tconsim/hal_rp2040.h>

/* Connects the pin with the backlight off, and its brightness set to full. */
void backlight_connect(struct hal_rp2040_pin pin, uint32_t clock_hz);
void backlight_dim(struct hal_rp2040_pin pin, uint32_t permille);
void backlight_switch(struct hal_rp2040_pin pin, bool is_lit);

#endif
