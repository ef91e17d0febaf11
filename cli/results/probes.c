#include "results/probes.h"

static struct probe_account account_for(const struct panel_probe *probe, unsigned colour,
                                        const struct panel_explanation *why)
{
    static const char *const colours[] = {"red", "green", "blue"};
    struct probe_account account = {
        .row = probe->row,
        .column = probe->column,
        .terms = {{"driven_v", "driven", why->driven_v},
                  {"charging_v", "charging", why->charging_v},
                  {"feedthrough_v", "feedthrough", why->feedthrough_v},
                  {"coupling_v", "coupling", why->coupling_v},
                  {"leakage_v", "leakage", why->leakage_v},
                  {"capacitance_v", "crystal capacitance", why->capacitance_v},
                  {"mean_v", "mean over the hold", why->mean_v},
                  {"line_v", "of charging: the line", why->line_v},
                  {"sag_v", "of that: VCOM's sag", why->sag_v},
                  {"gate_tail_v", "of feedthrough: tail", why->tail_v}}};
    g_snprintf(account.title, sizeof account.title, "row %u, source line %u (%s at x = %u)",
               probe->row, probe->column, colours[colour], probe->column / 3);
    return account;
}

GArray *probes_explain(const struct job *job)
{
    const struct panel_recording *recording = &job->contents->setup.recording;
    GArray *accounts = g_array_new(false, false, sizeof(struct probe_account));
    for (uint32_t index = 0; job->results.frames > 0 && index < recording->probe_count; index++) {
        if (recording->probes[index].kind == PANEL_PROBE_PIXEL) {
            struct probe_account account = account_for(
                &recording->probes[index],
                panel_line_colour(&job->contents->setup.circuit, recording->probes[index].column),
                &job->results.explanations[index]);
            g_array_append_val(accounts, account);
        }
    }
    return accounts;
}

void probes_print(const struct job *job)
{
    g_autoptr(GArray) accounts = probes_explain(job);
    for (unsigned index = 0; index < accounts->len; index++) {
        const struct probe_account *account = &g_array_index(accounts, struct probe_account, index);
        printf("  probe at %s, in the last frame:\n", account->title);
        for (unsigned term = 0; term < PROBE_TERMS; term++) {
            printf("    %-21s %+9.1f mV\n", account->terms[term].label,
                   account->terms[term].volts * 1e3);
        }
    }
}

void probes_write_csv(const struct job *job, FILE *out)
{
    g_autoptr(GArray) accounts = probes_explain(job);
    const struct probe_account heading =
        account_for(&(struct panel_probe){0}, 0, &(struct panel_explanation){0});
    fputs("row,column", out);
    for (unsigned term = 0; term < PROBE_TERMS; term++) {
        fprintf(out, ",%s", heading.terms[term].name);
    }
    for (unsigned index = 0; index < accounts->len; index++) {
        const struct probe_account *account = &g_array_index(accounts, struct probe_account, index);
        fprintf(out, "\n%u,%u", account->row, account->column);
        for (unsigned term = 0; term < PROBE_TERMS; term++) {
            fprintf(out, ",%.6f", account->terms[term].volts);
        }
    }
    fputc('\n', out);
}
