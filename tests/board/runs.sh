#!/usr/bin/env bash
# The stock firmware gives one answer, however it is run, and the guest can read that answer.
# shellcheck source=board.sh
source "$(dirname "$0")/board.sh"

run_busy_scene() {
    expect_run 0 "$1" --preset xga-ltps --pixels --set run.frames=3 \
        --set 'video.modeline=13 128 136 152 256 96 99 105 806' "${@:2}"
}

expect_same_picture() {
    expect_same_file "$1/panel.png" "$2/panel.png"
    [[ $(metric "$1" frame_crc) == "$(metric "$2" frame_crc)" ]] || fail "the CRCs differ"
}

test_repeats_under_load() {
    local out
    run_busy_scene first
    run_busy_scene second
    for _ in $(seq "$(nproc)"); do
        yes >/dev/null &
    done
    run_busy_scene loaded
    for out in second loaded; do
        expect_same_picture first $out
        expect_same_file first/metrics.json $out/metrics.json
        expect_same_file first/pixels.csv $out/pixels.csv
    done
}

test_engines_and_c_libraries_agree() {
    local libc
    TCONSIM_TEST_ENGINE=host run_busy_scene host
    expect_metric host luminance_error_rms '< 0.1'
    for libc in newlib picolibc; do
        run_busy_scene $libc --firmware "$STOCK_FIRMWARE/tcon-$libc.elf"
        expect_same_picture host $libc
    done
}

test_guest_reads_the_meter() {
    local row
    printf -v row '%s ' {60,110,160,210}{,,,,,,,}
    { echo 'P2 32 16 255' && for _ in {1..16}; do echo "$row"; done; } >bars.pgm
    local settings=(--set video.image=bars.pgm --set gray.correction=on)

    run_firmware 0 meter "${settings[@]}"
    expect_text "meter: 4 frames, error [0-9]+ ppm" out/console.txt
    run_firmware 1 meter-wrong "${settings[@]}"
    expect_output 'assertion "error_ppm < MAX_ERROR_PPM" failed'
}

test_stack_stays_under_the_reported_bound() {
    local libc bound used
    for libc in newlib picolibc; do
        bound=$("$TCONSIM_SOURCE/platform/footprint.sh" arm-none-eabi-objdump \
            "$STOCK_FIRMWARE/tcon-$libc.elf" | grep -oE '[0-9]+$')
        run_busy_scene $libc --firmware "$STOCK_FIRMWARE/tcon-$libc.elf"
        used=$(sed -nE 's/.* ([0-9]+) of stack$/\1/p' $libc/console.txt)
        expect_true "$used <= $bound and $used > $bound / 3"
    done
}

test_scan_without_tcon() {
    need_program pngtopnm pamtable
    arm-none-eabi-nm "$STOCK_FIRMWARE/bare-scan.elf" >symbols
    ! grep ' tcon_' symbols || fail "it uses tcon"
    expect_run 0 out "$TCONSIM_SOURCE/examples/bare-scan/scan.ini" \
        --firmware "$STOCK_FIRMWARE/bare-scan.elf"
    expect_text '^5 lit scans for 4 frames$' out/console.txt
    expect_metric out dc_max_mv '< 20'
    expect_metric out final_pins '== 0'
    pngtopnm out/panel.png | pamtable | awk '{ printf "%d", ($1 > 240) - ($1 < 30) + 1 }' >rows
    expect_text '^222222000000$' rows
}

run_case "$@"
