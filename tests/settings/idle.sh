#!/usr/bin/env bash
# Faults that never happened, and settings that had no effect.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

OTHER_TIMING='fault.changed_timing=0.018 8 10 12 20 12 13 14 16'

# expect_unhappened REGEX SETTING...
expect_unhappened() {
    run 1 out tiny.ini "${@:2}"
    expect_output "FAILED: the fault never happened: .*$1"
    expect_true "$(jq .passed out/metrics.json) == false"
}

# expect_note REGEX SETTING...
expect_note() {
    run 0 out tiny.ini "${@:2}"
    expect_text "note: .*$1" stdout
    expect_no_text 'no effect' stderr
}

# expect_quiet STATUS ARGUMENT...
expect_quiet() {
    run "$1" out "${@:2}"
    expect_no_text 'no effect' stdout stderr
}

test_a_fault_past_the_end_fails() {
    expect_unhappened '8 frames, which ends before frame 50' fault.video_lost_frame=50 \
        fault.video_lost_frames=2
    expect_unhappened 'before frame 8' fault.video_changed_frame=8 fault.video_changed_frames=2 \
        "$OTHER_TIMING"
    expect_unhappened 'before frame 200' fault.lost_interrupt_frame=200
    expect_unhappened 'as long as fault.rail_drop_time' fault.rail_failure=drops \
        fault.rail_drop_time=5s
}

test_half_a_fault_fails() {
    expect_unhappened 'fault.video_lost_frames is 0' fault.video_lost_frame=3
    expect_unhappened 'fault.video_changed_frames is 0' "$OTHER_TIMING"
    expect_unhappened 'fault.rail_failure is none' fault.rail=vgh
    expect_unhappened 'fault.rail_failure is none' fault.rail_drop_time=5s
    expect_unhappened "video's own timing" fault.video_changed_frames=2 \
        'fault.changed_timing=0.0192 8 10 12 20 12 13 14 16'
    expect_unhappened 'frame buffer' fault.video_lost_frames=2 video.source=rgb888
    expect_unhappened 'frame buffer' fault.lost_interrupt_frame=2 video.source=rgb565
}

test_a_fault_that_happened_is_not_named() {
    expect_quiet 0 tiny.ini fault.video_lost_frame=7 fault.video_lost_frames=1 drive.fallback=bars
    expect_quiet 0 tiny.ini fault.video_changed_frames=2 "$OTHER_TIMING"
    expect_quiet 1 tiny.ini fault.rail=avdd fault.rail_failure=drops fault.rail_drop_time=60ms
    run 0 out tiny.ini fault.rail_failure=never-rises fault.rail_drop_time=1s \
        expect.min_firmware_status=1
    expect_output 'note: fault.rail_drop_time has no effect'
}

test_a_replay_injects_no_fault() {
    run 0 traced tiny.ini --vcd --vcd-bus
    expect_status 0 tconsim replay traced/trace.vcd tiny.ini --out out --set drive.guard=2us
    expect_output 'note: drive.guard has no effect in a replay'
    expect_status 1 tconsim replay traced/trace.vcd tiny.ini --out out \
        --set fault.video_lost_frames=2
    expect_output 'never happened: fault.video_lost_frames has no effect in a replay'
}

test_an_idle_setting_gets_a_note() {
    write_tables
    expect_note 'drive.overdrive_table has no effect without drive.overdrive = on \(--set\)' \
        drive.overdrive_table=overdrive.csv
    expect_text 'drive.overdrive_table has no effect' out/report.html
    expect_note 'gray.tables has no effect' gray.correction=off gray.tables=gamma.csv
    expect_note 'video.mode has no effect' video.mode=2
    expect_note 'meter.first_frame has no effect in a run of 8 frames' meter.first_frame=8
    expect_note 'panel.temperature has no effect' panel.model=linear panel.temperature=0
    expect_note 'drive.phase_swap_frames has no effect' drive.phase_swap_frames=7
    expect_quiet 0 tiny.ini drive.phase_swap_frames=6 meter.first_frame=7
}

test_an_image_replaces_the_keys() {
    expect_status 0 tconsim export tiny.ini --set drive.inversion=row --out image.bin
    expect_quiet 0 tiny.ini drive.inversion=row drive.config_image=image.bin
    expect_note 'drive.inversion, power.discharge have no effect while drive.config_image' \
        drive.inversion=column power.discharge=6ms drive.config_image=image.bin
}

test_values_that_are_in_force_anyway_are_not_named() {
    expect_quiet 0 tiny.ini fault.video_lost_frame=0 fault.rail=VDD fault.rail_drop_time=0.05 \
        drive.precharge_vm_alternates=no gray.oscillator_period=1000ns
}

test_settings_of_a_run_are_quiet() {
    local preset
    for preset in xga-ltps phone-ips wvga-nt3960; do
        run 0 first tiny.ini --preset "$preset" run.frames=2
        expect_quiet 0 first/settings.ini
    done
    run 0 first tiny.ini panel.model=linear video.source=rgb565
    expect_quiet 0 first/settings.ini
}

test_settings_of_older_releases_are_quiet() {
    local release
    for release in "$TCONSIM_SOURCE"/tests/promises/releases/*.tar.xz; do
        tar -xf "$release"
        # They were run under QEMU, on a CPU of their own speed.
        expect_quiet 0 results/settings.ini run.cpu_mips=1000
    done
}

test_other_commands_name_them_too() {
    expect_status 0 tconsim export tiny.ini --set panel.model=linear --set panel.temperature=60 \
        --set drive.blank_level=white --set drive.fallback=bars --out image.bin
    expect_output 'panel.temperature has no effect with panel.model = linear'
    expect_output 'drive.blank_level has no effect'
    expect_no_text 'drive.fallback' stderr
}

run_case "$@"
