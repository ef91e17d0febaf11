#!/usr/bin/env bash
# Faults that people reported on real panels: each shows its symptom, is named, and is cured.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# advice.sh and seeded.sh try the cures. Here the second run of each pair is the cure.
REPORT_OPTIONS=(--set meter.advice=off)

# The first three scenarios are strips. These timings are the whole of their preset.
WVGA='video.modeline=33.26 800 840 968 1056 480 490 492 525'

test_gate_off_missing() {
    local size
    for size in run.frames=16 "$WVGA"; do
        report 0 bad gate-off-missing "$size"
        report 0 good gate-off-missing "$size" supply.v_gate_off=-5V
        expect_metric bad crosstalk_vertical_percent "> 10 * $(metric good crosstalk_vertical_percent)"
        expect_first_finding bad vgl_high
        expect_no_finding good
    done
}

test_gate_on_sagged() {
    local size vcom
    for size in run.frames=16 "$WVGA"; do
        report 0 bad gate-on-sagged "$size"
        report 0 good gate-on-sagged "$size" supply.v_gate_on=17V
        expect_metric bad findings '== ["vgh_low"]'
        expect_no_finding good
    done
    report 0 good gate-on-sagged supply.v_gate_on=17V
    for vcom in 3.6 4 4.4 4.8 5.2; do
        report 0 moved gate-on-sagged supply.vcom=$vcom
        expect_metric moved luminance_error_rms "> 10 * $(metric good luminance_error_rms)"
        expect_first_finding moved vgh_low
    done
}

test_guard_short() {
    local size
    for size in run.frames=16 "$WVGA"; do
        report 0 bad guard-short "$size"
        report 0 good guard-short "$size" drive.guard=6us
        expect_metric bad uniformity_percent '< 70'
        expect_metric bad worst_column "> 2 * $(metric bad width)"
        expect_metric good uniformity_percent '> 95'
        expect_first_finding bad guard_short
        expect_no_finding good
    done
}

# The ladder of wvga-tn, less a swing of 2.5 V, as resistors would fix it.
test_swing_washed_out() {
    local size fixed=('gray.gamma_voltages=4.55 3.77 3.25 2.86 2.53 2.25 1.97 1.67 1.1 3.9 3.33 3.03 2.75 2.47 2.14 1.75 1.23 0.45')
    for size in run.frames=16 "$WVGA"; do
        report 0 bad swing-washed-out "$size" "${fixed[@]}" gray.correction=off
        report 0 good swing-washed-out "$size" "${fixed[@]}" supply.common_swing=2.5V supply.vcom=2.05V
        expect_true "$(tail -1 bad/frames.csv | cut -d, -f3) > 2 * $(tail -1 good/frames.csv | cut -d, -f3)"
        expect_metric bad findings '| first | IN("references_wrong", "vcom_off")'
        expect_no_finding good
    done
}

test_no_wake_delay() {
    local size
    for size in run.frames=16 'video.modeline=148.5 1920 2008 2052 2200 1080 1084 1089 1125'; do
        report 1 bad no-wake-delay "$size" run.frames=2
        expect_metric bad first_violation '== "levels_unsettled"'
        report 0 good no-wake-delay "$size" run.frames=2 power.rail_delay=1ms power.data_delay=1ms
    done
}

test_checker_turns_green() {
    local size
    for size in run.frames=16 'video.modeline=62.6 720 750 760 790 1280 1296 1300 1320'; do
        report 0 bad checker-turns-green run.preset=phone-ips "$size"
        report 0 rows checker-turns-green run.preset=phone-ips "$size" video.pattern=rows:160:0
        expect_metric bad tint_green_percent '> 10'
        expect_metric rows tint_percent '< 1'
        expect_first_finding bad common_sag
        expect_no_finding rows
    done
}

test_vrr_range() {
    local vrr=(vrr-range run.preset=fhd-vrr)
    report 0 bad "${vrr[@]}"
    report 0 steady "${vrr[@]}" video.blanking_lines=33
    report 0 milder "${vrr[@]}" 'video.blanking_lines=33 33 33 33 33 33 33 33 499 499 499 499 499 499 499 499'
    expect_metric bad flicker_contrast_percent '>= 2'
    expect_metric steady flicker_contrast_percent '< 0.2'
    expect_metric milder flicker_contrast_percent "< $(metric bad flicker_contrast_percent)"
    expect_first_finding bad leakage
    expect_no_finding steady
}

# On the host engine, since the firmware needs 5000 MIPS for this.
test_vrr_range_at_full_size() {
    local whole=(--engine host --preset fhd-vrr --set video.pattern=flat:64 --set run.frames=24
        "${REPORT_OPTIONS[@]}")
    expect_status 0 tconsim run "${whole[@]}" --out bad --set 'video.blanking_lines=54 54 54 54 2322 2322 2322 2322'
    expect_status 0 tconsim run "${whole[@]}" --out steady
    expect_metric bad flicker_contrast_percent '>= 2'
    expect_metric steady flicker_contrast_percent '< 0.2'
    expect_first_finding bad leakage
    expect_no_finding steady
}

test_vrr_jitter() {
    report 0 bad vrr-jitter
    report 0 good vrr-jitter video.blanking_lines=499
    expect_first_finding bad retrace_dc
    expect_no_finding good
}

test_alternate_text() {
    report 0 bad alternate-text
    report 0 good alternate-text "video.image=$REPORTS/pictures/thirds"
    expect_metric good dc_max_mv "< $(metric bad dc_max_mv) / 10"
    expect_first_finding bad content_dc
    expect_no_finding good
}

test_black_frames_odd() {
    local frames
    for frames in 1802 60 61 62 63 64 65; do
        report 0 safe black-frames-odd run.frames=$frames
        report 0 harmful black-frames-odd run.frames=$frames "video.image=$REPORTS/pictures/one-in-four"
        expect_metric harmful dc_max_mv "> 10 * $(metric safe dc_max_mv)"
        expect_first_finding harmful content_dc
        expect_no_finding safe
    done
    report 0 short black-frames-odd run.frames=5
    expect_output 'repeat every 6 frames, and the averages cover 2'
}

test_stripes_and_burn_in() {
    report 0 bad stripes-and-burn-in
    report 0 good stripes-and-burn-in supply.vcom=4.55V
    expect_metric bad frame_stripes_percent "> 10 * $(metric good frame_stripes_percent)"
    expect_metric bad ghost_percent "> 5 * $(metric good ghost_percent)"
    expect_first_finding bad vcom_off
    expect_no_finding good
}

test_gray_shimmers() {
    report 0 bad gray-shimmers
    report 0 good gray-shimmers supply.vcom=4.66V
    expect_metric bad flicker_contrast_percent '> 10'
    expect_first_finding bad vcom_off
    expect_no_finding good
}

test_negative_picture() {
    report 0 bad negative-picture
    report 0 good negative-picture gray.correction=on
    expect_first_finding bad picture_negative
    expect_no_finding good
}

run_case "$@"
