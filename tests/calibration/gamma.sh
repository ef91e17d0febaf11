#!/usr/bin/env bash
# A gray ramp on the presets, before and after calibration.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

# calibrates LIMIT_STEPS OPTION...
calibrates() {
    local ramp=("${@:2}" --set video.pattern=ramp --set run.frames=18 --set meter.advice=off)
    expect_run 0 nominal "${ramp[@]}"
    expect_status 0 tconsim calibrate "${@:2}" --out tables
    expect_run 0 calibrated "${ramp[@]}" --set gray.tables=tables/gamma.csv
    expect_metric calibrated gray_error_max_steps "<= $1"
    expect_metric nominal gray_error_max_steps "> 1 and . > $(metric calibrated gray_error_max_steps)"
    expect_metric calibrated dc_spread_mv "< $(metric nominal dc_spread_mv)"
}

test_tn() { calibrates 1 --preset wvga-tn; }
# Under QEMU this size takes twice as long, and both engines give the same picture.
test_ips() { TCONSIM_TEST_ENGINE=host calibrates 1 --preset fhd-ips; }
test_six_bits_with_dither() { calibrates 1.5 --preset wqvga-tn --set gray.dither=on; }

# The built-in tables alone, on a strip whose only flaw is its storage line's pulse. They must be as
# good as a calibration: within one step. The whitest levels are out of reach, so these are grays.
test_tables_allow_for_a_storage_line() {
    local strip=(--preset wvga-gate-storage --set 'video.modeline=33.26 4 840 968 1056 480 490 492 525'
        --set supply.vcom=5V --set meter.advice=off) key case level setting options
    for key in cgs c_own c_next c_vertical line_coupling gate_delay; do
        strip+=(--set "panel.$key=0")
    done
    for case in panel.storage=previous-gate panel.storage=next-gate crystal.relax_time=40ms \
        'crystal.relax_time=1ms crystal.clc_ratio=3' 'crystal.mode=ips supply.v_gate_on=22V' \
        panel.temperature=50 video.blanking_lines=500 'video.source=rgb888 drive.retrace_lines=500' \
        drive.guard=12us \
        'video.source=rgb888 gate.scan_direction=bottom-to-top drive.scan_direction=bottom-to-top'; do
        options=()
        for setting in $case panel.r_on=500kohm; do
            options+=(--set "$setting")
        done
        for level in 96 160 224; do
            TCONSIM_TEST_ENGINE=host expect_run 0 out "${strip[@]}" "${options[@]}" --set video.pattern=flat:$level
            echo -n "$case, level $level: "
            expect_metric out gray_error_max_steps '<= 1'
            expect_metric out findings '| index("references_wrong") | not' >/dev/null
        done
    done
}

run_case "$@"
