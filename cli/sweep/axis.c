#include "sweep/axis.h"

#include <math.h>
#include <string.h>

#include "input/text.h"
#include "scenario/all_keys.h"
#include "scenario/layers.h"
#include "scenario/scenario.h"

#define STEP_ROUNDING 1e-9

void axis_free(void *pointer)
{
    struct axis *axis = pointer;
    g_free(axis->name);
    g_free(axis->prefix);
    g_ptr_array_unref(axis->values);
    g_free(axis);
}

/* Commas part the values; as in CSV, double quotes keep one whole, and "" in them is a quote. */
static bool split_values(const char *text, GPtrArray *values, GError **error)
{
    static GRegex *item;
    text_regex(&item, "\\G *(?:\"((?:[^\"]|\"\")*+)\" *|([^,]*))(,|\\z)");
    for (bool more = true; more;) {
        g_autoptr(GMatchInfo) match = NULL;
        g_regex_match(item, text, 0, &match);
        g_auto(GStrv) parts = g_match_info_fetch_all(match);
        if (!parts || (*parts[1] == '\0' && *g_strstrip(parts[2]) == '\0')) {
            return fail(error, STATUS_BAD_INPUT, "a value is empty");
        }
        GString *value = g_string_new(parts[1]);
        g_string_replace(value, "\"\"", "\"", 0);
        g_ptr_array_add(values, g_string_free(g_string_append(value, parts[2]), FALSE));
        more = *parts[3] == ',';
        text += strlen(parts[0]);
    }
    return true;
}

static bool add_points(struct axis *axis, double from, double to, double count, GError **error)
{
    if (!(count >= 1 && count <= SWEEP_MAX_JOBS) || count != floor(count)) {
        return fail(error, STATUS_BAD_INPUT, "the range has %g values; allowed: 1 to %u", count,
                    SWEEP_MAX_JOBS);
    }
    for (unsigned i = 0; i < (unsigned)count; i++) {
        double part = count > 1 ? i / (count - 1) : 0;
        double value = axis->logarithmic ? from * pow(to / from, part) : from + (to - from) * part;
        bool is_zero = !axis->logarithmic && fabs(value) < fabs(to - from) * STEP_ROUNDING;
        g_autofree char *text = axis_format(axis, is_zero ? 0 : value);
        /* Two neighbouring values can round to the same text at the key's resolution. */
        if (i == 0 || !g_str_equal(text, axis->values->pdata[axis->values->len - 1])) {
            g_ptr_array_add(axis->values, g_steal_pointer(&text));
        }
    }
    return true;
}

static bool add_steps(struct axis *axis, double from, double to, const char *text, GError **error)
{
    double step = 1;
    if (!*text && axis->unit != UNIT_NONE) {
        return fail(error, STATUS_BAD_INPUT, "the range needs :STEP or /COUNT after it");
    }
    if (*text && !quantity_parse(text, axis->unit, &step, error)) {
        return false;
    }
    if (step == 0) {
        return fail(error, STATUS_BAD_INPUT, "the step must not be zero");
    }
    double steps = floor(fabs((to - from) / step) + STEP_ROUNDING);
    return add_points(axis, from, from + copysign(steps * step, to - from), steps + 1, error);
}

static bool read_pair(struct axis *axis, const char *first, const char *second, GError **error)
{
    bool relative = axis->kind == AXIS_NORMAL && axis->unit != UNIT_PERCENT && strchr(second, '%');
    if (!quantity_parse(first, axis->unit, &axis->first, error) ||
        !quantity_parse(second, relative ? UNIT_PERCENT : axis->unit, &axis->second, error)) {
        return false;
    }
    axis->second *= relative ? fabs(axis->first) : 1;
    return !axis->logarithmic || (axis->first > 0 && axis->second > 0) ||
           fail(error, STATUS_BAD_INPUT, "a logarithmic scale needs both ends above zero");
}

/* Parts: prefix, from, to, step, count, log. */
static bool read_range(struct axis *axis, char **parts, GError **error)
{
    axis->logarithmic = *parts[5] != '\0';
    if (!read_pair(axis, parts[1], parts[2], error)) {
        return false;
    }
    return *parts[4]
               ? add_points(axis, axis->first, axis->second, g_ascii_strtod(parts[4], NULL), error)
               : add_steps(axis, axis->first, axis->second, parts[3], error);
}

