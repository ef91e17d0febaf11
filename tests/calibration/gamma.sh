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

run_case "$@"
