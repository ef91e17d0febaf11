/* Carries batches of operations to the strips, on worker threads. Each strip sees every operation
 * in order, so the result does not depend on which thread ran what. */
#ifndef PANEL_SOLVER_WORKERS_H
#define PANEL_SOLVER_WORKERS_H

#include "solver/strips/vector_paths.h"

struct workers;

/* `threads` counts the caller, which helps whenever it would otherwise wait. NULL on failure. */
struct workers *workers_create(struct strip **strips, uint32_t strip_count, uint32_t threads,
                               strip_executor *executor);
void workers_destroy(struct workers *workers);

/* Room for one more operation, and for `bytes` of data that lasts as long as it does: at most six
 * for each column, and a table of levels. Both must be filled before the next call. */
struct op *workers_add(struct workers *workers, size_t bytes, void **data);

/* Returns when every operation has run. The strips are then the caller's to read. */
void workers_drain(struct workers *workers);

#endif
