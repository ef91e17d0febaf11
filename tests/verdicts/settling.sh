#!/usr/bin/env bash
# No figure is taken before the glass has settled. A far longer run gives the expected values.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

FAST='video.modeline=1.0 8 10 12 20 12 13 14 16'

# The picture is that of the release a63f2a6, from which a healthy one may move by two levels.
test_default_run_is_as_it_was() {
    run 0 out
    expect_metric out frames '== 8'
    expect_output '^Passed\. '
    expect_status 0 tconsim compare out "$TCONSIM_SOURCE/tests/verdicts/default-a63f2a6.png" --tolerance 2
}

test_cold_panel() {
    local cold=("$SEVEN" video.pattern=flat:128 panel.temperature=-20)
    run 0 out "${cold[@]}"
    run 0 long "${cold[@]}" run.frames=120
    expect_findings out
    expect_near out long flicker_db 3
    expect_near out long gray_error_max_steps 0.2
    run 0 short "${cold[@]}" run.frames=8
    expect_findings short unsettled
}

test_fast_panel() {
    run 0 short "$FAST" run.frames=8
    expect_findings short unsettled
    run 0 out "$FAST"
    run 0 long "$FAST" run.frames=2000
    expect_findings out
    expect_near out long luminance_error_rms 0.0005
}

test_short_run_says_what_would_do() {
    local case frames
    for case in 8:panel.temperature=-30 8:gray.dither=on 1:video.pattern=ramp 3:video.scroll=1 \
        10:drive.phase_swap_frames=8 8:video.pattern=step:255:0:6 '12:video.blanking_lines=45 45 45 45 90 90 90 90 45 90' "20:$FAST"; do
        run 0 short "$STRIP" "run.frames=${case%%:*}" "${case#*:}"
        expect_metric short findings '| index("unsettled")'
        frames=$(advised_frames)
        run 0 enough "$STRIP" "run.frames=$frames" "${case#*:}"
        expect_metric enough findings '| index("unsettled") | not'
    done
}

test_an_automatic_run_has_a_cap() {
    run 0 out "$FAST" crystal.relax_time=1s
    expect_metric out frames '== 2048'
    expect_findings out unsettled
    expect_true "$(advised_frames) > 2048"
}

test_vcom_under_dither() {
    run 0 out "$STRIP" video.pattern=flat:128 supply.vcom=4.48V gray.dither=on
    expect_findings out vcom_off
}

test_large_error_under_dither() {
    run 0 out "$STRIP" video.pattern=rows gray.dither=on crystal.contrast=2
    expect_findings out unexplained
}

# The whole area's -75 dB is what the release a63f2a6 gave after 24 frames.
test_dither_on_the_default_panel() {
    run 0 out gray.dither=on
    run 0 long gray.dither=on run.frames=80
    expect_findings out
    expect_near out long flicker_db 1
    expect_metric out flicker_area_db '+ 75 | fabs < 1'
}

test_phase_swap() {
    local frames
    run 0 long drive.phase_swap_frames=8 run.frames=64
    for frames in 16 auto; do
        run 0 out drive.phase_swap_frames=8 run.frames=$frames
        expect_findings out
        expect_near out long flicker_db 3
    done
}

# The scenario does not know that this image dithers, so its averages never cover a whole cycle.
test_a_cycle_that_the_scenario_does_not_know() {
    local panel=("$STRIP" video.pattern=flat:130 gray.bits=6)
    expect_status 0 tconsim export "${panel[@]/#/--set=}" --set gray.dither=on --out image.bin
    run 0 out "${panel[@]}" drive.config_image=image.bin
    expect_metric out findings '| index("unsettled")'
    expect_output 'meter.measure_frames'
    expect_metric out frames '< 100'
    run 0 told "${panel[@]}" drive.config_image=image.bin meter.measure_frames=8
    expect_findings told
}

test_saved_frames_of_a_shorter_run() {
    run 0 saved "$STRIP" gray.dither=on run.frames=8 meter.save_frames=on
    run 0 out "$STRIP" gray.dither=on expect.frames=saved expect.picture=saved/panel.png
    expect_metric out frames '> 8'
    expect_output 'frames 4 to 7 match'
    rm saved/frame-000007.png
    run 1 out "$STRIP" gray.dither=on expect.frames=saved
    run 0 cold "$STRIP" panel.temperature=0 run.frames=8 meter.save_frames=on
    run 0 out "$STRIP" panel.temperature=0 expect.frames=cold
    expect_output 'frames 7 to 7 match'
}

test_an_automatic_run_has_what_is_asked_of_it() {
    run 0 out "$STRIP" --vcd-frames 15
    expect_metric out frames '== 16'
    expect_text '^#' out/trace.vcd
    run 0 out "$FAST" meter.measure_frames=1023
    expect_findings out
}

test_engines_that_differ_say_why() {
    local tiny=(--preset phone-ips 'video.modeline=1.58730 4 10 12 20 12 13 14 16' video.pattern=columns
        'gray.references=4.5V 1V' gate.part=hr-tft-gate)
    run 0 short "${tiny[@]}" run.frames=12
    expect_output 'frame_crc may differ between the engines'
    run 0 out "${tiny[@]}"
    run 0 host "${tiny[@]}" --engine host
    expect_near out host frame_crc 0
}

run_case "$@"
