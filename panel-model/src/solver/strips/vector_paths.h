#ifndef PANEL_SOLVER_VECTOR_PATHS_H
#define PANEL_SOLVER_VECTOR_PATHS_H

#include "solver/strips/strip.h"

typedef void strip_executor(struct strip *strip, const struct op *ops, size_t count);

strip_executor strip_execute_portable, strip_execute_avx2, strip_execute_avx512;

/* NULL if this machine cannot run the path. */
strip_executor *vector_path_executor(enum panel_vector_path path);

#endif
