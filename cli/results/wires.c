#include "results/wires.h"

#include <tconsim/pins.h>

static void add_wire(GArray *wires, const char *name, unsigned bit)
{
    struct wire wire = {.bit = bit};
    g_strlcpy(wire.name, name, sizeof wire.name);
    g_array_append_val(wires, wire);
}

static void add_numbered(GArray *wires, const char *stem, unsigned first_bit, unsigned count)
{
    for (unsigned number = 0; number < count; number++) {
        g_autofree char *name = g_strdup_printf("%s%u", stem, number);
        add_wire(wires, name, first_bit + number);
    }
}

static unsigned bus_bit(enum tcon_bus_pin pin)
{
    return WIRES_BUS_SHIFT + (unsigned)g_bit_nth_lsf(pin, -1);
}

GArray *wires_list(unsigned selects, bool with_bus)
{
    GArray *wires = g_array_new(false, false, sizeof(struct wire));
#define ADD_PIN(name, bit, meaning) add_wire(wires, #name, bit);
    TCON_PINS(ADD_PIN)
#undef ADD_PIN
    add_numbered(wires, "SELECT", TCON_SELECT_SHIFT, selects > 1 ? selects : 0);
    if (with_bus) {
        add_numbered(wires, "BUS_CODE", bus_bit(TCON_BUS_CODE), 8);
        add_wire(wires, "BUS_NEGATIVE", bus_bit(TCON_BUS_NEGATIVE));
        add_wire(wires, "BUS_START", bus_bit(TCON_BUS_START));
        add_wire(wires, "BUS_CLOCK", bus_bit(TCON_BUS_CLOCK));
    }
    return wires;
}

uint64_t wire_levels(const struct panel_edge *edge)
{
    return edge->pins | (uint64_t)edge->bus << WIRES_BUS_SHIFT;
}
