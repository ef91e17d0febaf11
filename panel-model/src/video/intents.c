#include "video/intents.h"

#include <stdlib.h>
#include <string.h>

static struct intent pop_oldest(struct intent *list, uint32_t *count)
{
    const struct intent oldest = list[0];

    memmove(list, list + 1, --*count * sizeof *list);
    return oldest;
}

static void push(struct intent *list, uint32_t *count, uint32_t capacity, struct intent intent)
{
    if (*count == capacity) {
        free(pop_oldest(list, count).copy);
    }
    list[(*count)++] = intent;
}

void intents_clear(struct intents *intents)
{
    while (intents->waiting_count > 0) {
        free(intents->waiting[--intents->waiting_count].copy);
    }
    while (intents->taken_count > 0) {
        free(intents->taken[--intents->taken_count].copy);
    }
}

void intents_add(struct intents *intents, struct intent intent)
{
    push(intents->waiting, &intents->waiting_count, INTENTS_WAITING, intent);
}

void intents_pass_time(struct intents *intents, uint64_t now_ns)
{
    uint32_t replaced = 0;

    for (uint32_t index = 1; index < intents->waiting_count; index++) {
        replaced = intents->waiting[index].from_ns <= now_ns ? index : replaced;
    }
    for (uint32_t index = 0; index < replaced; index++) {
        free(intents->waiting[index].copy);
    }
    intents->waiting_count -= replaced;
    memmove(intents->waiting, intents->waiting + replaced,
            intents->waiting_count * sizeof *intents->waiting);
}

void intents_begin_frame(struct intents *intents, int64_t frame, uint64_t now_ns)
{
    intents_pass_time(intents, now_ns);
    if (intents->waiting_count > 0 && intents->waiting[0].from_ns <= now_ns) {
        struct intent intent = pop_oldest(intents->waiting, &intents->waiting_count);

        intent.first_frame = frame;
        push(intents->taken, &intents->taken_count, INTENTS_KEPT, intent);
    }
}

const struct intent *intents_find(const struct intents *intents, int64_t frame)
{
    for (uint32_t index = intents->taken_count; index-- > 0;) {
        if (intents->taken[index].first_frame <= frame) {
            return &intents->taken[index];
        }
    }
    return NULL;
}
