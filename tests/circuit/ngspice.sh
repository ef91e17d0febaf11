#!/usr/bin/env bash
# The panel model against a running ngspice, on circuits that have no stored answer.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# expect_agreement MILLIVOLTS BASE ASSIGNMENT...
expect_agreement() {
    local assignment arguments=("$CIRCUITS/$2.ini" "$PROMPT" --set video.pattern=noise --set run.frames=2)
    for assignment in "${@:3}"; do
        arguments+=(--set "$assignment")
    done
    printf '%s ' "${@:2}"
    expect_run 0 out "${arguments[@]}" --pixels --set meter.advice=off
    simulate "${arguments[@]}"
    expect_true "$(wc -l <ngspice.csv) == $(wc -l <out/pixels.csv)"
    expect_close ngspice.csv out/pixels.csv "$1"
}

# size WIDTH HEIGHT [RETRACE]: with a line of 20 us
size() {
    echo "video.modeline=1.0 $1 17 18 20 $2 $(($2 + 1)) $(($2 + 2)) $(($2 + ${3:-4}))"
}

draw_size() {
    local width height
    draw 1 "$2" && width=$(($1 * DRAWN))
    draw 2 10 && height=$DRAWN
    draw 4 9 && VALUES+=("$(size "$width" "$height" "$DRAWN")")
}

draw_circuit() {
    draw 0 9999 && VALUES+=("video.pattern=noise:$DRAWN")
    vary panel.clc 150 600 fF
    vary panel.cst 150 600 fF
    vary panel.cgs 5 40 fF
    vary panel.c_own 0 20 fF
    vary panel.c_next 0 20 fF
    vary panel.c_vertical 0 6 fF
    vary panel.line_c 15 60 pF
    vary panel.line_coupling 0 3000 fF
    vary supply.vcom 4000 5000 mV
    pick panel.r_off 10Gohm 100Gohm 100Tohm
    pick drive.inversion frame row column dot 2-line 2h2v 3h3v
}

draw_technique() {
    case $1 in
    demux-*)
        draw_size 2 2
        vary panel.r_on 100 600 kohm
        vary panel.line_r 5 30 kohm
        pick panel.demux 2 3 6
        VALUES+=("drive.inversion=${VALUES[-1]#*=}h${VALUES[-1]#*=}v")
        vary panel.demux_shift 0 3 ''
        pick drive.demux_order fixed inverted-first balanced alternating
        ;;
    *)
        draw_size 1 4
        vary panel.r_on 500 10000 kohm
        vary panel.line_r 5 100 kohm
        vary drive.guard 200 3000 ns
        ;;
    esac
}

# SEEDS=N draws more circuits, and FIRST_SEED=N others.
test_seeded_circuits() {
    local seed bases=(dot demux-fixed dip-after dip-before precharge oscillating) base
    for ((seed = ${FIRST_SEED:-0}; seed < ${FIRST_SEED:-0} + ${SEEDS:-6}; seed++)); do
        STATE=$((seed * 7919 + 1)) VALUES=() base=${bases[seed % ${#bases[@]}]}
        draw_circuit
        draw_technique "$base"
        expect_agreement 5 "$base" "${VALUES[@]}"
    done
}

test_narrowest_panel() {
    expect_agreement 5 dot "$(size 1 1)"
}

test_retrace_driving_and_common_swing() {
    expect_agreement 5 leaky "$(size 2 6 8)" drive.blanking=guarded supply.common_swing=1.5V \
        'gray.references_negative=0.4V 1V 1.5V 2V 2.4V 2.7V 3V 3.5V 4V'
}

test_all_techniques_together() {
    expect_agreement 5 demux-alternating "$(size 4 6 8)" panel.storage=previous-gate \
        drive.gate=dip-after drive.precharge=on drive.precharge_vm=0.3V drive.blanking=masked \
        gray.bits=6 gray.interpolation=oscillating gray.oscillator_period=2us
}

# Lines and frames as long as on a 800x480 panel, each frame with a new picture: the crystal turns a
# long way during every hold.
test_full_model_capacitance() {
    expect_agreement 5 dot panel.model=full panel.gate_delay=0 panel.common_r=0 crystal.mode=tn \
        "video.modeline=0.625 1 17 18 20 4 5 6 525" crystal.relax_time=8ms crystal.clc_ratio=2
    expect_run 0 fine out/settings.ini --set run.fine_steps=on --pixels
    expect_close ngspice.csv fine/pixels.csv 5
    expect_run 0 fixed out/settings.ini --set crystal.clc_ratio=1 --pixels
    ! (expect_close ngspice.csv fixed/pixels.csv 250) 2>/dev/null || fail "the capacitance hardly matters"
}

test_full_model_transistor() {
    local fixed=(panel.model=full panel.gate_delay=0 panel.common_r=0 "$(size 1 6)" crystal.clc_ratio=1)
    expect_agreement 0.2 dot "${fixed[@]}" run.fine_steps=on
    expect_agreement 2 dot "${fixed[@]}"
    expect_agreement 10 undercharged "${fixed[@]}" run.fine_steps=on
    expect_agreement 20 undercharged "${fixed[@]}"
    expect_agreement 20 dot "${fixed[@]}" panel.gate_delay=1us
}

# A netlist takes its drive from the firmware, so this checks the drive against the definitions:
# with ideal pixels, level 100 is 2 V + 4/32 x 0.25 V, positive when frame + phase is even.
test_drive_follows_the_definitions() {
    local case key ideal=(--set video.pattern=flat:100 --set supply.vcom=5V --set panel.r_on=1kohm)
    for key in cgs c_own c_next c_vertical line_coupling line_r; do
        ideal+=(--set "panel.$key=0")
    done
    for case in frame:0 row:r column:c dot:r+c '2-line:int(r/2)+c' '3-line:int(r/3)+c' \
        '2h2v:int((r+c)/2)' '3h3v:int((r+c)/3)' '6h6v:int((r+c)/6)'; do
        awk "BEGIN { print \"heading\"; for (f = 0; f < 4; f++) for (r = 0; r < 12; r++)
             for (c = 0; c < 24; c++)
                 print f, r, c, (f + ${case#*:}) % 2 ? -2.03125 : 2.03125, 2.03125 }" |
            tr ' ' , >defined.csv
        for key in dot demux-fixed; do
            expect_run 0 out "$CIRCUITS/$key.ini" "${ideal[@]}" --set "drive.inversion=${case%%:*}" --pixels
            expect_close defined.csv out/pixels.csv 0.1
        done
    done
}

# The pixels leak away in 33 lines, and drag the rows above and below along.
test_heavy_leakage() {
    expect_agreement 3 leaky "$(size 2 6)" panel.r_off=1Gohm
}

test_absurd_netlists_are_refused() {
    expect_status 2 tconsim spice --preset xga-ltps
    expect_output 'video.modeline .*at most 65536'
    expect_status 2 tconsim spice "$CIRCUITS/dot.ini" --set run.frames=100000
    expect_status 2 tconsim spice "$CIRCUITS/oscillating.ini" --set gray.oscillator_period=1ns
    [[ ! -s stdout ]] || fail "a refusal printed part of a netlist"
}

run_case "$@"
