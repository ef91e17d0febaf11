/* A simulated microcontroller for the GPIO port, wired as awkwardly as a real one may be. */
#ifndef TESTS_PORT_WIRED_BOARD_H
#define TESTS_PORT_WIRED_BOARD_H

#include <tconsim/hal_conformance.h>
#include <tconsim/hal_gpio.h>

#define WIRED_BANKS 6U
#define WIRED_OUTPUTS 37U

struct wired_board {
    struct hal hal;
    struct hal_gpio_board description;
    struct hal_gpio_bank banks[WIRED_BANKS];
    uint32_t registers[WIRED_BANKS][2];
    uint32_t pads[WIRED_BANKS];
    uint64_t now_ns, alarm_ns;
    bool interrupts_enabled, in_interrupt;
    uint64_t wires;       /* active ones, by place in the pin table */
    uint64_t ever_active; /* since the test last cleared it */
    uint32_t taken;
    uint32_t shifted[WIRED_OUTPUTS], latched[WIRED_OUTPUTS];
    char log[4096];
};

/* Deals the wires out over the pins at random, the bus over `bus_banks` of the banks, and makes
 * half of them active low. There is one board at a time. */
struct wired_board *wired_board_create(unsigned seed, unsigned bus_banks);

struct hal_conformance_board wired_board_for_conformance(struct wired_board *board);

void wired_board_store(volatile uint32_t *address, uint32_t value);

#endif
