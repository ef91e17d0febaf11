#include "sweep/plan.h"

#include "metrics/metrics.h"

#define DEFAULT_SAMPLES 100
#define JOBS_TRIED 64U

static bool add_axis(struct plan *plan, const char *spec, GError **error)
{
    struct axis *axis = axis_parse(spec, error);
    if (!axis) {
        return false;
    }
    g_ptr_array_add(plan->axes, axis);
    for (guint i = 0; i + 1 < plan->axes->len; i++) {
        const struct axis *earlier = plan->axes->pdata[i];
        if (g_str_equal(earlier->name, axis->name)) {
            return fail(error, STATUS_BAD_INPUT, "--vary %s: a key may be varied once", axis->name);
        }
    }
    return true;
}

static bool count_jobs(struct plan *plan, GError **error)
{
    double points = 1;
    bool random = false;
    for (guint i = 0; i < plan->axes->len; i++) {
        const struct axis *axis = plan->axes->pdata[i];
        points *= axis->kind == AXIS_GRID ? axis->values->len : 1;
        random = random || axis->kind != AXIS_GRID;
    }
    if (plan->samples == 0) {
        plan->samples = random ? DEFAULT_SAMPLES : 1;
    }
    if (!random && plan->samples > 1) {
        return fail(error, STATUS_BAD_INPUT,
                    "--samples needs a distribution, such as --vary 'panel.cgs=normal(20fF,5%%)'");
    }
    double jobs = points * plan->samples;
    if (jobs < 1 || jobs > SWEEP_MAX_JOBS) {
        return fail(error, STATUS_BAD_INPUT, "the sweep has %.0f jobs; allowed: 1 to %u", jobs,
                    SWEEP_MAX_JOBS);
    }
    plan->job_count = (unsigned)jobs;
    return true;
}

bool plan_expand(struct plan *plan, GError **error)
{
    plan->axes = g_ptr_array_new_with_free_func(axis_free);
    if (!plan->specs || !plan->specs[0]) {
        return fail(error, STATUS_BAD_INPUT,
                    "a sweep needs a key to vary, such as --vary supply.vcom=4V..5V:100mV");
    }
    if (!plan->engine) {
        plan->engine = g_strdup(plan->firmware ? "qemu" : "host");
    }
    if (!g_str_equal(plan->engine, "qemu") &&
        (plan->firmware || !g_str_equal(plan->engine, "host"))) {
        return fail(error, STATUS_BAD_INPUT,
                    "--engine %s: allowed: qemu, or host without --firmware", plan->engine);
    }
    for (char **spec = plan->specs; *spec; spec++) {
        if (!add_axis(plan, *spec, error)) {
            return false;
        }
    }
    return count_jobs(plan, error);
}

void plan_clear(struct plan *plan)
{
    scenario_request_clear(&plan->request);
    g_free(plan->engine);
    g_free(plan->firmware);
    g_strfreev(plan->specs);
    g_strfreev(plan->plotted);
    g_free(plan->home);
    g_clear_pointer(&plan->axes, g_ptr_array_unref);
    g_free(plan->fingerprint);
    g_free(plan->firmware_copy);
    *plan = (struct plan){0};
}

bool plan_has_firmware(const struct plan *plan)
{
    return g_str_equal(plan->engine, "qemu");
}

GStrv plan_values(const struct plan *plan, unsigned job)
{
    g_autoptr(GStrvBuilder) values = g_strv_builder_new();
    unsigned sample = (job - 1) % (unsigned)plan->samples;
    unsigned jobs_per_value = plan->job_count;
    for (guint i = 0; i < plan->axes->len; i++) {
        const struct axis *axis = plan->axes->pdata[i];
        if (axis->kind == AXIS_GRID) {
            jobs_per_value /= axis->values->len;
            g_strv_builder_add(values,
                               axis->values->pdata[(job - 1) / jobs_per_value % axis->values->len]);
        } else {
            g_autofree char *drawn = axis_draw(axis, (uint32_t)plan->seed, sample);
            g_strv_builder_add(values, drawn);
        }
    }
    return g_strv_builder_end(values);
}

static void add_varied(const struct plan *plan, unsigned job, GStrvBuilder *assignments)
{
    g_auto(GStrv) values = plan_values(plan, job);
    for (guint i = 0; values[i]; i++) {
        const struct axis *axis = plan->axes->pdata[i];
        g_autofree char *assignment = g_strconcat(axis->name, "=", values[i], NULL);
        g_strv_builder_add(assignments, assignment);
    }
}

char *plan_describe(const struct plan *plan, unsigned job)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    add_varied(plan, job, builder);
    g_auto(GStrv) assignments = g_strv_builder_end(builder);
    return g_strjoinv(" ", assignments);
}

/* The jobs fill the cores between them, so each has one solver thread unless --set says more. */
static GStrv all_assignments(const struct plan *plan, unsigned job)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, "run.threads=1");
    if (plan->request.assignments) {
        g_strv_builder_addv(builder, (const char **)plan->request.assignments);
    }
    add_varied(plan, job, builder);
    return g_strv_builder_end(builder);
}

static void add_option(GStrvBuilder *arguments, const char *option, const char *value)
{
    if (value) {
        g_autofree char *joined = g_strconcat(option, "=", value, NULL);
        g_strv_builder_add(arguments, joined);
    }
}

GStrv plan_arguments(const struct plan *plan, unsigned job, const char *out)
{
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    g_auto(GStrv) assignments = all_assignments(plan, job);
    g_strv_builder_add(arguments, "run");
    if (plan->request.file) {
        g_autofree char *file =
            g_strconcat(*plan->request.file == '-' ? "./" : "", plan->request.file, NULL);
        g_strv_builder_add(arguments, file);
    }
    add_option(arguments, "--preset", plan->request.preset);
    add_option(arguments, "--engine", plan->engine);
    add_option(arguments, "--firmware", plan->firmware_copy);
    add_option(arguments, "--out", out);
    for (char **assignment = assignments; *assignment; assignment++) {
        add_option(arguments, "--set", *assignment);
    }
    return g_strv_builder_end(arguments);
}

static bool job_loads(const struct plan *plan, unsigned job, GError **error)
{
    g_auto(GStrv) assignments = all_assignments(plan, job);
    const struct scenario_request request = {plan->request.file, plan->request.preset, assignments};
    struct scenario *scenario = scenario_load(&request, error);
    bool loads = scenario != NULL;
    scenario_free(scenario);
    return loads;
}

bool plan_check_plotted(const struct plan *plan, GError **error)
{
    for (char **metric = plan->plotted; metric && *metric; metric++) {
        if (!metrics_check_name(*metric, error)) {
            g_prefix_error(error, "--plot %s: ", *metric);
            return false;
        }
    }
    return true;
}

bool plan_check(const struct plan *plan, GError **error)
{
    /* A stride that shares no factor with the count reaches every job, and spreads the first few.
     */
    const uint64_t prime_stride = 1000003;
    unsigned tried = 0;
    do {
        if (job_loads(plan, (unsigned)(tried * prime_stride % plan->job_count) + 1, NULL)) {
            return true;
        }
    } while (++tried < MIN(plan->job_count, JOBS_TRIED));
    return job_loads(plan, 1, error);
}
