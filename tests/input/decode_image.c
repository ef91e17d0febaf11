/* Prints an image as the tool reads it, as a PPM file, for a test to compare with other decoders.
 */
#include <stdio.h>

#include "input/input.h"

int main(int argc, char **argv)
{
    GError *error = NULL;
    uint32_t width = 0;
    uint32_t height = 0;
    g_autofree uint8_t *rgb = image_read_whole(argv[argc - 1], &width, &height, &error);
    if (!rgb) {
        return report_error(error);
    }
    printf("P6\n%u %u\n255\n", width, height);
    fwrite(rgb, (size_t)3 * width, height, stdout);
    return STATUS_OK;
}
