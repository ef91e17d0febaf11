#include "results/idle_settings.h"

#include "scenario/idle.h"

static void remark(void *verdict, const char *text, bool is_fault)
{
    verdict_remark(verdict, is_fault ? REMARK_FAILURE : REMARK_NOTE, "%s%s",
                   is_fault ? "the fault never happened: " : "", text);
}

void idle_settings_judge(struct verdict *verdict, const struct job *job)
{
    idle_settings_find(&(struct run_facts){job->scenario, job->engine, &job->results}, remark,
                       verdict);
}
