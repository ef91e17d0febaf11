#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Configures WORK/src if need be, and builds WORK/obj/qemu-system-arm with the C compiler CC.
set -euo pipefail

work=${1:?usage: compile.sh WORK CC}
compiler=$2

# QEMU's configure refuses such a path, with a message that does not say what to do.
if [[ $work == *[[:space:]:]* ]]; then
    echo "error: QEMU cannot be built in '$work', whose path has a space or a colon." \
        "Name another folder with -DTCONSIM_QEMU_WORK_DIR=FOLDER." >&2
    exit 1
fi
if command -v ccache >/dev/null; then
    compiler="ccache $compiler"
fi
# With relative paths in its keys, ccache serves every checkout from one build.
export CCACHE_BASEDIR=$work
unset MAKEFLAGS CFLAGS LDFLAGS

mkdir -p "$work/obj"
cd "$work/obj"
if [[ ! -f build.ninja ]]; then
    echo "QEMU: configuring; the first build then takes about four minutes on two cores"
    # QEMU finds its data by the way from bindir to datadir, wherever the two are moved.
    ../src/configure --cc="$compiler" --cxx=false --target-list=arm-softmmu \
        --prefix=/usr --bindir=/usr/libexec/tconsim --datadir=/usr/share --with-suffix=tconsim \
        --without-default-features --without-default-devices --with-devices-arm=tcon \
        --enable-fdt=system --enable-vnc --enable-png --enable-trace-backends=log \
        --disable-docs --disable-tools --disable-werror --disable-debug-info \
        --disable-qom-cast-debug --disable-install-blobs --with-git-submodules=ignore \
        --with-pkgversion=tconsim >configure.log 2>&1 || {
        tail -n 20 configure.log >&2
        rm -f build.ninja
        exit 1
    }
fi

if [[ -t 1 ]]; then
    NINJA_STATUS='QEMU: [%f/%t] ' ninja qemu-system-arm
else
    # In a log, one line in a hundred shows progress well enough.
    NINJA_STATUS='QEMU: [%f/%t] ' ninja qemu-system-arm |
        sed -uE '/^QEMU: \[[0-9]*00\//b; /^QEMU: \[/d'
fi
