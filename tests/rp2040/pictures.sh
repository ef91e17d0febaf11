#!/usr/bin/env bash
# Pictures through the port, the emulator and replay, against the same scenario on the bench.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

GP_LD=20 GP_CPV=26

# show ORDERS [FRAMES]
show() {
    run_rig 0 "$1" --pins pins.ini --frames "${2:-2}" --limit-ms 200
    cat stdout
}

# expect_gain KEY FACTOR SETTING: on the bench, that setting makes the figure so much worse
expect_gain() {
    expect_run 0 without "${SCENARIO[@]}" --set "$3"
    local with without
    with=$(metric replayed "$1")
    without=$(metric without "$1")
    echo "$1: $with through the port, and $without on the bench with $3"
    expect_true "$without > $2 * $with"
}

# The modeline's 330 clocks at 4.8312 MHz. Over 200 lines, each may be off by a fifth of a cycle.
keeps_line_time() {
    edges $GP_CPV 1 | tail -n 205 | awk '
        NR == 1 { first = $1 }
        NR == 201 { error = ($1 - first) / 200 - 330 / 4.8312e-3 }
        END { print "a line is " error " ns too long"; exit !(NR > 200 && error^2 < 1) }'
}

test_picture_qvga() {
    prepare qvga.ini 320 240 3
    show picture
    expect_chip '.clock_mhz <= 200 and .underruns == 0 and (.refresh_hz - 60 | fabs) < 0.01'
    expect_chip '.idle_percent >= 20'
    # The emulator charges nothing for flash, so the figure above holds only for code in RAM.
    expect_chip '.flash_cycles == 0'
    keeps_line_time || fail "the lines drift"
    expect_bench_picture
}

test_picture_gate_dip() {
    prepare qvga.ini 320 240 3 drive.gate=dip-after panel.storage=previous-gate supply.vcom=5V
    sed -i 's/^backlight/gate_dip/' pins.ini
    show dip-pin 8 # the first frames are black, and the crystal must settle
    expect_bench_picture
    expect_gain dc_max_mv 5 drive.gate=two-level
}

test_picture_guarded_retrace() {
    prepare qvga.ini 320 240 3 drive.blanking=guarded
    show picture
    expect_bench_picture
    # Of the four lines of retrace, the guard leaves out the one before the first row.
    local starts latches
    mapfile -t starts < <(edges 22 1 | tail -n 2)
    latches=$(edges $GP_LD 1 | awk "\$1 >= ${starts[0]} && \$1 < ${starts[1]}" | wc -l)
    ((latches == 243)) || fail "a frame has $latches latches, not 243"
}

test_picture_demux_order() {
    prepare small.ini 64 48 1 panel.demux=3 panel.line_coupling=1.5pF \
        drive.demux_order=balanced
    show one-lane
    expect_bench_picture
    # The order shows in the picture, so the match above says that it was kept.
    expect_run 0 fixed "${SCENARIO[@]}" --set drive.demux_order=fixed
    expect_status 1 tconsim compare replayed fixed --tolerance 2
    tail -n 3 stdout
}

test_picture_on_other_buses() {
    prepare small.ini 64 48 3 source.codes_per_clock=3 source.clock_edge=falling \
        source.first_data_clock=5 source.top_clock=2MHz source.setup_time=200ns \
        source.hold_time=200ns drive.precharge=on source.offset=none
    show 125-mhz
    expect_chip '.clock_mhz == 125'
    expect_bench_picture
}

test_picture_with_wrong_delay_is_caught() {
    prepare qvga.ini 320 240 3
    # Every wait lasts twice as long.
    run_rig 1 slow-loop --pins pins.ini --limit-ms 50
    expect_output 'underruns'
    replay 1
    expect_output 'violation'
    # One cycle more in each step breaks no driver's limit, but the lines drift.
    run_rig 0 slow-step --pins pins.ini --limit-ms 20
    ! keeps_line_time || fail "a step that is one cycle too long went unnoticed"
}

run_case "$@"
