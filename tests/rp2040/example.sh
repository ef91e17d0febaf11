#!/usr/bin/env bash
# examples/pico, as a user builds it.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# check_uf2 STATUS FOLDER FAMILY [UF2]
check_uf2() {
    expect_status "$1" python3 "$HERE/check_uf2.py" "$BUILT/$2/gauge.elf" \
        "${4:-$BUILT/$2/gauge.uf2}" "$(family_id "$3")"
}

# From the SDK's own header.
family_id() {
    sed -nE "s/^#define $1_FAMILY_ID +(0x[0-9a-f]+).*/\\1/p" \
        "$PICO_SDK_PATH/src/common/boot_uf2_headers/include/boot/uf2.h"
}

# spoil OFFSET: spoilt.uf2, with that byte changed
spoil() {
    cp "$BUILT/example/gauge.uf2" spoilt.uf2
    printf '\125' | dd of=spoilt.uf2 bs=1 seek="$1" conv=notrunc status=none
}

test_uf2() {
    check_uf2 0 example RP2040
    expect_output 'the boot stage.s checksum holds'
    cat stdout
    check_uf2 1 example RP2350_ARM_S
    expect_output 'block 0: wrong header'
    spoil $((5 * 512 + 40))
    check_uf2 1 example RP2040 spoilt.uf2
    expect_output 'block 5: differs from the ELF'
    spoil 40
    check_uf2 1 example RP2040 spoilt.uf2
    expect_output 'checksum is wrong'
}

test_uf2_for_rp2350() {
    build_example example-rp2350 -DPICO_BOARD=pico2
    check_uf2 0 example-rp2350 RP2350_ARM_S
}

# colour_at X Y: R G B
colour_at() {
    pngtopnm "$BUILT/example/tconsim-out/gauge/replay/panel.png" |
        pnmcut "$1" "$2" 1 1 | pnmtoplainpnm | tail -n 1
}

# expect_colour X Y R G B: to within two steps of a five-bit lane
expect_colour() {
    colour_at "$1" "$2" | awk -v r="$3" -v g="$4" -v b="$5" '
        { exit ($1 - r)^2 > 256 || ($2 - g)^2 > 256 || ($3 - b)^2 > 256 }' ||
        fail "($1, $2) is $(colour_at "$1" "$2"), not $3 $4 $5"
}

test_picture_of_gauge() {
    need_program pngtopnm
    expect_status 0 ctest --test-dir "$BUILT/example" --no-tests=error --verbose
    cat stdout
    # The colours of dial.c: the hub, the top of the track, and the background.
    expect_colour 120 136 232 232 232
    expect_colour 120 34 64 72 96
    expect_colour 5 5 16 24 48
}

run_case "$@"
