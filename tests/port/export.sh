#!/usr/bin/env bash
# The exported C array compiles, and holds the bytes of the binary image.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

expect_status 0 tconsim export --preset xga-ltps --out image.bin
expect_status 0 tconsim export --preset xga-ltps --out image.c --name panel
cat >print.c <<'TEXT'
#include <stdio.h>
extern const unsigned char panel[];
extern const size_t panel_bytes;
int main(void) { return fwrite(panel, 1, panel_bytes, stdout) != panel_bytes; }
TEXT
expect_status 0 cc -std=c11 -pedantic -Wall -Wextra -Wconversion -Werror image.c print.c -o print
./print >printed.bin
expect_same_file image.bin printed.bin

# The firmware takes it.
expect_run 0 out --preset xga-ltps --set run.frames=1 --set drive.config_image="$PWD/printed.bin"
expect_metric out frames '== 1'
