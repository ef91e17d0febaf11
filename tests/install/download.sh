#!/usr/bin/env bash
# Where the recipe gets QEMU from, with stand-ins for apt and for QEMU's site.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

need_program curl python3 apt-config
cp -r "$TCONSIM_SOURCE/qemu/recipe" .
release=$(awk '!/^#/ { print $2 }' recipe/upstream.sha256)
version=${release#qemu-}
version=${version%.tar.xz}

mkdir -p bin site "qemu-$version"/{hw,roms,configs/devices/arm-softmmu}
echo "$version" >"qemu-$version/VERSION"
echo "    'hw/arm'," >"qemu-$version/meson.build"
tar -cJf "site/$release" "qemu-$version"

# This apt offers the versions in $OFFERED, and downloads empty files.
cat >bin/apt-cache <<'SH'
#!/bin/sh
printf 'Version: %s\n' $OFFERED
SH
cat >bin/apt-get <<'SH'
#!/bin/sh
for last; do :; done
[ "$last" = update ] || touch "qemu_${last#*:}.dsc" qemu.orig.tar.xz
SH
chmod +x bin/*
export PATH=$PWD/bin:$PATH OFFERED=1:8.2.2+ds-0ubuntu1

python3 -u -m http.server --bind 127.0.0.1 --directory site 0 >server.log 2>&1 &
wait_until grep -q ' port [0-9]* ' server.log
TCONSIM_QEMU_SITE=http://127.0.0.1:$(grep -oP ' port \K\d+' server.log)
export TCONSIM_QEMU_SITE no_proxy=127.0.0.1

expect_requests() {
    expect_true "$(grep -c '"GET ' server.log) == $1"
}

expect_nothing_kept() {
    [[ -z $(ls -A downloads) ]] || fail "left behind: $(ls -A downloads)"
}

test_release_is_checked_and_kept() {
    (cd site && sha256sum "$release") >recipe/upstream.sha256
    expect_status 0 recipe/unpack.sh work downloads
    expect_text "'hw/tcon'" work/src/meson.build
    expect_status 0 recipe/unpack.sh work downloads
    expect_requests 1

    echo damage >>"downloads/$release"
    expect_status 0 recipe/unpack.sh work downloads
    expect_requests 2
    expect_same_file "site/$release" "downloads/$release"
}

test_other_content_is_refused() {
    expect_status 1 recipe/unpack.sh work downloads
    expect_output "has the SHA-256 $(sha256sum <"site/$release" | cut -c 1-64), not [0-9a-f]{64}"
    expect_nothing_kept
    [[ ! -e work/src/VERSION ]] || fail "it was unpacked"
}

test_missing_release_gets_advice() {
    rm "site/$release"
    expect_status 1 recipe/unpack.sh work downloads
    expect_output "the download of $release failed"
    expect_output TCONSIM_QEMU_SOURCE
    expect_nothing_kept
}

test_apt_comes_first() {
    OFFERED='1:10.0.2+ds-1 1:10.0.13+ds-1 1:10.1.0+ds-1' expect_status 0 recipe/download.sh new
    expect_text '^new/qemu_10\.0\.13\+ds-1\.dsc$' stdout
    OFFERED='1:10.0.2+ds-1~bpo12 1:7.2+dfsg-7' expect_status 0 recipe/download.sh old
    expect_text '^old/qemu_7\.2\+dfsg-7\.dsc$' stdout
    expect_requests 0
}

run_case "$@"
