#include "metrics/finding_kinds.h"

static const struct {
    const char *name, *cure;
} kinds[] = {
#define FINDING_ENTRY(kind, name, cure) {name, cure},
    FINDING_KINDS(FINDING_ENTRY)
#undef FINDING_ENTRY
};

const char *finding_name(enum finding_kind kind)
{
    return kinds[kind].name;
}

const char *finding_cure(enum finding_kind kind)
{
    return kinds[kind].cure;
}
