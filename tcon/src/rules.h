/* A list of rules for a configuration. The first one that is broken gives the reason for refusing
 * it. */
#ifndef TCON_RULES_H
#define TCON_RULES_H

#include <tconsim/tcon_config.h>

struct rule {
    bool broken;
    struct tcon_refusal refusal;
};

static inline struct tcon_refusal first_broken(const struct rule *rules, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        if (rules[index].broken) {
            return rules[index].refusal;
        }
    }
    return (struct tcon_refusal){NULL, NULL};
}

#endif
