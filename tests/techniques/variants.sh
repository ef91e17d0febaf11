#!/usr/bin/env bash
# The techniques' variants, against closed forms.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

PANEL=$TCONSIM_SOURCE/tests/support/ideal-panel.ini

test_inversions() {
    local inversion demux
    local -A phases=([frame]=0 [row]=r [column]=c [dot]='r + c' [2-line]='int(r / 2) + c'
        [2h2v]='int((r + c) / 2)' [3h3v]='int((r + c) / 3)' [12h12v]='int((r + c) / 12)')
    for inversion in "${!phases[@]}"; do
        for demux in 1 3 12; do
            expect_run 0 out "$PANEL" --pixels --set "drive.inversion=$inversion" \
                --set panel.demux=$demux --set panel.demux_shift=$((demux / 2)) \
                --set panel.line_r=1kohm --set panel.r_on=50kohm
            expect_volts out 0.001 "(f + ${phases[$inversion]}) % 2 ? -2.25 : 2.25"
        done
    done
}

# The controller lags by more than a frame here, and frame 0 must still be the first of the video.
test_frames_shorter_than_the_latency() {
    local size gate
    for size in '1 2 3 4' '1 2 3 5' '2 3 4 5' '4 5 6 8' '6 7 8 9'; do
        for gate in two-level:common dip-before:next-gate; do
            expect_run 0 out "$PANEL" --pixels --set "video.modeline=1 8 10 12 20 $size" \
                --set "drive.gate=${gate%:*}" --set "panel.storage=${gate#*:}" --set panel.cst=0fF \
                --set supply.gate_dip=1V
            expect_volts out 0.001 '(f + r + c) % 2 ? -2.25 : 2.25'
        done
    done
}

# Vx = Vg Cgs / Cst undoes the feedthrough for any Clc. The two lines of dip still count in the mean.
test_automatic_dip() {
    local pair clc
    for pair in dip-after:previous-gate dip-before:next-gate; do
        for clc in 300 600; do
            expect_run 0 out "$PANEL" --set 'video.modeline=1 2 10 12 20 768 770 772 780' \
                --set "drive.gate=${pair%:*}" --set "panel.storage=${pair#*:}" \
                --set panel.cgs=20fF --set panel.clc=${clc}fF
            expect_metric out dc_max_mv '< 15'
        done
    done
    expect_run 0 out "$PANEL" --set panel.cgs=20fF
    expect_metric out dc_mean_mv '+ 22000 * 20 / 620 | fabs < 0.1'
}

test_sixty_four_levels_from_nine_references() {
    local ramp=("$PANEL" --pixels --set 'video.modeline=15 256 260 280 300 2 3 4 6' --set video.pattern=ramp
        --set gray.bits=6 --set gray.interpolation=oscillating --set panel.line_r=60kohm)
    # shellcheck disable=SC2016
    local check='BEGIN { split("0.5 1.3 1.7 2 2.25 2.5 2.8 3.3 4.5", reference, " ") }
        $1 == 2 && $2 == 0 && $3 % 12 == 0 {
            code = $3 / 12; low = reference[int(code / 8) + 1]; step = (reference[int(code / 8) + 2] - low) / 8
            if ($4 <= last || ($4 - low - code % 8 * step)^2 > (step / 2)^2) exit 1
            last = $4
        }
        END { if (code != 63) exit 1 }'
    expect_run 0 fast "${ramp[@]}" --set gray.oscillator_period=400ns
    awk -F, "$check" fast/pixels.csv || fail "the levels do not rise within half a step"
    expect_run 0 slow "${ramp[@]}" --set gray.oscillator_period=8us
    expect_numbers fast slow
    ! awk -F, "$check" slow/pixels.csv || fail "a slow oscillator left no ripple"
}

