/* The few loops that a compiler cannot vectorise well by itself, for AVX-512. Each gives the same
 * bits as the plain loop that it stands in for. */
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

/* For each lane of `here`, its left neighbour plus its right one. */
ALWAYS_INLINE __m512 add_neighbours(__m512 before, __m512 here, __m512 after)
{
    const __m512i left =
        _mm512_alignr_epi32(_mm512_castps_si512(here), _mm512_castps_si512(before), 15);
    const __m512i right =
        _mm512_alignr_epi32(_mm512_castps_si512(after), _mm512_castps_si512(here), 1);

    return _mm512_add_ps(_mm512_castsi512_ps(left), _mm512_castsi512_ps(right));
}

/* Sixteen lines on their way through settle_lines_in_registers. */
struct line_vector {
    __m512 line_v, own_v, share, once_v; /* the last is their change after one sweep */
};

/* A whole step of settling.c with two sweeps, in one pass. The second sweep trails the first by a
 * vector, so that each finds its neighbours in registers. */
ALWAYS_INLINE void settle_lines_in_registers(struct strip *strip, const struct op_step *step,
                                             float gone, const float *floating_v,
                                             const float *floating_share, float *before_v)
{
    const __m512i selects = _mm512_set1_epi32((int)step->selects);
    const __m512 gain = _mm512_set1_ps(step->target_gain);
    const __m512 base_v = _mm512_set1_ps(step->target_base_v);
    const __m512 zero = _mm512_setzero_ps();
    const int count = strip->count;
    struct line_vector oldest = {zero, zero, zero, zero};
    struct line_vector older = oldest;
    struct line_vector old = oldest;

#pragma GCC unroll 4
    for (int at = 0; at < count + 2 * STRIP_PAD; at += STRIP_PAD) {
        struct line_vector fresh = {zero, zero, zero, zero};

        if (at < count) {
            const __mmask16 driven =
                _mm512_test_epi32_mask(_mm512_load_epi32(strip->select_bit + at), selects);

            fresh.line_v = _mm512_load_ps(strip->line_v + at);
            fresh.own_v = _mm512_mask_mul_ps(_mm512_load_ps(floating_v + at), driven,
                                             _mm512_load_ps(strip->target_v + at) * gain + base_v -
                                                 fresh.line_v,
                                             _mm512_set1_ps(gone));
            fresh.share = _mm512_mask_mov_ps(_mm512_load_ps(floating_share + at), driven, zero);
            _mm512_store_ps(before_v + at, fresh.line_v);
        }
        old.once_v = old.own_v + old.share * add_neighbours(older.own_v, old.own_v, fresh.own_v);
        if (at >= 2 * STRIP_PAD) {
            const __m512 pushed_v =
                older.share * add_neighbours(oldest.once_v, older.once_v, old.once_v);

            _mm512_store_ps(strip->line_v + at - 2 * STRIP_PAD,
                            older.line_v + (older.own_v + pushed_v));
        }
        oldest = older;
        older = old;
        old = fresh;
    }
}

#endif
#endif
