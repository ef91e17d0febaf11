#include "results/verdict.h"

#include <inttypes.h>
#include <math.h>

#include "compare/saved_picture.h"

const char *remark_mark(const struct remark *remark)
{
    static const char *const marks[] = {
        [REMARK_FAILURE] = "FAILED", [REMARK_HELD] = "ok", [REMARK_FINDING] = "note"};
    return marks[remark->kind];
}

void verdict_remark(struct verdict *verdict, enum remark_kind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct remark remark = {kind, g_strdup_vprintf(format, arguments)};
    va_end(arguments);
    g_array_append_val(verdict->remarks, remark);
    verdict->passed &= kind != REMARK_FAILURE;
}

static bool is_expected(const struct job *job, const char *metric)
{
    const GArray *expectations = job->scenario->expectations;
    for (unsigned index = 0; index < expectations->len; index++) {
        if (g_str_equal(g_array_index(expectations, struct expectation, index).metric, metric)) {
            return true;
        }
    }
    return false;
}

static void remark_incident(struct verdict *verdict, bool allowed, const char *name,
                            const char *cause, const struct panel_incident *incident)
{
    g_autoptr(GString) place = g_string_new(NULL);
    if (incident->frame < 0) {
        g_string_append(place, "before frame 0");
    } else {
        g_string_append_printf(place, "in frame %d", incident->frame);
    }
    if (incident->row >= -1) {
        g_string_append_printf(place, ", row %d", incident->row);
    }
    verdict_remark(verdict, allowed ? REMARK_HELD : REMARK_FAILURE,
                   "%s x %" PRIu64 "%s: %s (first %s, at %.3f us)", name, incident->count,
                   allowed ? ", as [expect] allows" : "", cause, place->str,
                   (double)(int64_t)incident->time_ns * 1e-3);
}

/* A collision brings other violations with it, so one that is expected excuses those too. */
static bool allows_violations(const struct job *job)
{
    return is_expected(job, "violations") ||
           (is_expected(job, "contentions") && job->results.contentions > 0);
}

static void judge_cause(struct verdict *verdict, const struct job *job, enum panel_violation cause)
{
    const struct panel_incident *incident = &job->results.incidents[cause];
    g_autofree char *name = metrics_violation_name(cause);
    if (incident->count > 0) {
        remark_incident(verdict, allows_violations(job) || is_expected(job, name), name,
                        panel_violation_cause(cause), incident);
    }
}

static void judge_incidents(struct verdict *verdict, const struct job *job)
{
    const struct panel_results *results = &job->results;
    if (results->first_violation) {
        judge_cause(verdict, job, results->first_violation);
    }
    for (unsigned cause = PANEL_NO_VIOLATION + 1; cause < PANEL_VIOLATION_END; cause++) {
        if (cause != results->first_violation) {
            judge_cause(verdict, job, cause);
        }
    }
    if (results->underruns.count > 0) {
        remark_incident(verdict, is_expected(job, "underruns"), "underruns", "a line came too late",
                        &results->underruns);
    }
}

static void judge_expectation(struct verdict *verdict, const struct expectation *expectation)
{
    double value = metrics_number(verdict->metrics, expectation->metric);
    if (isnan(value)) {
        verdict_remark(verdict, REMARK_FAILURE, "%s is null: this run does not measure it (%s)",
                       expectation->metric, expectation->setting->origin);
        return;
    }
    bool held = expectation->is_most ? value <= expectation->limit : value >= expectation->limit;
    verdict_remark(verdict, held ? REMARK_HELD : REMARK_FAILURE,
                   "%s is %.10g, and %s at %s %.10g (%s)", expectation->metric, value,
                   held ? "had to be" : "should be", expectation->is_most ? "most" : "least",
                   expectation->limit, expectation->setting->origin);
}

static void judge_exit(struct verdict *verdict, const struct job *job)
{
    if (job->results.detail != 0 && !is_expected(job, "firmware_status")) {
        char text[256];
        panel_describe_outcome(&job->results, text, sizeof text);
        verdict_remark(verdict, REMARK_FAILURE, "%s", text);
    }
}

static void remark_clear(void *remark)
{
    g_free(((struct remark *)remark)->text);
}

struct verdict *verdict_reach(const struct job *job)
{
    const GArray *expectations = job->scenario->expectations;
    struct verdict *verdict = g_new(struct verdict, 1);
    *verdict = (struct verdict){true, metrics_collect(job),
                                g_array_new(false, false, sizeof(struct remark)), NULL};
    g_array_set_clear_func(verdict->remarks, remark_clear);
    judge_exit(verdict, job);
    judge_incidents(verdict, job);
    for (unsigned index = 0; index < expectations->len; index++) {
        judge_expectation(verdict, &g_array_index(expectations, struct expectation, index));
    }
    saved_picture_judge(verdict, job);
    verdict_add_findings(verdict, job);
    json_object_set_new(verdict->metrics, "passed", json_boolean(verdict->passed));
    return verdict;
}

void verdict_free(struct verdict *verdict)
{
    json_decref(verdict->metrics);
    g_array_unref(verdict->remarks);
    g_free(verdict->saved_picture);
    g_free(verdict);
}
