#!/usr/bin/env bash
# Both ports on real drivers, under QEMU.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

TIMED=(--set source.top_clock=20MHz --set source.setup_time=20ns --set source.hold_time=20ns
    --set source.least_latch_width=200ns --set source.pol_setup_time=50ns --set gate.part=ad120)

# expect_port FIRMWARE SETTING...
expect_port() {
    local run=(panel.ini --firmware "$1" --set video.source=rgb888)
    expect_run 0 generic "${run[@]}"
    expect_run 0 real "${run[@]}" --vcd-bus "${@:2}"
    expect_same_file generic/panel.png real/panel.png
    expect_status 0 tconsim replay real/trace.vcd real/settings.ini --out replayed
    expect_picture replayed real/panel.png 1
}

test_sequencer_three_lanes() {
    expect_port newlib "${THREE_LANES[@]}" "${TIMED[@]}"
}

test_sequencer_six_lanes() {
    expect_port newlib "${SIX_LANES[@]}" "${TIMED[@]}" --set gate.dummy_lines=0
}

test_gpio_three_lanes() {
    expect_port gpio "${THREE_LANES[@]}" "${TIMED[@]}"
}

test_gpio_six_lanes() {
    expect_port gpio "${SIX_LANES[@]}" "${TIMED[@]}" --set gate.dummy_lines=0
}

test_gpio_sign_wires() {
    expect_port gpio --set source.codes_per_clock=6
}

# The port is too fast for this driver unless it waits between edges.
test_gpio_keeps_to_the_top_clock() {
    tconsim export panel.ini --set video.source=rgb888 --out generic.bin
    local run=(panel.ini --firmware gpio --set video.source=rgb888 --set source.top_clock=4MHz)
    expect_run 0 out "${run[@]}"
    expect_run 1 out "${run[@]}" --set drive.config_image=generic.bin
    expect_only out bus_clock_fast
}

run_case "$@"
