#!/usr/bin/env bash
# The example application, built in several ways.
# shellcheck disable=SC2016 # the dollars are jq's
# shellcheck source=../faults/common.sh
source "$(dirname "$0")/../faults/common.sh"

GAUGE=$TCONSIM_SOURCE/examples/gauge/gauge.ini
SMALL=("video.modeline=$(modeline 64 48)" run.cpu_mips=200)

# expect_story OUT: it moves, dims to 30 %, sleeps for 2 s, and comes back as bright as it was
expect_story() {
    expect_safe_end "$1"
    expect_frames "$1" 'map(.crc) | unique | length > 35'
    expect_frames "$1" '.[20].light / .[12].light | . > 0.3 and . < 0.42'
    expect_frames "$1" 'map(select(.ms > 100)) | length == 1 and .[0].ms > 2000 and .[0].light == 0'
    expect_frames "$1" 'last.light > .[12].light'
}

test_dims_and_sleeps() {
    run 0 out "$GAUGE" --firmware "$STOCK_FIRMWARE/gauge.elf"
    expect_story out
    expect_metric out luminance_error_rms '< 0.03'
}

# expect_as_in_c NAME
expect_as_in_c() {
    run 0 c "$GAUGE" "${SMALL[@]}" --firmware "$STOCK_FIRMWARE/gauge.elf"
    run 0 "$1" "$GAUGE" "${SMALL[@]}" --firmware "$TEST_FIRMWARE/gauge-$1.elf"
    expect_story "$1"
    expect_same_file c/input.png "$1/input.png"
}

test_as_cxx() {
    expect_as_in_c cxx
    arm-none-eabi-nm "$TEST_FIRMWARE/gauge-cxx.elf" >symbols
    expect_text '_Z[0-9]+dial_draw_row' symbols
}

test_from_a_task() {
    expect_as_in_c task
    expect_text "on the task's stack, [0-9]{3,} switches, [0-9]{3,} background" task/console.txt
}

test_on_the_gpio_port() {
    expect_as_in_c gpio
}

run_case "$@"
