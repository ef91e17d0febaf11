#!/usr/bin/env bash
# Gamma voltages that resistors fix, and the taps at which they enter the ladder.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

IDEAL=("$TCONSIM_SOURCE/tests/support/ideal-panel.ini" --pixels)
TEN=(--set 'gray.gamma_voltages=9.6 8.4 7.6 7 6.2 4.2 3.3 2.7 1.9 0.5')

# Code 40 lies a quarter of the way from the tap at 32 to that at 64. VCOM is at 5 V.
test_codes_lie_between_uneven_taps() {
    expect_run 0 out "${IDEAL[@]}" "${TEN[@]}" --set 'source.taps=0 32 64 200 255' --set video.pattern=flat:40
    expect_volts out 0.001 '(f + r + c) % 2 ? 1.9 + 0.8 / 4 - 5 : 8.4 - 0.8 / 4 - 5'
    expect_text '^v_mid = 5.2V ; derived' out/*.ini
    expect_run 0 again out/*.ini --pixels
    expect_same_file out/pixels.csv again/pixels.csv
    expect_run 0 falling "${IDEAL[@]}" "${TEN[@]}" --set 'source.taps=255 223 191 55 0' --set video.pattern=flat:215
    expect_volts falling 0.001 '(f + r + c) % 2 ? 1.9 + 0.8 / 4 - 5 : 8.4 - 0.8 / 4 - 5'
}

# The firmware takes the swing off its references, so only fixed ones lose what the swing lacks.
test_a_short_swing_is_not_made_up_for() {
    local swing=("${IDEAL[@]}" --set drive.inversion=row --set supply.vcom=2.5V --set supply.v_mid=2.5V
        --set supply.common_swing=2V --set video.pattern=flat:0 --set 'gray.references=4.5V 1V')
    expect_run 0 staged "${swing[@]}"
    expect_volts staged 0.001 '(f + r) % 2 ? -4.5 : 4.5'
    expect_run 0 mirrored "${swing[@]}" --set 'gray.gamma_voltages=4.5V 0.5V'
    expect_volts mirrored 0.001 '(f + r) % 2 ? -4 : 4'
    expect_run 0 overlapping "${swing[@]}" --set 'gray.gamma_voltages=4.5V 1V 4V 0.5V'
    expect_volts overlapping 0.001 '(f + r) % 2 ? -4 : 4'
}

test_impossible_values_are_refused() {
    expect_run 2 out "${TEN[@]}" --set supply.avdd=9.5V
    expect_output 'V1, 9.6V, lies above AVDD, 9.5V'
    expect_run 2 out --set 'gray.gamma_voltages=9 7 7.5 6 4 3 2 1'
    expect_output 'V3, 7.5V, is out of order'
    expect_run 2 out --set 'gray.gamma_voltages=4.5V 1V 4V 0.5V'
    expect_output 'V3, 4V, is out of order'
    expect_run 2 out "${TEN[@]}" --set 'source.taps=0 64 128 255'
    expect_output 'there are 10 gamma voltages, and the 4 of source.taps need 8'
    expect_run 2 out "${TEN[@]}" --set 'source.taps=0 16 32 48 63'
    expect_output 'must reach from 0 to 255'
    expect_run 2 out "${TEN[@]}" --set 'source.taps=0 64 32 128 255'
    expect_output '32 after 64 is out of order'
    expect_run 2 out "${TEN[@]}" --set gray.interpolation=oscillating
    expect_output 'resistor ladder'
}

run_case "$@"
