#!/usr/bin/env bash
# Temperature, the drivers' limits and the gate rails, one at a time, against closed forms.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

FULL=("$TCONSIM_SOURCE/tests/support/ideal-panel.ini" --pixels --set panel.model=full
    --set crystal.clc_ratio=1 --set crystal.retention=0)

# 0.35 eV makes a process 4.18 times as fast at 60 degrees as at 25.
test_heat_speeds_up_leakage() {
    local leaky=("${FULL[@]}" --set drive.inversion=column)
    expect_run 0 hot "${leaky[@]}" --set panel.r_off=41.84Gohm --set panel.temperature=60C
    expect_volts hot 0.002 '((f + c) % 2 ? -1 : 1) * (2.25 - 4.5 * (r * 20)^2 / 2 / 6000 / 300.3 * (1 - r * 20 / 18000))'
    expect_run 2 out "${leaky[@]}" --set panel.temperature=300
    expect_output 'panel.temperature'
}

test_cold_slows_the_crystal() {
    local step=("${FULL[@]}" --set crystal.mode=ips --set 'gray.references=0V 4.618V' --set run.frames=auto
        --set 'video.modeline=1.0 8 10 12 20 12 13 14 833' --set crystal.relax_time=3ms
        --set 'video.pattern=step:255,0,8')
    expect_run 0 room "${step[@]}"
    expect_run 0 cold "${step[@]}" --set panel.temperature=0
    expect_metric cold response_time_ms "/ $(metric room response_time_ms) / 3.479 - 1 | fabs < 0.02"
}

test_outputs_stay_inside_avdd() {
    expect_run 0 out "${FULL[@]}" --set supply.avdd=6.5V
    expect_volts out 0.001 '(f + r + c) % 2 ? -2.25 : 1.5'
    expect_metric out findings '| any(. == "driver_limits")'
}

# At 0.1 V/us, an output that swings about the middle covers 2 V in each line of 20 us.
test_outputs_slew() {
    expect_run 0 out "${FULL[@]}" --set source.slew_rate=0.1 --set panel.line_r=100 --set panel.r_on=10kohm \
        --set run.frames=8
    expect_numbers out
    awk -F, '$1 == 7 && $3 == 0 && ($2 == 6 || $2 == 7) { volts[$2] = $4 }
        END { step = volts[6] - volts[7]; exit (step^2 - 1.94^2)^2 > 0.04^2 }' out/pixels.csv ||
        fail "neighbouring rows do not lie 1.94 V apart"
}

test_each_output_has_its_own_deviation() {
    local seed
    for seed in 1 2; do
        expect_run 0 $seed "${FULL[@]}" --set source.deviation=20mV --set source.deviation_seed=$seed
        expect_metric $seed dc_max_mv '> 15 and . <= 20.1'
        expect_metric $seed dc_spread_mv '> 25'
    done
    ! cmp -s 1/pixels.csv 2/pixels.csv || fail "the seed changes nothing"
}

# VCOM is 2 V higher for half of a hold. Rails that stand pull back by cgs over the whole pixel.
test_gate_rails_stand_still() {
    local swing=("${FULL[@]}" --set drive.inversion=row --set supply.common_swing=1V --set panel.cgs=20fF
        --set drive.blanking=guarded --set 'video.modeline=1.0 8 10 12 20 200 201 202 204')
    expect_run 0 ride "${swing[@]}"
    expect_run 0 still "${swing[@]}" --set supply.gate_rails=still
    expect_numbers ride still
    paste -d, ride/pixels.csv still/pixels.csv | awk -F, 'NR > 1 && $1 >= 2 { seen++
        if (($9 - $4 + ($4 > 0 ? 1 : -1) * 20 / 620)^2 > 0.002^2) exit 1 } END { if (!seen) exit 1 }' ||
        fail "the amplitude does not fall by 32 mV"
}

test_dead_gates_show_no_picture() {
    local strip=(--set 'video.modeline=1.6 64 68 72 80 300 304 308 333' --set expect.max_violations=1
        --set meter.advice=off)
    expect_run 0 never-on "${strip[@]}" --set supply.v_gate_on=0V
    expect_metric never-on luminance_error_rms '> 0.5'
    expect_run 0 never-off "${strip[@]}" --set supply.v_gate_off=16V --set supply.vcom=5V
    expect_metric never-off luminance_error_rms '> 0.25'
}

test_a_linear_panel_names_what_it_ignores() {
    expect_run 0 out "${FULL[0]}" --set panel.temperature=60
    expect_output 'panel.temperature has no effect with panel.model = linear'
}

# A file with a transistor of its own does not inherit the preset's swing or rated VGH.
test_own_transistor() {
    expect_run 0 own "$TCONSIM_SOURCE/tests/glass/gate-on-low.ini"
    expect_text '^tft_swing = 0V' own/settings.ini
    expect_run 0 preset "${FULL[@]}"
    expect_text '^tft_swing = 0.8V' preset/settings.ini
}

run_case "$@"
