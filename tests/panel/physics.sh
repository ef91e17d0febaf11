#!/usr/bin/env bash
# The full model's effects, one at a time, against closed forms.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

FULL=("$TCONSIM_SOURCE/tests/support/ideal-panel.ini" --set panel.model=full --set crystal.clc_ratio=1
    --set crystal.retention=0)

# With no field the tilt decays by itself; at 4.6 V on IPS it rises 1 + (3.4 / 2)^2 times as fast.
# At 60 Hz, the rise takes a fifth of a frame.
test_crystal_rises_faster_than_it_relaxes() {
    local step=("${FULL[@]}" --set crystal.mode=ips --set 'gray.references=0V 4.618V' --set run.frames=auto
        --set 'video.modeline=1.0 8 10 12 20 12 13 14 833' --set crystal.relax_time=10ms)
    # The light's 10 and 90 % lie at 0.196 and 0.804 of the way, within the colours' spread.
    expect_run 0 off "${step[@]}" --set video.pattern=step:255,0,8
    expect_metric off response_time_ms '/ (10 * (0.804 / 0.196 | log)) - 1 | fabs < 0.03'
    expect_run 0 on "${step[@]}" --set video.pattern=step:0,255,8
    expect_metric on response_time_ms "* 3.89 / $(metric off response_time_ms) - 1 | fabs < 0.03"
}

# Feedthrough is 22 V x 20 fF over the pixel. On TN at 2.25 V the tilt is a half: Clc is 1.5 times.
test_capacitance_follows_the_voltage() {
    expect_run 0 out "${FULL[@]}" --set crystal.mode=tn --set crystal.clc_ratio=2 --set panel.cgs=20fF \
        --set supply.vcom=4.429V --set crystal.relax_time=2ms --set run.frames=60
    expect_metric out dc_mean_mv '- (571 - 22000 * 20 / 770) | fabs < 2'
}

test_leakage_decays_towards_the_line() {
    # Column inversion leaves a line at the pixel's own voltage until the next frame, then opposite.
    expect_run 0 out "${FULL[@]}" --pixels --set drive.inversion=column --set panel.r_off=10Gohm
    expect_volts out 0.002 '((f + c) % 2 ? -1 : 1) * (2.25 - 4.5 * (r * 20)^2 / 2 / 6000 / 300.3 * (1 - r * 20 / 18000))'
}

test_positive_pixels_charge_more_slowly() {
    expect_run 0 linear "${FULL[@]}" --set panel.model=linear --set panel.r_on=8Mohm
    expect_metric linear dc_max_mv '< 1'
    expect_run 0 full "${FULL[@]}" --set panel.r_on=8Mohm
    expect_metric full dc_mean_mv '< -20'
}

test_gate_delay_grows_along_the_row() {
    expect_run 0 out "${FULL[@]}" --pixels --set panel.cgs=20fF --set panel.gate_delay=500ns
    expect_numbers out
    awk -F, '$1 >= 2 && $2 == 5 { dc[$3] += $4 / 2 }
        END { for (c = 1; c < 24; c++) if (dc[c] <= dc[c - 1]) exit 1
              exit !(dc[0] > -0.71 && dc[0] < -0.67 && dc[23] > dc[0] + 0.1) }' out/pixels.csv ||
        fail "the feedthrough does not shrink from 710 mV towards the far end"
}

# All 24 lines charge through the common electrode's resistance: tau = (5k + 24 x 10k) x 30 pF.
test_common_electrode_sags() {
    local rows=("${FULL[@]}" --set drive.inversion=row --set panel.clc=1fF --set panel.cst=0fF)
    expect_run 0 out "${rows[@]}" --pixels --set panel.common_r=10kohm --set video.blanking_lines=1
    awk -F, '$1 == 2 && $2 == 6 && $3 == 3 { left = exp(-19.7 / 7.35); last = exp(-20 / 7.35)
        right = ($4 - 2.25 * (1 - 2 * left / (1 + last)))^2 <= 0.003^2 }
        END { exit !right }' out/pixels.csv || fail "wrong sag"
}

test_sag_gives_horizontal_crosstalk() {
    local window=("${FULL[@]}" --set drive.inversion=row --set video.pattern=window
        --set 'video.modeline=1 9 10 12 20 12 13 14 16' --set crystal.relax_time=100us)
    expect_run 0 firm "${window[@]}"
    expect_metric firm crosstalk_horizontal_percent '< 0.01'
    expect_run 0 soft "${window[@]}" --set panel.common_r=6kohm
    expect_metric soft crosstalk_horizontal_percent '> 2'
}

# 100 holds of 300 us under 200 mV of DC, with ions that take 30 ms to screen half of it.
test_ions_retain_dc() {
    expect_run 0 out "${FULL[@]}" --set supply.vcom=4.8V --set crystal.retention=50% \
        --set crystal.retention_time=30ms --set run.frames=96 --set 'gray.references=0V 0V'
    expect_metric out retention_max_mv '- 100 * (1 - (-1 | exp)) | fabs < 1'
}

# Light and dark squares get different DC, and the gray that follows them shows it.
test_image_is_retained() {
    local burn=("${FULL[@]}" --set crystal.clc_ratio=2 --set crystal.relax_time=6ms --set panel.cgs=20fF
        --set 'video.modeline=1.0 8 10 12 20 12 13 14 320'
        --set supply.vcom=4.429V --set crystal.retention_time=2s --set video.pattern=burn:400 --set run.frames=420)
    expect_run 0 clean "${burn[@]}"
    expect_metric clean flicker_subpixel_percent '< 1'
    expect_run 0 burnt "${burn[@]}" --set crystal.retention=50%
    expect_metric burnt flicker_subpixel_percent '> 5'
}

run_case "$@"
