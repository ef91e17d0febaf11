/* Finds the files that are installed, or built, beside the tool. */
#ifndef CLI_ENGINE_LOCATE_H
#define CLI_ENGINE_LOCATE_H

#include "support/error.h"

char *locate_qemu(GError **error);

/* `name` is as in struct qemu_options. The file is checked to be an ARM executable. */
char *locate_firmware(const char *name, GError **error);

#endif
