#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Makes WORK/src a private copy of QEMU that knows of hw/tcon.
# SOURCE is a tree or a tarball; without it, download.sh gets one into DOWNLOADS.
set -euo pipefail

work=${1:?usage: unpack.sh WORK DOWNLOADS [SOURCE]}
downloads=$2
source=${3:-}
tree=$work/src

fail() {
    echo "error: $*" >&2
    exit 1
}

unpack_debian_package() {
    command -v dpkg-source >/dev/null || fail "dpkg-source is missing: install dpkg-dev"
    rmdir "$tree"
    dpkg-source --no-copy -x "$source" "$tree" >"$work/unpack.log" 2>&1 ||
        fail "cannot unpack $source: $(tail -n 3 "$work/unpack.log")"
}

rm -rf "$tree" "$work/obj"
mkdir -p "$tree"
if [[ -z $source ]]; then
    source=$("$(dirname "$0")/download.sh" "$downloads")
fi
if [[ $source == *.dsc && -f $source ]]; then
    unpack_debian_package
elif [[ -d $source ]]; then
    tar -C "$source" --exclude=./{.git,build,roms} -cf - . | tar -C "$tree" -xf -
elif [[ -f $source ]]; then
    tar -C "$tree" --strip-components=1 --no-same-owner --anchored --no-wildcards-match-slash \
        --exclude='*/roms' -xf "$source" || fail "$source is not a tarball"
else
    fail "TCONSIM_QEMU_SOURCE names $source, which does not exist"
fi

version=$(cat "$tree/VERSION" 2>/dev/null) || fail "$source is not QEMU's source: it has no VERSION"
[[ $version == 7.2.* || $version == 10.0.* ]] ||
    fail "$source is QEMU $version, but the board needs 7.2.x or 10.0.x." \
        "Name such a tree or tarball, leave TCONSIM_QEMU_SOURCE empty to have one downloaded," \
        "or build the host engine alone with -DTCONSIM_WITH_QEMU=OFF."

rm -rf "$tree/roms"
mkdir -p "$tree/hw/tcon" "$tree/tconsim"
echo "subdir('tcon')" >>"$tree/hw/meson.build"
echo "source tcon/Kconfig" >>"$tree/hw/Kconfig"
echo "CONFIG_TCON_BOARD=y" >"$tree/configs/devices/arm-softmmu/tcon.mak"
sed -i "s|^    'hw/arm',\$|& 'hw/tcon',|" "$tree/meson.build"
# QEMU's own tests are never built here, and take long to configure.
sed -i "/^subdir('tests')\$/d" "$tree/meson.build"
echo "QEMU: $version unpacked"
