/* The benchmark's yardstick: milliseconds for one vectorised read-and-write pass over 24 bytes for
 * each of so many sub-pixels, on one core. It prints the best of several. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define FLOATS_FOR_SUBPIXEL 6U
#define PASSES 50

#ifdef __x86_64__
__attribute__((target_clones("avx512f", "avx2", "default")))
#endif
static void
pass(float *values, size_t count)
{
    for (size_t at = 0; at < count; at++) {
        values[at] = values[at] * 0.5F + 1;
    }
}

static double now_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec * 1e-6;
}

int main(int argc, char **argv)
{
    const size_t count = argc == 2 ? FLOATS_FOR_SUBPIXEL * strtoul(argv[1], NULL, 10) : 0;
    float *values = count ? calloc(count, sizeof *values) : NULL;
    double best_ms = 1e9;

    if (!values) {
        fputs("usage: memory_pass SUBPIXELS\n", stderr);
        return 2;
    }
    for (int done = 0; done < PASSES; done++) {
        const double start_ms = now_ms();

        pass(values, count);

        const double took_ms = now_ms() - start_ms;

        best_ms = took_ms < best_ms ? took_ms : best_ms;
    }
    const int status = values[count - 1] > 1.9F ? 0 : 1; /* the passes cannot be optimised away */

    printf("%.3f\n", best_ms);
    free(values);
    return status;
}
