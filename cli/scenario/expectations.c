#include "scenario/expectations.h"

#include "metrics/finding_kinds.h"
#include "metrics/metrics.h"
#include "scenario/parsers.h"
#include "support/nearest.h"

#define BOUND_LENGTH 4 /* of max_ and min_ */

/* A limit is a plain number in the unit that ends the metric's name, or carries that unit. */
static bool read_limit(const char *metric, const char *text, double *limit, GError **error)
{
    static const struct {
        const char *metric_end, *symbol;
        enum unit unit;
        double factor;
    } units[] = {
        {"_mv", "v", UNIT_VOLT, 1e3},   {"_ms", "s", UNIT_SECOND, 1e3},
        {"_us", "s", UNIT_SECOND, 1e6}, {"_percent", "%", UNIT_PERCENT, 100},
        {"_db", "db", UNIT_NONE, 1},    {"_mw", "w", UNIT_NONE, 1e3},
    };
    g_autofree char *lower = g_ascii_strdown(text, -1);
    for (size_t index = 0; index < G_N_ELEMENTS(units); index++) {
        if (g_str_has_suffix(metric, units[index].metric_end) &&
            g_str_has_suffix(lower, units[index].symbol)) {
            size_t cut = units[index].unit == UNIT_NONE ? strlen(units[index].symbol) : 0;
            g_autofree char *number = g_strstrip(g_strndup(text, strlen(text) - cut));
            bool read = quantity_parse(number, units[index].unit, limit, error);
            *limit *= units[index].factor;
            return read;
        }
    }
    return quantity_parse(text, UNIT_NONE, limit, error);
}

static bool read_expectation(const struct setting *setting, struct expectation *expectation,
                             GError **error)
{
    const char *name = setting->name + strlen(EXPECT_PREFIX);
    bool is_most = g_str_has_prefix(name, "max_");
    if (!is_most && !g_str_has_prefix(name, "min_")) {
        return fail(
            error, STATUS_BAD_INPUT,
            "an expectation is max_METRIC, min_METRIC, picture, frames, picture_tolerance or "
            "allow_findings");
    }
    *expectation = (struct expectation){setting, name + BOUND_LENGTH, is_most, 0};
    return metrics_check_name(expectation->metric, error) &&
           read_limit(expectation->metric, setting->text, &expectation->limit, error);
}

_Static_assert(FINDING_KIND_COUNT <= 64, "each has a bit in allowed_findings");

static bool allow_finding(struct scenario *scenario, const char *name, GError **error)
{
    struct nearest nearest = {.typed = name};
    for (unsigned kind = 0; kind < FINDING_KIND_COUNT; kind++) {
        if (g_ascii_strcasecmp(name, finding_name(kind)) == 0) {
            scenario->allowed_findings |= UINT64_C(1) << kind;
            return true;
        }
        nearest_offer(&nearest, finding_name(kind));
    }
    return fail(error, STATUS_BAD_INPUT, "no finding is called %s; did you mean %s?", name,
                nearest.name);
}

bool parse_allowed_findings(struct scenario *scenario, const struct setting *setting,
                            GError **error)
{
    g_auto(GStrv) names = g_strsplit_set(setting->text, " ,\t", -1);
    for (char **name = names; *name; name++) {
        if (**name && !allow_finding(scenario, *name, error)) {
            return false;
        }
    }
    return true;
}

bool expectations_read(struct scenario *scenario, GError **error)
{
    for (unsigned index = 0; index < scenario->settings->list->len; index++) {
        const struct setting *setting = scenario->settings->list->pdata[index];
        struct expectation expectation;
        g_autoptr(GError) cause = NULL;
        if (setting->key) {
            continue;
        }
        if (!read_expectation(setting, &expectation, &cause)) {
            return settings_refuse(scenario->settings, setting->name, error, "%s", cause->message);
        }
        g_array_append_val(scenario->expectations, expectation);
    }
    return true;
}
