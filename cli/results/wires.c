#include "results/wires.h"

#include <tconsim/pins.h>

static void add_wire(GArray *wires, const char *name, unsigned bit)
{
    struct wire wire = {.bit = bit};
    g_strlcpy(wire.name, name, sizeof wire.name);
    g_array_append_val(wires, wire);
}

static void add_numbered(GArray *wires, const char *stem, unsigned number, unsigned bit)
{
    g_autofree char *name = g_strdup_printf("%s%u", stem, number);
    add_wire(wires, name, bit);
}

static void add_bus(GArray *wires, uint64_t bus)
{
    const struct wire singles[] = {{"BUS_NEGATIVE", __builtin_ctz(TCON_BUS_NEGATIVE)},
                                   {"BUS_START", __builtin_ctz(TCON_BUS_START)},
                                   {"BUS_CLOCK", __builtin_ctz(TCON_BUS_CLOCK)},
                                   {"BUS_INVERT", __builtin_ctz(TCON_BUS_INVERT)}};
    for (unsigned number = 0; number < 8 * TCON_MAX_LANES; number++) {
        const unsigned bit = TCON_BUS_CODE_SHIFT(number / 8) + number % 8;
        if (bus >> bit & 1) {
            add_numbered(wires, "BUS_CODE", number, WIRES_BUS_SHIFT + bit);
        }
    }
    for (size_t index = 0; index < G_N_ELEMENTS(singles); index++) {
        if (bus >> singles[index].bit & 1) {
            add_wire(wires, singles[index].name, WIRES_BUS_SHIFT + singles[index].bit);
        }
    }
    for (unsigned lane = 1; lane < TCON_MAX_LANES; lane++) {
        if (bus >> TCON_BUS_NEGATIVE_SHIFT(lane) & 1) {
            add_numbered(wires, "BUS_NEGATIVE", lane,
                         WIRES_BUS_SHIFT + TCON_BUS_NEGATIVE_SHIFT(lane));
        }
    }
}

GArray *wires_list(unsigned selects, uint64_t bus)
{
    GArray *wires = g_array_new(false, false, sizeof(struct wire));
#define ADD_PIN(name, bit, meaning) add_wire(wires, #name, bit);
    TCON_PINS(ADD_PIN)
#undef ADD_PIN
    for (unsigned select = 0; selects > 1 && select < selects; select++) {
        add_numbered(wires, "SELECT", select, TCON_SELECT_SHIFT + select);
    }
    add_bus(wires, bus);
    return wires;
}

void wires_add_oscillator(GArray *wires, unsigned signals)
{
    for (unsigned signal = 0; signal < signals; signal++) {
        add_numbered(wires, "OSCILLATOR", signal,
                     signal ? WIRES_BUS_SHIFT + TCON_TRACE_OSCILLATOR_1 + signal - 1
                            : TCON_TRACE_OSCILLATOR_0);
    }
}

wire_set wire_levels(const struct panel_edge *edge)
{
    return edge->pins | BUS_WIRES(edge->bus);
}

const struct wire_words *wire_words_at(size_t index)
{
    static const struct wire_words table[] = {
        {"GATE_START", "STV GSP SPS"}, {"GATE_CLOCK", "CPV CKV GCK CLS"},
        {"GATE_ENABLE", "OE OEV"},     {"GATE_ALL_ON", "XAO XON"},
        {"BUS_START", "STH DIO SSP"},  {"BUS_CLOCK", "CLK DCLK CPH"},
        {"BUS_INVERT", "REV"},         {"SOURCE_LATCH", "LD TP LP STB"},
        {"SOURCE_POLARITY", "POL"},    {"COMMON_HIGH", "VCOM"},
        {"RAIL_VDD", "VDD"},           {"RAIL_AVDD", "AVDD"},
        {"RAIL_VGL", "VGL"},           {"RAIL_VGH", "VGH"},
    };
    return index < G_N_ELEMENTS(table) ? &table[index] : NULL;
}

const struct wire_words *wire_words_find(const char *word)
{
    g_autofree char *upper = g_ascii_strup(word, -1);
    for (size_t index = 0; wire_words_at(index); index++) {
        g_auto(GStrv) words = g_strsplit(wire_words_at(index)->words, " ", -1);
        if (g_str_equal(wire_words_at(index)->name, upper) ||
            g_strv_contains((const char *const *)words, upper)) {
            return wire_words_at(index);
        }
    }
    return NULL;
}
