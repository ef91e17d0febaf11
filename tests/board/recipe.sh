#!/usr/bin/env bash
# The recipe that gets QEMU's source, on stand-ins for that source and for apt.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

recipe=$TCONSIM_SOURCE/qemu/recipe
# The recipe turns to this site when apt offers nothing. No test may reach the real one.
export TCONSIM_QEMU_SITE=file://$PWD/nowhere

make_tree() {
    mkdir -p "qemu-$1"/{hw,configs/devices/arm-softmmu}
    echo "$1" >"qemu-$1/VERSION"
    echo "    'hw/arm'," >"qemu-$1/meson.build"
}

test_tree_and_tarball() {
    local source
    make_tree 7.2.5
    tar -czf qemu.tar.gz qemu-7.2.5
    for source in qemu-7.2.5 qemu.tar.gz; do
        expect_status 0 "$recipe/unpack.sh" work downloads "$source"
        expect_text "'hw/tcon'" work/src/meson.build
    done
    [[ ! -e qemu-7.2.5/hw/tcon ]] || fail "the user's tree was changed"
}

test_other_sources_get_advice() {
    make_tree 8.1.0
    expect_status 1 "$recipe/unpack.sh" work downloads qemu-8.1.0
    expect_output 'is QEMU 8.1.0, but the board needs 7.2.*TCONSIM_WITH_QEMU=OFF'
    expect_status 1 "$recipe/unpack.sh" work downloads nowhere
    expect_output 'nowhere, which does not exist'
}

# apt-get is replaced by a script that shows the sources it was given, and offers nothing.
test_both_forms_of_apt_sources() {
    need_program apt-config
    mkdir bin parts
    echo 'deb [arch=amd64] file:/one-line bookworm main' >sources.list
    printf 'Types: deb\nURIs: file:/deb822\nSuites: bookworm\nComponents: main\n' >parts/a.sources
    printf 'Dir::Etc::SourceList "%s";\nDir::Etc::SourceParts "%s";\n' \
        "$PWD/sources.list" "$PWD/parts" >apt.conf
    printf '#!/bin/sh\ncat downloads/apt.*/parts/* >&2\n' >bin/apt-get
    chmod +x bin/apt-get
    PATH=$PWD/bin:$PATH APT_CONFIG=$PWD/apt.conf expect_status 1 "$recipe/download.sh" downloads
    expect_output '^deb-src \[arch=amd64\] file:/one-line bookworm main$'
    expect_output '^Types: deb-src$'
    expect_output 'do not offer QEMU 7.2'
    expect_output 'TCONSIM_QEMU_SOURCE'
}

run_case "$@"
