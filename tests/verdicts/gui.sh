#!/usr/bin/env bash
# Verdicts on a GUI's firmware: firmware/gui.c says what each script does.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# gui STATUS OUT SCRIPT [KEY=VALUE]...
gui() {
    run "$1" "$2" --preset wqvga-tn video.source=rgb565 run.frames=30 "${@:4}" \
        --firmware "$TEST_FIRMWARE/gui-$3.elf"
}

test_motion_is_no_fault() {
    gui 0 still stands
    gui 0 out moves
    expect_findings out
    expect_near out still dc_max_mv 20
    expect_near out still gray_error_max_steps 3
    expect_output 'of the picture moved'
}

test_other_motion_is_none_either() {
    local case
    for case in moves:run.frames=auto moves:drive.phase_swap_frames=30 scrolls_text:run.frames=30 \
        scrolls_text:run.frames=auto races_scan:run.frames=29 dims:run.frames=26 dims:run.frames=27; do
        gui 0 out "${case%:*}" "${case#*:}"
        expect_findings out
    done
    run 0 out "$TCONSIM_SOURCE/examples/gauge/gauge.ini" --firmware "$STOCK_FIRMWARE/gauge.elf"
    expect_findings out
}

test_a_moving_source_is_none_either() {
    local motion
    for motion in video.pattern=noise video.scroll=3; do
        run 0 out --preset wvga-nt3960 "$motion"
        expect_findings out
        expect_metric out frames '== 8'
    done
}

# Black and paper differ by over 3 V, so one frame in two leaves over 1.5 V before the crystal's
# capacitance takes its part, and one in four half of that.
test_blinking_is_found() {
    local frames
    for frames in 30 auto; do
        gui 0 quick blinks run.frames=$frames
        gui 0 slow blinks_slowly run.frames=$frames
        expect_findings quick content_dc
        expect_findings slow content_dc
        expect_metric slow dc_max_mv "/ $(metric quick dc_max_mv) - 0.5 | fabs < 0.1"
    done
}

test_a_cure_changes_the_figure() {
    gui 0 bad blinks
    gui 0 short blinks drive.phase_swap_frames=30
    expect_findings short content_dc unsettled
    gui 0 good blinks drive.phase_swap_frames=30 "run.frames=$(advised_frames)"
    expect_findings good
    expect_metric good dc_max_mv "< $(metric bad dc_max_mv) / 5"
}

# The firmware counts two dark frames before frame 0. It waits half a scan from the vertical blank,
# and has read the rows some way ahead by then.
test_tearing() {
    gui 0 out tears
    expect_findings out tearing
    expect_metric out torn_frames '== 10'
    expect_output 'first frame 8, from row 1[1-3][0-9] on'
    gui 0 out tears_slowly
    expect_findings out tearing
}

test_cpu_need_is_the_controllers() {
    gui 0 idle stands run.frames=8
    gui 0 busy stands-spinning run.frames=8
    expect_metric busy min_cpu_mips "/ $(metric idle min_cpu_mips) - 1 | fabs < 0.02"
    gui 0 out stands-spinning run.frames=8 "run.cpu_mips=$(metric busy min_cpu_mips)"
    expect_metric out underruns '== 0'
    gui 1 out stands-spinning run.frames=8 "run.cpu_mips=$(($(metric busy min_cpu_mips | cut -d. -f1) * 4 / 5))"
}

test_sleep_is_no_fault() {
    local case
    for case in sleeps:30 sleeps:12 sleeps-spinning:30 sleeps_deeply:30; do
        gui 0 out "${case%:*}" "run.frames=${case#*:}"
        expect_findings out
        expect_output '^Passed, asleep'
        expect_frames out 'map(.ms) | add < 1000'
    done
    gui 1 out sleeps expect.max_luminance_error_rms=0.03
    expect_output 'luminance_error_rms is null'
    gui 0 out sleeps run.longest_sleep=2s
    expect_output 'had not woken 2(\.0.)? s later'
}

# The picture turns black in frame 10, just after this run's last.
test_what_follows_the_run_does_not_count() {
    gui 0 out sleeps run.frames=10
    expect_findings out
}

test_a_wake_is_a_start_up() {
    local gauge=("$TCONSIM_SOURCE/examples/gauge/gauge.ini" --firmware "$STOCK_FIRMWARE/gauge.elf") woke
    run 0 whole "${gauge[@]}"
    woke=$(awk -F, 'NR > 1 && $3 == 0 { dark = $1 } END { print dark + 1 }' whole/frames.csv)
    run 0 out "${gauge[@]}" run.frames=$((woke + 2)) expect.max_luminance_error_rms=1
    expect_findings out unsettled
}

# Stepping early splits the batches, but does not make a row any cheaper.
test_cpu_need_of_a_main_loop() {
    gui 0 timed stands run.frames=8
    gui 0 polled stands-polling run.frames=8
    expect_metric polled min_cpu_mips "/ $(metric timed min_cpu_mips) - 1 | fabs < 0.1"
}

test_foreseen_findings() {
    gui 0 out tears expect.allow_findings=tearing expect.max_findings=0
    expect_output '^Passed\. '
    expect_findings out tearing
    gui 1 out tears expect.allow_findings=tearing supply.vcom=4.2V
    expect_output 'FAILED: .*vcom_off'
    gui 0 out tears 'expect.allow_findings=tearing, flicker' supply.vcom=4.2V expect.max_findings=1
    gui 2 out tears expect.allow_findings=taering
    expect_output 'did you mean tearing'
}

run_case "$@"
