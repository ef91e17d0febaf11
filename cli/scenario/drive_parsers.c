#include <math.h>

#include "input/text.h"
#include "scenario/parsers.h"
#include "scenario/scenario.h"
#include "scenario/tables.h"

#define HIGHEST_REFERENCE_V 15

bool parse_bits(struct scenario *scenario, const struct setting *setting, GError **error)
{
    double bits;
    if (!quantity_parse(setting->text, UNIT_NONE, &bits, error)) {
        return false;
    }
    scenario->config.bits = bits == 6 ? 6 : 8;
    return bits == scenario->config.bits || fail(error, STATUS_BAD_INPUT, "not one of the choices");
}

/* Returns their count, or 0 on failure. */
static int32_t read_references(const char *text, uint32_t tap_count, int16_t *references_mv,
                               GError **error)
{
    g_autoptr(GArray) list = quantity_parse_list(text, UNIT_VOLT, error);
    if (!list) {
        return 0;
    }
    unsigned gaps = list->len - 1;
    if (list->len < 2 || list->len > HAL_MAX_REFERENCES ||
        ((gaps & (gaps - 1)) != 0 && list->len != tap_count)) {
        return fail(error, STATUS_BAD_INPUT, "the count is %u, which is not 2^x + 1", list->len);
    }
    for (unsigned index = 0; index < list->len; index++) {
        double volts = g_array_index(list, double, index);
        if (volts < 0 || volts > HIGHEST_REFERENCE_V) {
            return fail(error, STATUS_BAD_INPUT, "%gV is out of range", volts);
        }
        references_mv[index] = (int16_t)lround(volts * 1e3);
    }
    return (int32_t)list->len;
}

bool parse_references(struct scenario *scenario, const struct setting *setting, GError **error)
{
    struct tcon_config *config = &scenario->config;
    config->reference_count = read_references(
        setting->text, scenario->setup.driver.ladder.tap_count, config->reference_mv[0], error);
    memcpy(config->reference_mv[1], config->reference_mv[0], sizeof config->reference_mv[1]);
    return config->reference_count > 0;
}

bool parse_negative_references(struct scenario *scenario, const struct setting *setting,
                               GError **error)
{
    struct tcon_config *config = &scenario->config;
    int32_t count = read_references(setting->text, scenario->setup.driver.ladder.tap_count,
                                    config->reference_mv[1], error);
    return count > 0 && (count == config->reference_count ||
                         fail(error, STATUS_BAD_INPUT, "there are %d, and gray.references has %d",
                              count, config->reference_count));
}

static bool is_named(const char *text, const char *format, int32_t span)
{
    g_autofree char *name = g_strdup_printf(format, span, span);
    return g_ascii_strcasecmp(text, name) == 0;
}

static bool read_inversion(const char *text, int32_t *kind, int32_t *span, GError **error)
{
    static const struct {
        const char *format;
        enum tcon_inversion_kind kind;
    } forms[] = {
        {"frame", TCON_INVERT_FRAME},   {"row", TCON_INVERT_ROW},
        {"column", TCON_INVERT_COLUMN}, {"dot", TCON_INVERT_LINES},
        {"%d-line", TCON_INVERT_LINES}, {"%dh%dv", TCON_INVERT_DIAGONAL},
        {"1-row", TCON_INVERT_ROW},     {"%d-row", TCON_INVERT_ROWS},
    };
    for (size_t form = 0; form < G_N_ELEMENTS(forms); form++) {
        for (*span = 1; *span <= (int32_t)TCON_MAX_INVERSION_SPAN; ++*span) {
            if (is_named(text, forms[form].format, *span)) {
                *kind = (int32_t)forms[form].kind;
                return true;
            }
        }
    }
    return fail(error, STATUS_BAD_INPUT, "no such inversion");
}

bool parse_inversion(struct scenario *scenario, const struct setting *setting, GError **error)
{
    struct tcon_config *config = &scenario->config;
    return read_inversion(setting->text, &config->inversion, &config->inversion_span, error);
}

bool parse_other_inversion(struct scenario *scenario, const struct setting *setting, GError **error)
{
    struct tcon_config *config = &scenario->config;
    config->switch_inversion = 1;
    return read_inversion(setting->text, &config->other_inversion, &config->other_inversion_span,
                          error);
}

bool parse_gamma_tables(struct scenario *scenario, const struct setting *setting, GError **error)
{
    g_autofree char *path = setting_path(setting);
    return gamma_tables_read(path, &scenario->config, error);
}

bool parse_overdrive_table(struct scenario *scenario, const struct setting *setting, GError **error)
{
    g_autofree char *path = setting_path(setting);
    return overdrive_table_read(path, &scenario->config, error);
}

bool parse_config_image(struct scenario *scenario, const struct setting *setting, GError **error)
{
    g_autofree char *path = setting_path(setting);
    scenario->config_image = input_read(path, error);
    if (!scenario->config_image) {
        return false;
    }
    size_t bytes = g_bytes_get_size(scenario->config_image);
    return (bytes > 0 && bytes <= PANEL_JOB_CONFIG_BYTES) ||
           fail(error, STATUS_BAD_INPUT, "the file has %zu bytes", bytes);
}
