#include "solver/strips/workers.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>

#define BATCHES 4U
#define BATCH_OPS 1024U
#define BATCH_BYTES_PER_COLUMN 144U /* about 48 rows of levels and input */
#define SHORT_BATCH_SHARE 6U        /* so much of one is worth waking an idle thread for */
#define OPS_AHEAD 4U
#define BYTES_AHEAD 4096U
#define MAX_THREADS 64U

struct batch {
    struct op ops[BATCH_OPS + OPS_AHEAD];
    size_t op_count;
    uint8_t *data;
    size_t data_bytes;
};

struct progress {
    uint64_t batches_done;
    bool claimed;
    pthread_t last_thread;
};

struct workers {
    struct strip **strips;
    struct progress *progress;
    uint32_t strip_count;
    strip_executor *executor;
    struct batch batches[BATCHES];
    size_t data_capacity;
    uint64_t published;
    bool quitting;
    atomic_bool starving; /* a worker has nothing to do */
    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_t threads[MAX_THREADS];
    uint32_t thread_count;
};

/* The free strip that is furthest behind, or -1. Those that this thread ran last come first, since
 * they are in its core's cache. */
static int neediest_strip(const struct workers *workers, pthread_t self)
{
    uint64_t most_need = 0;
    int neediest = -1;

    for (uint32_t index = 0; index < workers->strip_count; index++) {
        const struct progress *progress = &workers->progress[index];
        const uint64_t behind = workers->published - progress->batches_done;
        const bool own = progress->batches_done > 0 && pthread_equal(progress->last_thread, self);
        const uint64_t need = behind + (own ? BATCHES : 0);

        if (!progress->claimed && behind > 0 && need > most_need) {
            most_need = need;
            neediest = (int)index;
        }
    }
    return neediest;
}

/* Called with the lock held: runs one batch on one strip, or waits for a change. */
static void work_or_wait(struct workers *workers)
{
    const int index = neediest_strip(workers, pthread_self());

    if (index < 0) {
        atomic_store_explicit(&workers->starving, true, memory_order_relaxed);
        pthread_cond_wait(&workers->changed, &workers->lock);
        return;
    }
    struct progress *progress = &workers->progress[index];
    const struct batch *batch = &workers->batches[progress->batches_done % BATCHES];

    progress->claimed = true;
    progress->last_thread = pthread_self();
    pthread_mutex_unlock(&workers->lock);
    workers->executor(workers->strips[index], batch->ops, batch->op_count);
    pthread_mutex_lock(&workers->lock);
    progress->claimed = false;
    progress->batches_done++;
    pthread_cond_broadcast(&workers->changed);
}

static void *work(void *context)
{
    struct workers *workers = context;

    pthread_mutex_lock(&workers->lock);
    while (!workers->quitting) {
        work_or_wait(workers);
    }
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

static uint64_t batches_waiting(const struct workers *workers)
{
    uint64_t waiting = 0;

    for (uint32_t index = 0; index < workers->strip_count; index++) {
        const uint64_t behind = workers->published - workers->progress[index].batches_done;

        waiting = behind > waiting ? behind : waiting;
    }
    return waiting;
}

static void publish(struct workers *workers, uint64_t may_wait)
{
    pthread_mutex_lock(&workers->lock);
    workers->published++;
    atomic_store_explicit(&workers->starving, false, memory_order_relaxed);
    pthread_cond_broadcast(&workers->changed);
    while (batches_waiting(workers) > may_wait) {
        work_or_wait(workers);
    }
    pthread_mutex_unlock(&workers->lock);

    struct batch *next = &workers->batches[workers->published % BATCHES];

    next->op_count = 0;
    next->data_bytes = 0;
}

/* Another core read this memory last, and a store to it would stall. Ask for it early. */
static inline __attribute__((always_inline)) void claim_lines(const void *bytes, size_t count)
{
    for (size_t at = 0; at < count; at += CACHE_LINE) {
        __builtin_prefetch((const char *)bytes + at, 1);
    }
}

struct op *workers_add(struct workers *workers, size_t bytes, void **data)
{
    struct batch *batch = &workers->batches[workers->published % BATCHES];

    if (batch->op_count == BATCH_OPS || batch->data_bytes + bytes > workers->data_capacity ||
        (batch->data_bytes > workers->data_capacity / SHORT_BATCH_SHARE &&
         atomic_load_explicit(&workers->starving, memory_order_relaxed))) {
        publish(workers, workers->thread_count ? BATCHES - 1 : 0);
        batch = &workers->batches[workers->published % BATCHES];
    }
    claim_lines(&batch->ops[batch->op_count] + OPS_AHEAD, OP_USUAL_BYTES);
    if (data) {
        claim_lines(batch->data + batch->data_bytes + BYTES_AHEAD, bytes);
        *data = batch->data + batch->data_bytes;
        batch->data_bytes += (bytes + 7) & ~(size_t)7;
    }
    return &batch->ops[batch->op_count++];
}

void workers_drain(struct workers *workers)
{
    publish(workers, 0);
}

static uint32_t usable_cores(void)
{
    cpu_set_t cores;

    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores) : 1;
}

/* Signals are for the host program's own threads. A thread that fails to start is done without. */
static void start_threads(struct workers *workers, uint32_t wanted)
{
    sigset_t all;
    sigset_t before;

    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (workers->thread_count < wanted && workers->thread_count < MAX_THREADS &&
           pthread_create(&workers->threads[workers->thread_count], NULL, work, workers) == 0) {
        workers->thread_count++;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

struct workers *workers_create(struct strip **strips, uint32_t strip_count, uint32_t threads,
                               strip_executor *executor)
{
    struct workers *workers = calloc(1, sizeof *workers);

    if (!workers) {
        return NULL;
    }
    workers->strips = strips;
    workers->strip_count = strip_count;
    workers->executor = executor;
    workers->data_capacity = (size_t)strip_count * STRIP_COLUMNS * BATCH_BYTES_PER_COLUMN;
    pthread_mutex_init(&workers->lock, NULL);
    pthread_cond_init(&workers->changed, NULL);
    workers->progress = calloc(strip_count, sizeof *workers->progress);
    workers->batches[0].data = malloc(BATCHES * workers->data_capacity + BYTES_AHEAD);
    if (!workers->progress || !workers->batches[0].data) {
        workers_destroy(workers);
        return NULL;
    }
    for (uint32_t index = 1; index < BATCHES; index++) {
        workers->batches[index].data = workers->batches[0].data + index * workers->data_capacity;
    }
    threads = threads ? threads : usable_cores();
    start_threads(workers, (threads < strip_count ? threads : strip_count) - 1);
    return workers;
}

void workers_destroy(struct workers *workers)
{
    if (!workers) {
        return;
    }
    pthread_mutex_lock(&workers->lock);
    workers->quitting = true;
    pthread_cond_broadcast(&workers->changed);
    pthread_mutex_unlock(&workers->lock);
    for (uint32_t index = 0; index < workers->thread_count; index++) {
        pthread_join(workers->threads[index], NULL);
    }
    pthread_cond_destroy(&workers->changed);
    pthread_mutex_destroy(&workers->lock);
    free(workers->batches[0].data);
    free(workers->progress);
    free(workers);
}
