#include "results/verdict.h"

const char *remark_mark(const struct remark *remark)
{
    static const char *const marks[] = {[REMARK_FAILURE] = "FAILED",
                                        [REMARK_HELD] = "ok",
                                        [REMARK_FINDING] = "finding",
                                        [REMARK_ADVICE] = "cure",
                                        [REMARK_NOTE] = "note"};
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

static void remark_clear(void *remark)
{
    g_free(((struct remark *)remark)->text);
}

struct verdict *verdict_new(json_t *metrics, unsigned findings)
{
    struct verdict *verdict = g_new(struct verdict, 1);
    *verdict = (struct verdict){true, findings, metrics,
                                g_array_new(false, false, sizeof(struct remark)), NULL};
    g_array_set_clear_func(verdict->remarks, remark_clear);
    return verdict;
}

char *verdict_words(const struct verdict *verdict)
{
    if (!verdict->passed || verdict->findings == 0) {
        return g_strdup(!verdict->passed                                 ? "FAILED"
                        : metrics_number(verdict->metrics, "asleep") > 0 ? "Passed, asleep"
                                                                         : "Passed");
    }
    return g_strdup_printf("Ran with %u finding%s", verdict->findings,
                           verdict->findings == 1 ? "" : "s");
}

void verdict_free(struct verdict *verdict)
{
    json_decref(verdict->metrics);
    g_array_unref(verdict->remarks);
    g_free(verdict->saved_picture);
    g_free(verdict);
}