# A line that spends a share p at Vm - V and the rest at V has the mean p Vm + (1 - 2p) V.
test_precharge_share_and_vm() {
    local setting share vm demux
    for setting in '0.5 0 1' '0.25 0 1' '0.5 1 1' '0.3 -0.6 1' '0.5 0 2'; do
        read -r share vm demux <<<"$setting"
        expect_run 0 out "$PANEL" --pixels --set 'video.modeline=1 2 10 12 20 400 401 401 401' \
            --set drive.inversion=frame --set panel.c_own=6fF --set panel.line_r=1kohm \
            --set drive.precharge=on --set "drive.precharge_share=$share" \
            --set "drive.precharge_vm=$vm" --set "panel.demux=$demux"
        expect_volts out 0.0005 "(v = f % 2 ? -2.25 : 2.25) + 6 / 606 * ($share * $vm + (1 - 2 * $share) * v * (1 - r / 200) - v)"
    done
}

test_alternating_vm_leaves_no_dc() {
    local vm=("$PANEL" --set panel.c_own=6fF --set drive.precharge=on --set drive.precharge_vm=2V)
    expect_run 0 steady "${vm[@]}"
    expect_metric steady dc_mean_mv '> 5'
    expect_run 0 alternating "${vm[@]}" --set drive.precharge_vm_alternates=on
    expect_metric alternating dc_max_mv '< 0.1'
}

test_common_inversion_halves_the_source_swing() {
    local swinging=("$PANEL" --pixels --set drive.inversion=row --set supply.common_swing=2V)
    expect_run 0 out "${swinging[@]}" --vcd --probe source:0
    expect_volts out 0.001 '(f + r) % 2 ? -2.25 : 2.25'
    # The source line stays within 5 V +- 0.25 V, but for the first instant of each line.
    expect_true "$(grep -cE '^r(4\.75|5\.25)' out/trace.vcd) > 50"
}

test_references_for_each_polarity() {
    expect_run 0 out "$PANEL" --pixels --set 'gray.references=1V 3V' --set 'gray.references_negative=2V 5V'
    expect_volts out 0.001 '(f + r + c) % 2 ? -3.5 : 2'
}

test_retrace_at_white() {
    local level
    for level in black white; do
        expect_run 0 $level "$PANEL" --set drive.blanking=guarded --set video.blanking_lines=100 \
            --set drive.blank_level=$level
    done
    expect_metric white source_power_mw "> 4 * $(metric black source_power_mw)"
}

test_swap_every_second_frame() {
    expect_run 0 out "$PANEL" --pixels --set run.frames=6 --set panel.demux=4 --set drive.inversion=2h2v \
        --set panel.line_coupling=1pF --set drive.demux_order=alternating --set drive.demux_swap_frames=2
    awk -F, '$2 == 5 && $3 == 8 { v[$1] = $4 < 0 ? -$4 : $4 } $2 == 5 && $3 == 9 { w[$1] = $4 < 0 ? -$4 : $4 }
        END { exit !(5 in v && 5 in w && (v[2] - v[3])^2 + (w[4] - w[5])^2 < 1e-8 && (v[3] - v[4])^2 + (w[3] - w[4])^2 > 1e-7) }' \
        out/pixels.csv || fail "the order did not stay for two frames and then change"
}

test_impossible_combinations_are_refused() {
    expect_run 2 out "$PANEL" --set drive.gate=dip-after
    expect_output 'storage on the previous gate line'
    expect_run 2 out "$PANEL" --set drive.gate=dip-before --set panel.storage=previous-gate
    expect_output 'storage on the next gate line'
    expect_run 2 out "$PANEL" --set panel.demux=4 --set drive.inversion=3h3v --set drive.demux_order=balanced
    expect_output 'm must divide the demux'
    expect_run 2 out "$PANEL" --set drive.gate=dip-before --set panel.storage=next-gate \
        --set 'video.blanking_lines=4 2'
    expect_output 'at least 3 lines'
    expect_run 2 out "$PANEL" --set supply.common_swing=2V
    expect_output 'frame or row inversion'
}

run_case "$@"
