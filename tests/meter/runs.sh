#!/usr/bin/env bash
# The meter on a running panel, against closed forms.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

PANEL=$TCONSIM_SOURCE/tests/support/ideal-panel.ini

test_dc_is_the_error_of_the_common_voltage() {
    expect_run 0 out "$PANEL" --set supply.vcom=5.123V
    expect_metric out dc_mean_mv '+ 123 | fabs < 0.1'
    expect_metric out dc_max_mv '- 123 | fabs < 0.1'
}

# Frames of 16 and of 48 lines, at +2.25 V and -2.25 V, less the line in which each is written.
test_dc_weighs_each_hold_by_its_length() {
    expect_run 0 out "$PANEL" --set 'video.blanking_lines=4 36'
    expect_metric out dc_max_mv '- 2250 * 32 / 62.03 | fabs < 0.5'
}

# In each frame of 320 us, 24 lines rise 5.5 times by 4.5 V, from 10 V. 14 gates rise by 22 V.
test_switching_power() {
    expect_run 0 out "$PANEL" --set drive.inversion=row --set panel.clc=1fF --set panel.cst=0fF \
        --set panel.gate_line_c=100pF
    expect_metric out source_power_mw '/ (1e3 * 24 * 5.5 * 30e-12 * 4.5 * 10 / 320e-6) - 1 | fabs < 0.002'
    expect_metric out gate_power_mw '/ (1e3 * 14 * 100e-12 * 22 * 22 / 320e-6) - 1 | fabs < 1e-6'
}

# A TN panel at no voltage is white, so its error against any gray is 1 - (level / 255)^2.2.
test_luminance_error() {
    expect_run 0 out "$PANEL" --set crystal.mode=tn --set 'gray.references=0V 0V' --set video.pattern=rows:100,255
    expect_metric out luminance_error_max '- (1 - pow(100 / 255; 2.2)) | fabs < 1e-5'
    expect_metric out luminance_error_rms '- (1 - pow(100 / 255; 2.2)) / (2 | sqrt) | fabs < 1e-5'
    expect_run 0 out "$PANEL" --set crystal.mode=tn --set 'gray.references=0V 0V' --set gray.gamma=srgb
    expect_metric out luminance_error_max '- (1 - 0.2158605) | fabs < 1e-5'
}

# The picture's rounding goes through an approximate power function, and must still be exact.
test_picture_shows_every_level() {
    need_program compare
    local gamma
    for gamma in 2.2 srgb; do
        expect_run 0 out "$PANEL" --set 'video.modeline=15 256 260 280 300 2 3 4 6' --set video.pattern=ramp \
            --set crystal.mode=ips --set crystal.contrast=1e6 --set gray.gamma=$gamma --set gray.correction=on \
            --set "gray.references=$(seq -s ' ' -f %.3fV 1.2 0.01328125 4.601)"
        expect_metric out gray_error_max_steps '< 1.6'
        compare -metric AE -fuzz 0.9% out/input.png out/panel.png null: || fail "$gamma: the picture differs"
    done
}

# Lines tied to one level through a long retrace drain the other polarity. The frames are all alike,
# so only samples within a frame can see it.
test_decay_within_a_frame() {
    local slow=("$PANEL" --set panel.model=full --set crystal.relax_time=1ms --set drive.inversion=dot
        --set video.blanking_lines=4988 --set 'video.modeline=1.0 8 10 12 20 12 13 14 5000' --set run.frames=8)
    expect_run 0 tight "${slow[@]}"
    expect_metric tight flicker_ripple_percent '< 0.5'
    expect_run 0 leaky "${slow[@]}" --set panel.r_off=2Tohm
    expect_metric leaky flicker_contrast_percent '> 5'
    expect_metric leaky flicker_db '> -35'
    awk -F, 'NR > 6 { if (last && ($3 / last - 1)^2 > 1e-3^2) exit 1; last = $3 }
        END { if (NR < 8) exit 1 }' leaky/frames.csv || fail "the frames differ, so this proves nothing"
}

test_averages_cover_a_whole_cycle() {
    local case
    for case in 2:drive.precharge=off 8:gray.dither=on 12:drive.phase_swap_frames=6 \
        '6:video.blanking_lines=4 5 6' 4:video.scroll=2; do
        expect_run 0 out "$PANEL" --set run.frames=13 --set "${case#*:}"
        expect_metric out measured_frames "== ${case%%:*}"
    done
}

# A square wave of 0.25 V and 296 ns leaves a ripple of 0.25 V tanh(296 / 4 / 150) on each line.
test_oscillating_gray_costs_power() {
    local model gray=("$TCONSIM_SOURCE/tests/support/ideal-panel.ini" --set gray.bits=6
        --set video.pattern=flat:144 --set drive.inversion=column --set meter.advice=off)
    for model in linear full; do
        expect_run 0 ladder "${gray[@]}" --set panel.model=$model
        expect_run 0 out "${gray[@]}" --set panel.model=$model --set gray.interpolation=oscillating \
            --set gray.oscillator_period=296ns
        expect_metric out source_power_mw "- $(metric ladder source_power_mw) |
            . / (1e3 * 10 * 24 * 30e-12 * 0.25 * (296 / 600 | tanh) / 296e-9) - 1 | fabs < 0.05"
    done
}

run_case "$@"
