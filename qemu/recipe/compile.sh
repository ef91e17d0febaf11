#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Builds WORK/obj/qemu-system-arm, after configure.sh.
set -euo pipefail

work=${1:?usage: compile.sh WORK}

# With relative paths in its keys, ccache serves every checkout from one build.
export CCACHE_BASEDIR=$work
unset MAKEFLAGS CFLAGS LDFLAGS
cd "$work/obj"

if [[ -t 1 ]]; then
    NINJA_STATUS='QEMU: [%f/%t] ' ninja qemu-system-arm
else
    # In a log, one line in a hundred shows progress well enough.
    NINJA_STATUS='QEMU: [%f/%t] ' ninja qemu-system-arm |
        sed -uE '/^QEMU: \[[0-9]*00\//b; /^QEMU: \[/d'
fi
