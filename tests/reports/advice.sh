#!/usr/bin/env bash
# How findings and advice reach the user.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

STRIP=(--set 'video.modeline=0.3456 48 50 54 60 64 86 88 96')

test_a_finding_is_no_plain_pass() {
    report 0 out gray-shimmers
    expect_output '^Ran with [0-9] finding'
    expect_output 'finding: vcom_off: .* about (9[0-9]|10[0-9]) mV too high, all over the panel'
    expect_output 'cure: .*--set supply.vcom=4.6[5-7]V took the error'
    expect_text 'class="doubtful"' out/report.html
    ! grep Passed stdout out/report.html || fail "it says that it passed"
    report 1 out gray-shimmers expect.max_findings=0
    tconsim init own.ini
    expect_run 1 out own.ini "${STRIP[@]}" --set supply.vcom=5V
    expect_run 0 out own.ini "${STRIP[@]}"
    expect_output '^Passed'
}

test_advice_cures() {
    local name advice
    for name in gate-on-sagged guard-short vrr-jitter negative-picture; do
        report 0 bad $name
        read -ra advice < <(jq -er '.advice[0]' bad/metrics.json)
        report 0 good $name "${advice[@]}"
        expect_no_finding good
        expect_metric good luminance_error_rms "< $(metric bad luminance_error_rms)"
    done
}

# No VGH makes up for lines this slow, and the flips of the lines are few already.
test_advice_that_does_not_help_is_withheld() {
    expect_run 0 out "${STRIP[@]}" --set panel.line_r=20Mohm --set drive.inversion=column
    expect_first_finding out undercharged
    expect_metric out advice '| first == null'
    report 0 out gray-shimmers meter.advice=off
    expect_metric out advice '| all(. == null)'
}

# A contrast of 4 spoils the picture, and no drive is to blame.
test_a_fault_without_a_cause_is_not_silent() {
    expect_run 0 out "${STRIP[@]}" --set crystal.contrast=4
    expect_metric out findings '== ["unexplained"]'
}

test_a_replay_is_diagnosed() {
    local fault=("${STRIP[@]}" --set supply.v_gate_on=9V --set run.frames=4)
    expect_run 0 run "${fault[@]}" --vcd-bus
    expect_status 0 tconsim replay run/trace.vcd "${fault[@]}" --out replayed
    expect_metric replayed findings '== ["vgh_low"]'
    expect_metric replayed frames '== 4'
}

test_every_frame_is_judged() {
    local moving=("${STRIP[@]}" --set video.scroll=5 --set run.frames=10)
    expect_run 0 saved "${moving[@]}" --set meter.save_frames=on --set meter.first_frame=2
    expect_same_file saved/frame-000009.png saved/panel.png
    expect_run 0 out "${moving[@]}" --set expect.frames=saved --set meter.first_frame=2
    cp saved/frame-000004.png saved/frame-000005.png
    expect_run 1 out "${moving[@]}" --set expect.frames=saved --set meter.first_frame=2
    expect_output 'FAILED: frame 5 against saved'
    expect_run 1 out "${STRIP[@]}" --set video.pattern=step:0:255:8 --set run.frames=20 \
        --set expect.max_worst_frame_error_rms=0.05 --set expect.max_luminance_error_rms=0.05
    expect_output 'ok: luminance_error_rms'
    expect_metric out worst_frame '== 8'
}

test_figures_without_ground_are_left_out() {
    local pattern
    for pattern in flat ramp checker noise; do
        expect_run 0 out "${STRIP[@]}" --set video.pattern=$pattern
        jq -e '[.crosstalk_vertical_percent, .crosstalk_horizontal_percent] == [null, null]' out/metrics.json
    done
    expect_run 0 out "${STRIP[@]}" --set video.pattern=step:0:255:4 --set crystal.relax_time=100ms \
        --set run.frames=8
    jq -e '.response_time_ms == null' out/metrics.json
}

test_figures_are_printed_plainly() {
    expect_run 1 out "${STRIP[@]}" --set expect.max_luminance_error_rms=1e-4
    expect_output 'luminance_error_rms is 0\.00[0-9]{3,4}, and should'
    report 1 out no-wake-delay expect.max_violations=0
    ! grep 'as \[expect\] allows' stdout || fail "a forbidden violation is called allowed"
}

run_case "$@"
