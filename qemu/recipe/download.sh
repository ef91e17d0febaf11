#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Downloads Debian's source package of QEMU 7.2 into FOLDER, unless it is there already.
# apt runs on a private copy of the machine's sources, so its configuration stays as it is.
set -euo pipefail

folder=${1:?usage: download.sh FOLDER}

give_up() {
    cat >&2 <<TEXT
error: $1
tconsim's board is compiled into QEMU 7.2, whose source it takes from Debian 12's apt. Either
  - get qemu-7.2.x.tar.xz from the QEMU project and configure with
    -DTCONSIM_QEMU_SOURCE=/path/to/that/tarball (an unpacked tree also works), or
  - configure with -DTCONSIM_WITH_QEMU=OFF and use 'tconsim run --engine host'.
TEXT
    exit 1
}

copy_sources_as_deb_src() {
    local list parts file
    eval "$(apt-config shell list Dir::Etc::SourceList/f parts Dir::Etc::SourceParts/d)"
    for file in "$list" "$parts"/*.list; do
        if [[ -f $file ]]; then
            sed -nE 's/^[[:space:]]*deb(-src)?[[:space:]]+/deb-src /p' "$file"
        fi
    done | sort -u >"$work/parts/one-line.list"
    for file in "$parts"/*.sources; do
        if [[ -f $file ]]; then
            sed -E 's/^Types:.*/Types: deb-src/I' "$file" >"$work/parts/${file##*/}"
        fi
    done
}

private() {
    "$1" -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$work/parts" \
        -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work/cache" \
        -o APT::Sandbox::User="$(id -un)" "${@:2}"
}

if compgen -G "$folder/qemu_7.2*.dsc" >/dev/null; then
    exit 0
fi
command -v apt-get >/dev/null || give_up "this machine has no apt"

mkdir -p "$folder"
work=$(mktemp -d "$(realpath "$folder")/apt.XXXXXX")
trap 'rm -rf "$work"' EXIT
mkdir -p "$work"/{parts,lists/partial,cache/archives/partial,files}
copy_sources_as_deb_src

echo "QEMU: downloading Debian's source package"
# A third party's repository may have no sources; that matters only if QEMU is then missing.
private apt-get -qq update 2>"$work/update.log" || true
version=$(private apt-cache showsrc --only-source qemu 2>/dev/null |
    sed -n 's/^Version: \(1:7\.2[+.].*\)/\1/p' | sort -V | tail -n 1) || true
if [[ -z $version ]]; then
    cat "$work/update.log" >&2
    give_up "this machine's apt sources do not offer QEMU 7.2"
fi
(cd "$work/files" && private apt-get -qq source --download-only "qemu=$version" >/dev/null) ||
    give_up "the download of qemu $version failed"
# The .dsc marks a complete download, so it comes last.
mv "$work"/files/*.tar.* "$folder"
mv "$work"/files/*.dsc "$folder"