/* Parts: prefix, name, arguments. */
static bool read_distribution(struct axis *axis, char **parts, GError **error)
{
    static const char *const names[] = {[AXIS_CHOICE] = "choice",
                                        [AXIS_UNIFORM] = "uniform",
                                        [AXIS_LOG_UNIFORM] = "loguniform",
                                        [AXIS_NORMAL] = "normal"};
    for (enum axis_kind kind = AXIS_CHOICE; kind <= AXIS_NORMAL; kind++) {
        axis->kind = g_ascii_strcasecmp(parts[1], names[kind]) == 0 ? kind : axis->kind;
    }
    axis->logarithmic = axis->kind == AXIS_LOG_UNIFORM;
    if (axis->kind == AXIS_CHOICE && !*axis->prefix) {
        return split_values(parts[2], axis->values, error);
    }
    g_auto(GStrv) arguments = g_strsplit(parts[2], ",", -1);
    if (axis->kind <= AXIS_CHOICE || g_strv_length(arguments) != 2) {
        return fail(error, STATUS_BAD_INPUT,
                    "a distribution is uniform(LOW,HIGH), loguniform(LOW,HIGH), "
                    "normal(MEAN,SIGMA) or choice(A,B,...)");
    }
    if (!read_pair(axis, arguments[0], arguments[1], error)) {
        return false;
    }
    return axis->second >= (axis->kind == AXIS_NORMAL ? 0 : axis->first) ||
           fail(error, STATUS_BAD_INPUT, "HIGH must not be below LOW, nor SIGMA below zero");
}

static bool read_values(struct axis *axis, const char *text, GError **error)
{
    static struct {
        const char *pattern;
        bool (*read)(struct axis *axis, char **parts, GError **error);
        GRegex *regex;
    } forms[] = {
        {"\\A([\\w:-]*:|)([-+]?[\\d.][^,:/]*?)\\.\\.([^,:/]+)(?::([^,]+)|/(\\d+) ?(log)?)?()\\z",
         read_range, NULL},
        {"\\A([\\w:-]*:|)([a-z]+) ?\\((.*)\\)()\\z", read_distribution, NULL},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(GMatchInfo) match = NULL;
        if (g_regex_match(text_regex(&forms[i].regex, forms[i].pattern), text, 0, &match)) {
            g_auto(GStrv) parts = g_match_info_fetch_all(match);
            axis->prefix = g_strdup(parts[1]);
            return forms[i].read(axis, parts + 1, error);
        }
    }
    axis->prefix = g_strdup("");
    return split_values(text, axis->values, error);
}

/* Checks what one key can tell by itself; a combination that is refused becomes a failed job. */
static bool check_value(const struct axis *axis, const char *text, GError **error)
{
    const struct setting setting = {.name = axis->name, .key = axis->key, .text = (char *)text};
    if (!axis->key || axis->key->type == KEY_CUSTOM || setting_is_special(&setting)) {
        return true;
    }
    g_autofree struct scenario *scratch = g_new0(struct scenario, 1);
    g_autoptr(GError) cause = NULL;
    g_autofree char *allowed = key_allowed(axis->key);
    return key_apply(axis->key, &setting, scratch, &cause) ||
           fail(error, STATUS_BAD_INPUT, "%s: %s\n  allowed: %s", text, cause->message, allowed);
}

static bool check_values(struct axis *axis, GError **error)
{
    bool listed = axis->kind <= AXIS_CHOICE;
    guint count = listed ? axis->values->len : axis->kind == AXIS_NORMAL ? 1 : 2;
    axis->numeric = !axis->key || !axis->key->is_path;
    for (guint i = 0; i < count; i++) {
        g_autofree char *text = listed ? g_strdup(axis->values->pdata[i])
                                       : axis_format(axis, i == 0 ? axis->first : axis->second);
        axis->numeric = axis->numeric && !isnan(axis_number(axis, text));
        if (!check_value(axis, text, error)) {
            return false;
        }
    }
    return true;
}

static bool check_name(const char *spec, GError **error)
{
    struct settings *scratch = settings_new();
    g_autoptr(GError) cause = NULL;
    settings_add_assignment(scratch, spec, &cause);
    settings_free(scratch);
    return !cause || fail(error, STATUS_BAD_INPUT, "%s", strchr(cause->message, ' ') + 1);
}

struct axis *axis_parse(const char *spec, GError **error)
{
    const char *equals = strchr(spec, '=');
    if (!equals) {
        fail(error, STATUS_BAD_INPUT, "--vary %s: write it as section.key=VALUES", spec);
        return NULL;
    }
    g_autofree char *text = g_strstrip(g_strdup(equals + 1));
    struct axis *axis = g_new0(struct axis, 1);
    axis->name = g_strstrip(g_ascii_strdown(spec, equals - spec));
    axis->key = key_find(axis->name);
    axis->unit = axis->key ? axis->key->unit : UNIT_NONE;
    axis->values = g_ptr_array_new_with_free_func(g_free);
    if (check_name(spec, error) && read_values(axis, text, error) && check_values(axis, error)) {
        return axis;
    }
    g_prefix_error(error, "--vary %s: ", axis->name);
    axis_free(axis);
    return NULL;
}
