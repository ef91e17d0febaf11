#include "solver/strips/vector_paths.h"

strip_executor *vector_path_executor(enum panel_vector_path path)
{
    const bool any = path == PANEL_VECTOR_AUTO;

#ifdef __x86_64__
    if ((any || path == PANEL_VECTOR_AVX512) && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512vl")) {
        return strip_execute_avx512;
    }
    if ((any || path == PANEL_VECTOR_AVX2) && __builtin_cpu_supports("avx2")) {
        return strip_execute_avx2;
    }
#endif
    return any || path == PANEL_VECTOR_PORTABLE ? strip_execute_portable : NULL;
}

bool panel_vector_path_available(enum panel_vector_path path)
{
    return vector_path_executor(path) != NULL;
}
