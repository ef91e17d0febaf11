#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Gets QEMU's source into FOLDER, unless it is there already, and prints the file to unpack.
# It takes the system's source package of 7.2 or 10.0, or else the release in upstream.sha256.
# apt runs on a private copy of the machine's sources, so its configuration stays as it is.
set -euo pipefail

folder=${1:?usage: download.sh FOLDER}
site=${TCONSIM_QEMU_SITE:-https://download.qemu.org}
read -r release_sum release < <(grep -v '^#' "$(dirname "$0")/upstream.sha256")
# In order of preference: a system that offers both has the build tools for the older one.
series=(7.2 10.0)

give_up() {
    cat >&2 <<TEXT
error: $1
tconsim's board is compiled into QEMU 7.2 or 10.0, and needs its source. Either
  - get qemu-7.2.x.tar.xz or qemu-10.0.x.tar.xz from the QEMU project and configure with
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

offered_version() {
    local wanted versions
    versions=$(private apt-cache showsrc --only-source qemu 2>/dev/null | sed -n 's/^Version: //p')
    for wanted in "${series[@]}"; do
        grep -E "^1:${wanted/./\\.}[+.]" <<<"$versions" | sort -V | tail -n 1 | grep . && return
    done
}

download_package() {
    local version
    command -v apt-get >/dev/null || return
    mkdir -p "$work"/{parts,lists/partial,cache/archives/partial,files}
    copy_sources_as_deb_src
    # A third party's repository may have no sources; that matters only if QEMU is then missing.
    private apt-get -qq update 2>"$work/update.log" || true
    if ! version=$(offered_version); then
        cat "$work/update.log"
        echo "QEMU: this machine's apt sources do not offer QEMU 7.2 or 10.0"
        return 1
    fi
    echo "QEMU: downloading the source package $version"
    (cd "$work/files" && private apt-get -qq source --download-only "qemu=$version" >/dev/null) ||
        give_up "the download of qemu $version failed"
    # The .dsc marks a complete download, so it comes last.
    mv "$work"/files/*.tar.* "$folder" && mv "$work"/files/*.dsc "$folder"
}

sum_of() {
    sha256sum <"$1" | cut -d ' ' -f 1
}

download_release() {
    local sum
    command -v curl >/dev/null || give_up "curl is missing, so $release cannot be downloaded"
    echo "QEMU: downloading $site/$release"
    curl --fail --silent --show-error --location --connect-timeout 30 --speed-time 60 \
        --output "$work/$release" "$site/$release" || give_up "the download of $release failed"
    sum=$(sum_of "$work/$release")
    [[ $sum == "$release_sum" ]] ||
        give_up "$site/$release has the SHA-256 $sum, not $release_sum, and was thrown away"
    mv "$work/$release" "$folder"
}

print_download() {
    local wanted packages
    for wanted in "${series[@]}"; do
        packages=("$folder/qemu_$wanted"[+.]*.dsc)
        [[ -f ${packages[-1]} ]] && echo "${packages[-1]}" && return
    done
    [[ -f $folder/$release && $(sum_of "$folder/$release") == "$release_sum" ]] &&
        echo "$folder/$release"
}

print_download && exit
mkdir -p "$folder"
work=$(mktemp -d "$(realpath "$folder")/apt.XXXXXX")
trap 'rm -rf "$work"' EXIT
{ download_package || download_release; } >&2
print_download
