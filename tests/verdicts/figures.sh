#!/usr/bin/env bash
# A figure that bears an instrument's name is the one that the instrument would give.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

test_response_time_of_a_data_sheet() {
    run 0 fall "$SEVEN" video.pattern=step:255:0:6
    run 0 rise "$SEVEN" video.pattern=step:0:255:6
    expect_true "($(metric fall response_time_ms) + $(metric rise response_time_ms)) / 25 - 1 | fabs < 0.1"
    expect_findings fall
    expect_findings rise
}

# With no voltage the tilt decays as exp(-t / relax_time), and this curve's light is a known
# function of it. So the whole trace has a closed form, whichever way the scan runs and wherever the
# meter looks.
test_light_of_a_relaxing_crystal() {
    local way relax_ms
    for way in 3:top-to-bottom:auto 8:bottom-to-top:auto '3:top-to-bottom:0 0 48 480'; do
        IFS=: read -ra way <<<"$way"
        relax_ms=${way[0]}
        run 0 out "$STRIP" video.pattern=step:255:0:8 crystal.mode=ips crystal.clc_ratio=1 \
            crystal.contrast=1e6 "crystal.relax_time=${relax_ms}ms" 'gray.references=0V 4.6V' \
            gray.correction=off panel.cgs=0F supply.vcom=5V "gate.scan_direction=${way[1]}" \
            "meter.window=${way[2]}"
        awk -F, -v relax="$relax_ms" '
            function light(turn) { return turn * turn * (3 - 2 * turn) }
            NR > 1 && $3 == 0 { start = start ? start : $1; seen++
                if (($2 - light(exp((start - $1) / relax)))^2 > 0.02^2) { print; exit 1 } }
            END { if (seen < 256) exit 1 }' out/light.csv || fail "the light is not the closed form's"
        # The light is at 90 % where the turn is 0.8042, and at 10 % where it is 0.1958.
        expect_metric out response_time_ms "/ ($relax_ms * (0.8042 / 0.1958 | log)) - 1 | fabs < 0.03"
    done
}

# chessboard R G B: one-pixel squares of that colour and black
chessboard() {
    awk -v colour="$*" 'BEGIN { print "P3 480 272 255"
        for (y = 0; y < 272; y++) for (x = 0; x < 480; x++) print (x + y) % 2 ? "0 0 0" : colour }'
}

# Red and green have opposite polarities, so yellow flickers by the difference of their weights.
test_luminance_weighs_the_colours() {
    local order
    chessboard 0 128 0 >green.ppm
    chessboard 128 128 0 >yellow.ppm
    for order in rgb bgr; do
        local panel=(--preset wqvga-tn supply.vcom=4.5V "panel.color_order=$order" "drive.color_order=$order")
        run 0 green "${panel[@]}" video.image=green.ppm
        run 0 yellow "${panel[@]}" video.image=yellow.ppm
        expect_metric yellow flicker_db "- $(metric green flicker_db) -
            20 * ((0.7152 - 0.2126) / (0.7152 + 0.2126) | log10) | fabs < 0.3"
    done
}

# jeita_db OUT HZ WEIGHT: from the last two frames of light.csv
jeita_db() {
    tail -n 128 "$1/light.csv" | awk -F, -v hertz="$2" -v weight="$3" '
        { turn = 6.283185307 * hertz * $1 / 1000; re += $2 * cos(turn); im += $2 * sin(turn); dc += $2 }
        END { print 20 * log(sqrt(2) * weight * sqrt(re * re + im * im) / dc) / log(10) }'
}

test_jeita_weights() {
    local case
    for case in 30:0.708 45:0.376 55:0.1305; do
        run 0 out "video.modeline=$(modeline 48 128 $((2 * ${case%:*})))" video.pattern=dots:128 supply.vcom=4.45V
        expect_metric out flicker_db "- ($(jeita_db out "${case%:*}" "${case#*:}")) | fabs < 0.2"
    done
    run 0 out "video.modeline=$(modeline 48 128 144)" video.pattern=dots:128 supply.vcom=4.45V
    expect_metric out flicker_db '== -120'
    expect_metric out flicker_ripple_percent '> 5'
}

test_contrast_is_within_the_ripple() {
    run 0 out video.pattern=dots:128 supply.vcom=4.25V
    expect_metric out flicker_contrast_percent "<= $(metric out flicker_ripple_percent) and . > 50"
}

# The panel is shaded from side to side, and a window that cannot be seen casts no shadow. Frame
# inversion casts one, which is read here from the two points' own luminance.
test_crosstalk_is_not_shading() {
    run 0 out video.pattern=window:128:129
    expect_metric out shadow_percent '> 0.01'
    expect_metric out crosstalk_vertical_percent '< 0.001'
    expect_metric out crosstalk_horizontal_percent '< 0.001'
    local top pattern levels shares=()
    for top in 54 374; do
        levels=()
        for pattern in flat:128 window:128:0; do
            run 0 out "$STRIP" drive.inversion=frame "video.pattern=$pattern" "meter.window=22 $top 4 52"
            levels+=("$(tail -n 2 out/frames.csv | awk -F, '{ sum += $3 } END { printf "%.8f", sum }')")
        done
        shares+=("(${levels[1]} / ${levels[0]} - 1 | fabs)")
    done
    expect_metric out crosstalk_vertical_percent "/ (100 * ([${shares[0]}, ${shares[1]}] | max)) - 1 | fabs < 0.01"
}

# The solver's limits let this circuit through. Its pixels are written 60 V below VCOM, and then fall
# with their gate by 120 V, which is past the 150 V that any glass could hold.
test_voltages_that_cannot_be() {
    local wild=(--preset xga-ltps 'video.modeline=1.0 8 10 12 20 12 13 14 16' video.pattern=noise
        panel.model=linear panel.demux=1 panel.cgs=100pF panel.r_on=1kohm panel.line_r=1kohm
        supply.v_gate_on=60V supply.v_gate_off=-60V supply.v_mid=-30V supply.vcom=30V
        expect.max_dc_max_mv=50)
    run 3 out "${wild[@]}"
    expect_output 'the solver cannot follow'
    [[ ! -e out ]] || fail "there are results"
    run 1 out "${wild[@]}" drive.blanking=unmasked 'video.blanking_lines=4.5 4' expect.max_violations=1e9
    expect_output 'FAILED: the solver cannot follow'
    expect_output 'FAILED: dc_max_mv is null'
}

test_dimming_is_no_error() {
    need_program convert
    run 0 full "$STRIP" video.pattern=flat:128
    run 0 dim "$STRIP" video.pattern=flat:128 drive.brightness=40%
    expect_findings dim
    expect_near dim full luminance_error_rms 1e-5
    expect_near dim full gray_error_max_steps 0.01
    tail -n 1 dim/frames.csv | awk -F, '{ exit ($4 / (0.4 * (128 / 255)^2.2) - 1)^2 > 1e-3^2 || ($3 / $4 - 1)^2 > 0.03^2 }' ||
        fail "the chart's expected light is not dimmed"
    # The map is black where there is no error, and its far too dark would be a full blue.
    expect_true "$(convert dim/error.png -crop 48x480+0+0 -format '%[fx:mean.b]' info:) < 0.5"
}

run_case "$@"
