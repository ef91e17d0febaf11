#!/usr/bin/env bash
# tcon-board as QEMU's users meet it: its options, monitor, trace points and display.
# shellcheck source=board.sh
source "$(dirname "$0")/board.sh"

firmware=$STOCK_FIRMWARE/tcon-picolibc.elf

# start_qemu BOARD_OPTIONS FIRMWARE: its QMP monitor reads descriptor 3 and writes the file answers
start_qemu() {
    mkfifo commands
    qemu-system-arm -M "tcon-board,$1" -kernel "$2" -qmp stdio -serial null <commands >answers &
    qemu=$!
    exec 3>commands
    send qmp_capabilities
    wait_until grep -q '"return"' answers
}

send() {
    echo "{\"execute\": \"$1\", \"arguments\": {${2:-}}}" >&3
}

expect_qemu_ends_with() {
    local status=0
    wait "$qemu" || status=$?
    ((status == $1)) || fail "QEMU's status is $status, not $1"
}

test_runs_by_itself() {
    expect_status 0 qemu-system-arm -M tcon-board -kernel "$firmware"
    expect_output '^board: used [0-9]+ bytes of SRAM'
    expect_output '^tcon-board: .*[1-9][0-9]* frames, 0 violations, 0 underruns'
}

test_screendump_equals_panel_png() {
    need_program compare
    expect_run 0 out "$SMALL"
    make_job job
    start_qemu job=job,hold=on "$firmware"
    wait_until test -f job/results
    send screendump '"filename": "screen.png", "format": "png"'
    send quit
    expect_qemu_ends_with 0
    expect_status 0 compare -metric AE out/panel.png screen.png null:
    expect_true "$(identify -format %k screen.png) > 4"
}

test_reset_repeats_the_run() {
    make_job job
    start_qemu job=job,hold=on "$firmware"
    wait_until test -f job/results
    mv job/frames first-frames
    rm job/results
    send system_reset
    wait_until grep -q RESET answers
    send cont
    wait_until test -f job/results
    send quit
    expect_qemu_ends_with 0
    expect_same_file first-frames job/frames
}

test_hold_keeps_the_status_of_a_lock_up() {
    make_job job
    start_qemu job=job,hold=on "$TEST_FIRMWARE/ending-lock_up.elf"
    wait_until test -f job/results
    send quit
    expect_qemu_ends_with 3
}

test_signal_ends_with_results() {
    make_job job --set run.frames=1000000
    start_qemu job=job "$firmware"
    kill -TERM "$qemu"
    expect_qemu_ends_with 0
    [[ -s job/results ]] || fail "there are no results"
}

test_trace_points_and_guest_errors() {
    make_job job
    expect_status 0 qemu-system-arm -M tcon-board,job=job -kernel "$firmware" \
        -trace 'tcon_panel_*' -d guest_errors -D log
    expect_text 'tcon_panel_read [0-9]+ ns: offset 0x000 is 0x4e4f4354' log
    expect_text 'tcon_panel_irq level 1' log
    expect_no_text 'no register' log
    expect_status 0 qemu-system-arm -M tcon-board,job=job -d guest_errors -D log \
        -kernel "$TEST_FIRMWARE/random-guest.elf"
    expect_text 'tcon-panel: no register to write at 0x0$' log
}

test_bad_jobs_are_refused() {
    expect_status 2 qemu-system-arm -M tcon-board
    expect_output 'name a firmware'
    expect_status 2 qemu-system-arm -M tcon-board,job=nowhere -kernel "$firmware"
    expect_output 'nowhere/job'
    make_job job
    mkdir job/results
    expect_status 4 qemu-system-arm -M tcon-board,job=job -kernel "$firmware"
    expect_output "cannot .* in 'job'"
    truncate -s -1 job/job
    expect_status 2 qemu-system-arm -M tcon-board,job=job -kernel "$firmware"
    expect_output 'damaged'
}

run_case "$@"
