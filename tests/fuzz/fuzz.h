#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <stddef.h>
#include <stdint.h>

/* libFuzzer's entry point, which each target defines. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Reads a timing file, and checks that each mode is within the limits or is refused. */
void check_timing_file(const uint8_t *data, size_t size);

#endif
