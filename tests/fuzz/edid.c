/* The input as a dump or a log, and again as raw bytes with a right header and checksums. */
#include <glib.h>
#include <string.h>

#include "fuzz.h"

#define BLOCK_BYTES 128U

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint8_t header[] = {0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0};
    check_timing_file(data, size);
    if (size < sizeof header) {
        return 0;
    }
    g_autofree uint8_t *edid = g_memdup2(data, size);
    memcpy(edid, header, sizeof header);
    for (size_t end = BLOCK_BYTES; end <= size; end += BLOCK_BYTES) {
        edid[end - 1] = 0;
        for (size_t at = end - BLOCK_BYTES; at < end - 1; at++) {
            edid[end - 1] = (uint8_t)(edid[end - 1] - edid[at]);
        }
    }
    check_timing_file(edid, size);
    return 0;
}
