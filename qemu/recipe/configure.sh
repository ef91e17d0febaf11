#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Configures WORK/src in WORK/obj for the C compiler CC, with nothing but what tcon-board needs.
set -euo pipefail

work=${1:?usage: configure.sh WORK CC}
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
echo "$compiler" >"$work/compiler"
install "$(dirname "$0")/cc.sh" "$work/cc"
unset MAKEFLAGS CFLAGS LDFLAGS

case $(<"$work/src/VERSION") in
7.2.*) options=(--with-git-submodules=ignore) ;;
*) options=(--disable-download --disable-containers --enable-tcg --enable-pixman) ;;
esac
# Meson relinks after a library's change only if the file exists now. The real ones come later.
touch "$work"/src/hw/tcon/lib{panel_model,default_job}.a

mkdir -p "$work/obj"
cd "$work/obj"
echo "QEMU: configuring; the first build then takes a few minutes"
# QEMU finds its data by the way from bindir to datadir, wherever the two are moved.
../src/configure --cc="$work/cc" --cxx=false --target-list=arm-softmmu \
    --prefix=/usr --bindir=/usr/libexec/tconsim --datadir=/usr/share --with-suffix=tconsim \
    --without-default-features --without-default-devices --with-devices-arm=tcon \
    --enable-fdt=system --enable-vnc --enable-png --enable-trace-backends=log \
    --disable-docs --disable-tools --disable-werror --disable-debug-info \
    --disable-qom-cast-debug --disable-install-blobs --with-pkgversion=tconsim \
    "${options[@]}" >configure.log 2>&1 || {
    tail -n 20 configure.log >&2
    exit 1
}
