#!/usr/bin/env bash
# A panel from its data sheet's values.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

SEVEN_INCH=$TCONSIM_SOURCE/examples/data-sheet/seven-inch.ini
IDEAL=$TCONSIM_SOURCE/tests/support/ideal-panel.ini
# A strip of that glass: the same line, and a frame of 2 ms.
STRIP=("$SEVEN_INCH" --set 'video.modeline=1 16 18 20 32 60 61 62 64' --set video.pattern=flat:128
    --set run.frames=60)

# setting OUT KEY
setting() {
    sed -n "s/^$2 = \([^ ]*\).*/\1/p" "$1/settings.ini"
}

test_seven_inch_panel() {
    expect_status 0 tconsim run --engine host --out out "$SEVEN_INCH"
    expect_metric out luminance_error_rms '< 0.02'
    expect_output 'derived: .*panel.cgs'
    expect_output 'guessed: .*panel.clc'
    expect_metric out findings '== []'
    expect_no_text 'note:|unsettled' stdout
    expect_status 0 tconsim derive "$SEVEN_INCH"
    expect_output 'supply.v_mid +5.1V'
    expect_output 'panel.r_on_gate +16V'
    expect_output 'panel.clc +75fF' # 0.7 x (0.1906 mm)^2 / 3 x 4 x 8.854 pF/m / 4 um
}

# 12.5 mV is one step of a real driver's VCOM trim.
test_mid_gray_has_no_dc_at_the_best_vcom() {
    local change
    for change in panel.best_vcom=3.8V panel.best_vcom=4.7V panel.model=linear gray.correction=off \
        panel.gate_delay=600ns; do
        expect_run 0 out "${STRIP[@]}" --set drive.guard=4us --set "$change" \
            --set "panel.best_vcom=$([[ $change == *4.7V ]] && echo 4.7V || echo 3.8V)"
        expect_metric out dc_mean_mv '| fabs < 12.5'
    done
    expect_run 2 out "$SEVEN_INCH" --set panel.best_vcom=5.5V
    expect_output 'best VCOM lies up to .* below'
}

# The kickback is 1.3 V for 23 V of gate swing, so 3 V more add about 170 mV.
test_a_later_change_meets_the_same_glass() {
    expect_run 0 same "${STRIP[@]}"
    expect_run 0 higher "${STRIP[@]}" --set supply.vgl=-10V
    expect_metric higher dc_mean_mv "- $(metric same dc_mean_mv) + 170 | fabs < 20"
    expect_run 0 lower "${STRIP[@]}" --set supply.vgh=12V
    [[ $(setting lower r_on_gate) == 16V && $(setting lower cgs) == "$(setting same cgs)" ]] ||
        fail "the glass changed with the drive"
    expect_run 0 again lower/settings.ini
    expect_same_file lower/panel.png again/panel.png
    expect_run 0 out "${STRIP[@]}" --set panel.cgs=20fF
    expect_output 'panel.best_vcom does not set panel.cgs'
}

test_second_names() {
    expect_run 0 out "$IDEAL" --set supply.vgh=15V --set supply.VGL=-11.5V
    [[ $(setting out v_gate_on) == 15V && $(setting out v_gate_off) == -11.5V ]] || fail "not set"
    printf '[supply]\nvgh = 15V\nv_gate_on = 16V\n' >twice.ini
    expect_run 2 out twice.ini
    expect_output 'only one of this and supply.vgh'
}

# expect_curve FILE [THE_SAME_IN_ANOTHER_FORM]: the input is black, so the error is the light
expect_curve() {
    local white volts light count=0
    white=$(awk -F, 'NR > 1 && $2 > most { most = $2 } END { print most }' "$1")
    while IFS=, read -r volts light; do
        expect_status 0 tconsim run --engine host --out out "$IDEAL" --set crystal.mode=auto \
            --set "crystal.curve=${2:-$1}" --set "gray.references=$volts $volts" \
            --set video.pattern=flat:0 --set supply.v_mid=8V --set supply.vcom=8V --set meter.advice=off
        expect_metric out luminance_error_rms "- $light / $white | fabs < 0.01" >/dev/null
        count=$((count + 1))
    done < <(tail -n +2 "$1")
    expect_true "$count > 5"
}

test_the_light_follows_an_outside_curve() {
    need_shared parts/tn-curve.csv
    expect_curve "$TCONSIM_SHARED/parts/tn-curve.csv"
}

test_curves_as_people_save_them() {
    printf '%s\n' V,nits 0,0.4 0.5,0.4 0.9,20 2,60 2.2,300 4,380 6,400 >rising.csv
    expect_curve rising.csv
    printf '%s\r\n' 'Cell 7' 'Luminance;Voltage (mV)' '400;6000' '380;4000' '300;2200' '60;2000' \
        '20;900' '0,4;500' '0,4;0' >swapped.csv
    expect_curve rising.csv swapped.csv
}

test_bad_curves_are_refused_or_named() {
    printf '%s\n' 0,1 2,0.5 3,0.1 4,0.2 5,0.01 >bounce.csv
    expect_run 0 out "$IDEAL" --set crystal.curve=bounce.csv
    expect_output 'missed by 10.0 % of white at 4V'
    expect_run 2 out "$IDEAL" --set crystal.curve=bounce.csv --set crystal.mode=va
    expect_output 'gets darker with voltage'
    printf '%s\n' 0,1 2,0.9 3,0.8 >flat.csv
    expect_run 2 out "$IDEAL" --set crystal.curve=flat.csv
    expect_output 'by half of white'
    printf '%s\n' 1,0,1 2,2,0.5 3,4,0 >wide.csv
    expect_run 2 out "$IDEAL" --set crystal.curve=wide.csv
    expect_output 'has 3 columns'
}

# The ranges are those of OpenLCDFDM's cell and the ILI9341's levels.
test_typical_tn_lies_between_the_outside_curves() {
    local point low high light
    for point in '1.52 1.55 0.9' '1.96 2.03 0.5' '2.55 2.69 0.1' '3.28 3.46 0.01'; do
        read -r low high light <<<"$point"
        expect_run 0 low "$IDEAL" --set crystal.curve=typical-tn --set video.pattern=flat:0 --set "gray.references=$low $low"
        expect_run 0 high "$IDEAL" --set crystal.curve=typical-tn --set video.pattern=flat:0 --set "gray.references=$high $high"
        expect_metric low luminance_error_rms "> $light"
        expect_metric high luminance_error_rms "< $light"
    done
}

run_case "$@"
