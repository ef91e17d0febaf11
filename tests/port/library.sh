#!/usr/bin/env bash
# What tcon keeps to from one version to the next.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

# The expected lines are what version 0.2.0 printed, from its archive. They show that nothing has
# changed; tests/techniques shows that it is right. Newer configurations may follow them.
test_sends_what_the_release_sent() {
    tar -xOf "$TCONSIM_SOURCE/tests/promises/releases/a63f2a6.tar.xz" ./port/expected.txt >released
    expect_text '^crc ' released
    expect_status 0 "$TCONSIM_BUILD/tests/port/self_test_host"
    head -n "$(wc -l <released)" stdout | diff released - || fail "the CRCs differ"
}

# includes FOLDER: pairs of a part and a part that it includes; NAME.c and NAME.h are one part
includes() {
    (cd "$1" && grep -H '^#include "' -- *.[ch]) | sed -E 's/\.[ch]:#include "(.*)\.h"/ \1/'
}

test_has_no_ring() {
    includes "$TCONSIM_SOURCE/tcon/src" >pairs
    expect_text '^scan video_lock$' pairs
    expect_status 0 tsort pairs

    cp -r "$TCONSIM_SOURCE/tcon/src" ringed
    echo '#include "scan.h"' >>ringed/video_lock.c
    includes ringed >pairs
    expect_status 1 tsort pairs
}

run_case "$@"
