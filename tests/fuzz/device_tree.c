/* The input as device-tree source. A last property makes sure that it is taken for one. */
#include <glib.h>

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GString) source = g_string_new_len((const char *)data, (gssize)size);
    g_string_append(source, "\nhactive = <");
    check_timing_file(data, size);
    check_timing_file((const uint8_t *)source->str, source->len);
    return 0;
}
