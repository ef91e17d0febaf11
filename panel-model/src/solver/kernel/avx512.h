/* A table look-up for AVX-512, which a compiler cannot vectorise well by itself. */
#ifndef PANEL_SOLVER_AVX512_H
#define PANEL_SOLVER_AVX512_H
#ifdef __AVX512F__

#include <immintrin.h>

#include "solver/kernel/kernel.h"

ALWAYS_INLINE __m512 look_up_in_64(const float *table, __m512i indices)
{
    const __m512 low =
        _mm512_permutex2var_ps(_mm512_loadu_ps(table), indices, _mm512_loadu_ps(table + 16));
    const __m512 high =
        _mm512_permutex2var_ps(_mm512_loadu_ps(table + 32), indices, _mm512_loadu_ps(table + 48));

    return _mm512_mask_blend_ps(_mm512_test_epi32_mask(indices, _mm512_set1_epi32(32)), low, high);
}

/* A table of 256 floats fits into the registers, where permutes beat a gather several times. */
ALWAYS_INLINE __m512 look_up_bytes(const float *table, const uint8_t *bytes)
{
    const __m512i indices = _mm512_cvtepu8_epi32(_mm_loadu_epi8(bytes));
    const __mmask16 odd = _mm512_test_epi32_mask(indices, _mm512_set1_epi32(64));
    const __m512 low = _mm512_mask_blend_ps(odd, look_up_in_64(table, indices),
                                            look_up_in_64(table + 64, indices));
    const __m512 high = _mm512_mask_blend_ps(odd, look_up_in_64(table + 128, indices),
                                             look_up_in_64(table + 192, indices));

    return _mm512_mask_blend_ps(_mm512_test_epi32_mask(indices, _mm512_set1_epi32(128)), low, high);
}

#endif
#endif
