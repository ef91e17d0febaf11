#include "results/judge.h"

#include <inttypes.h>
#include <math.h>

#include "diagnosis/advice.h"
#include "diagnosis/rules.h"
#include "results/idle_settings.h"
#include "results/notes.h"
#include "results/saved_picture.h"

/* A limit on the findings leaves out those that are foreseen. */
static double judged_value(const struct verdict *verdict, const char *metric)
{
    return g_str_equal(metric, "findings") ? verdict->findings
                                           : metrics_number(verdict->metrics, metric);
}

static bool holds(const struct verdict *verdict, const struct expectation *expectation)
{
    const double value = judged_value(verdict, expectation->metric);
    return expectation->is_most ? value <= expectation->limit : value >= expectation->limit;
}

/* True if [expect] sets a limit on the metric, and the run meets every such limit. */
static bool is_expected(const struct verdict *verdict, const struct job *job, const char *metric)
{
    const GArray *expectations = job->scenario->expectations;
    bool named = false;
    for (unsigned index = 0; index < expectations->len; index++) {
        const struct expectation *expectation =
            &g_array_index(expectations, struct expectation, index);
        if (g_str_equal(expectation->metric, metric)) {
            if (!holds(verdict, expectation)) {
                return false;
            }
            named = true;
        }
    }
    return named;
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

/* A contention causes other violations too, so a scenario that expects contentions also allows
 * those. */
static bool allows_violations(const struct verdict *verdict, const struct job *job)
{
    return is_expected(verdict, job, "violations") ||
           (is_expected(verdict, job, "contentions") && job->results.contentions > 0);
}

static void judge_cause(struct verdict *verdict, const struct job *job, enum panel_violation cause)
{
    const struct panel_incident *incident = &job->results.incidents[cause];
    g_autofree char *name = metrics_violation_name(cause);
    if (incident->count > 0) {
        remark_incident(verdict, allows_violations(verdict, job) || is_expected(verdict, job, name),
                        name, panel_violation_cause(cause), incident);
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
        remark_incident(verdict, is_expected(verdict, job, "underruns"), "underruns",
                        "a line came too late", &results->underruns);
    }
}

/* Four digits, or as many as it takes to show on which side of the limit the value lies. */
static char *format_against(double value, double limit)
{
    char text[32];
    for (int digits = value == round(value) ? 10 : 4; digits <= 10; digits++) {
        g_snprintf(text, sizeof text, "%.*g", digits, value);
        const double shown = g_ascii_strtod(text, NULL);
        if ((shown < limit) == (value < limit) && (shown > limit) == (value > limit)) {
            break;
        }
    }
    return g_strdup(text);
}

static void judge_expectation(struct verdict *verdict, const struct expectation *expectation)
{
    double value = judged_value(verdict, expectation->metric);
    if (isnan(value)) {
        verdict_remark(verdict, REMARK_FAILURE, "%s is null: this run does not measure it (%s)",
                       expectation->metric, expectation->setting->origin);
        return;
    }
    const bool held = holds(verdict, expectation);
    g_autofree char *shown = format_against(value, expectation->limit);
    verdict_remark(verdict, held ? REMARK_HELD : REMARK_FAILURE,
                   "%s is %s, and %s at %s %.10g (%s)", expectation->metric, shown,
                   held ? "had to be" : "should be", expectation->is_most ? "most" : "least",
                   expectation->limit, expectation->setting->origin);
}

static bool is_foreseen(const struct job *job, const struct finding *finding)
{
    return job->scenario->allowed_findings >> finding->kind & 1;
}

static unsigned count_unforeseen(const struct job *job, const struct diagnosis *diagnosis)
{
    unsigned count = 0;
    for (unsigned index = 0; index < diagnosis->count; index++) {
        count += !is_foreseen(job, &diagnosis->findings[index]);
    }
    return count;
}

static void remark_finding(struct verdict *verdict, const struct finding *finding)
{
    verdict_remark(verdict, REMARK_FINDING, "%s: %s", finding_name(finding->kind), finding->text);
    if (*finding->advice) {
        g_auto(GStrv) settings = g_strsplit(finding->advice, " ", -1);
        g_autofree char *options = g_strjoinv(" --set ", settings);
        verdict_remark(verdict, REMARK_ADVICE, "%s. Tried on a strip, --set %s took the %s",
                       finding_cure(finding->kind), options, finding->gain);
    } else {
        verdict_remark(verdict, REMARK_ADVICE, "%s", finding_cure(finding->kind));
    }
}

static void judge_findings(struct verdict *verdict, const struct job *job,
                           const struct diagnosis *diagnosis)
{
    const bool are_listed = job->scenario->allowed_findings &&
                            !settings_find(job->scenario->settings, "expect.max_findings");
    for (unsigned index = 0; index < diagnosis->count; index++) {
        const struct finding *finding = &diagnosis->findings[index];
        if (is_foreseen(job, finding)) {
            verdict_remark(verdict, REMARK_HELD, "%s, as [expect] allows: %s",
                           finding_name(finding->kind), finding->text);
            continue;
        }
        if (are_listed) {
            verdict_remark(verdict, REMARK_FAILURE, "%s is not among expect.allow_findings",
                           finding_name(finding->kind));
        }
        remark_finding(verdict, finding);
    }
}

static void judge_exit(struct verdict *verdict, const struct job *job)
{
    g_autofree char *unphysical = job_describe_unphysical(job);
    if (unphysical) {
        verdict_remark(verdict, REMARK_FAILURE, "%s, so there are no figures", unphysical);
    }
    if (job->results.detail != 0 && !is_expected(verdict, job, "firmware_status")) {
        char text[256];
        panel_describe_outcome(&job->results, text, sizeof text);
        verdict_remark(verdict, REMARK_FAILURE, "%s", text);
    }
}

/* Findings are three lists of equal length, because metrics.json holds no nested objects. */
static void add_findings(json_t *metrics, const struct finding *findings, unsigned count)
{
    json_t *names = json_array();
    json_t *texts = json_array();
    json_t *advice = json_array();
    for (unsigned index = 0; index < count; index++) {
        const struct finding *finding = &findings[index];
        json_array_append_new(names, json_string(finding_name(finding->kind)));
        json_array_append_new(texts,
                              json_sprintf("%s; %s", finding->text, finding_cure(finding->kind)));
        json_array_append_new(advice,
                              *finding->advice ? json_string(finding->advice) : json_null());
    }
    json_object_set_new(metrics, "findings", names);
    json_object_set_new(metrics, "finding_texts", texts);
    json_object_set_new(metrics, "advice", advice);
}

static json_t *collect_metrics(const struct job *job, const struct diagnosis *diagnosis)
{
    g_autoptr(GBytes) frames = job_read(job, PANEL_FRAMES_FILE);
    json_t *metrics = json_pack("{ss}", "engine", job->engine);
    metrics_add(metrics, &job->contents->setup, &job->results, frames, job->scenario->first_frame);
    add_findings(metrics, diagnosis->findings, diagnosis->count);
    return metrics;
}

struct verdict *judge_job(const struct job *job)
{
    const GArray *expectations = job->scenario->expectations;
    g_autofree struct diagnosis *diagnosis = g_new(struct diagnosis, 1);
    rules_diagnose(diagnosis, job);
    if (job->scenario->tries_advice) {
        advice_seek(diagnosis, job);
    }
    struct verdict *verdict =
        verdict_new(collect_metrics(job, diagnosis), count_unforeseen(job, diagnosis));
    judge_exit(verdict, job);
    judge_incidents(verdict, job);
    for (unsigned index = 0; index < expectations->len; index++) {
        judge_expectation(verdict, &g_array_index(expectations, struct expectation, index));
    }
    saved_picture_judge(verdict, job);
    saved_frames_judge(verdict, job);
    judge_findings(verdict, job, diagnosis);
    notes_add(verdict, job, diagnosis);
    idle_settings_judge(verdict, job);
    json_object_set_new(verdict->metrics, "passed", json_boolean(verdict->passed));
    return verdict;
}
