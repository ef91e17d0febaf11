#!/usr/bin/env bash
# Unpacks Debian 13's package of the Pico SDK into FOLDER, unless it is there already.
# apt runs on a private copy of the machine's sources, so its configuration stays as it is.
set -euo pipefail

folder=${1:?usage: get-sdk.sh FOLDER}
suite=trixie

give_up() {
    echo "error: $1. Get the Pico SDK 2.1 or later yourself, and set PICO_SDK_PATH." >&2
    exit 1
}

private() {
    apt-get -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=/dev/null \
        -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work/cache" \
        -o Acquire::Languages=none -o APT::Sandbox::User="$(id -un)" "$@"
}

if [[ -f $folder/pico_sdk_init.cmake ]]; then
    exit 0
fi
command -v apt-get >/dev/null || give_up "this machine has no apt"

mkdir -p "$(dirname "$folder")"
work=$(mktemp -d "$(realpath "$folder").XXXXXX")
trap 'rm -rf "$work"' EXIT
mkdir -p "$work"/{lists/partial,cache/archives/partial}

# shellcheck disable=SC2016 # apt expands the field
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Component: main' | sed -n 1p)
[[ -n $mirror ]] || give_up "apt knows no Debian mirror; 'apt-get update' may be all that it needs"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" \
    >"$work/sources.list"

echo "Pico SDK: downloading Debian's package"
private -qq update || give_up "the mirror does not offer Debian $suite"
(cd "$work" && private -qq download pico-sdk-source) || give_up "the download failed"
dpkg-deb --extract "$work"/pico-sdk-source_*.deb "$work/files"
rm -rf "$folder"
mv "$(dirname "$(find "$work/files" -name pico_sdk_init.cmake -print -quit)")" "$folder"
