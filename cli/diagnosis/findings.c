#include "diagnosis/findings.h"

const struct finding *diagnosis_find(const struct diagnosis *diagnosis, enum finding_kind kind)
{
    for (unsigned index = 0; index < diagnosis->count; index++) {
        if (diagnosis->findings[index].kind == kind) {
            return &diagnosis->findings[index];
        }
    }
    return NULL;
}

/* The first kinds spoil what the later ones are measured by, and the last are mere symptoms or come
 * with the panel. Between those, the larger finding goes first. */
static bool goes_before(const struct finding *a, const struct finding *b)
{
    const unsigned a_rank = a->kind >= FINDING_REFERENCES_WRONG && a->kind <= FINDING_VCOM_OFF
                                ? FINDING_VCOM_OFF
                                : a->kind;
    const unsigned b_rank = b->kind >= FINDING_REFERENCES_WRONG && b->kind <= FINDING_VCOM_OFF
                                ? FINDING_VCOM_OFF
                                : b->kind;
    return a_rank != b_rank ? a_rank < b_rank : a->size > b->size;
}

void diagnosis_add(struct diagnosis *diagnosis, enum finding_kind kind, double size,
                   const char *format, ...)
{
    struct finding finding = {.kind = kind, .size = size};
    unsigned place = diagnosis->count;
    va_list arguments;
    if (diagnosis_find(diagnosis, kind)) {
        return;
    }
    va_start(arguments, format);
    g_vsnprintf(finding.text, sizeof finding.text, format, arguments);
    va_end(arguments);
    for (; place > 0 && goes_before(&finding, &diagnosis->findings[place - 1]); place--) {
        diagnosis->findings[place] = diagnosis->findings[place - 1];
    }
    diagnosis->findings[place] = finding;
    diagnosis->count++;
}
