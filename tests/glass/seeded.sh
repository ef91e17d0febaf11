#!/usr/bin/env bash
# The full model against a running ngspice, on seeded circuits with new noise in every frame.
# SEEDS=N draws more of each kind, and FIRST_SEED=N others.
# shellcheck source=../circuit/common.sh
source "$(dirname "$0")/../circuit/common.sh"

# shape WIDTH ROWS LINES [MHZ]: a line is 8 clocks, so 32 us unless the clock is given
shape() {
    VALUES+=("video.modeline=${4:-0.25} $1 4 6 8 $2 $(($2 + 1)) $(($2 + 2)) $3")
}

draw_healthy() {
    local rows
    draw 3 7 && rows=$DRAWN
    draw 4 30 && shape 1 "$rows" $((rows + DRAWN))
    draw 0 9999 && VALUES+=("video.pattern=noise:$DRAWN")
    vary panel.clc 150 350 fF
    vary panel.cst 200 500 fF
    vary panel.cgs 5 25 fF
    vary panel.c_own 0 10 fF
    vary panel.c_next 0 10 fF
    vary panel.c_vertical 0 1000 e-18F
    vary panel.r_on 300 2500 kohm
    vary panel.line_r 5 40 kohm
    vary panel.line_c 15 50 pF
    vary panel.line_coupling 0 3000 fF
    vary panel.gate_delay 0 400 ns
    vary crystal.relax_time 1000 8000 us
    vary supply.vcom 4300 4800 mV
    pick panel.tft_swing 0V 0.3V 0.8V
    pick panel.r_off 1Tohm 100Tohm
    pick crystal.clc_ratio 1 1.4 2 2.5
    pick crystal.mode tn ips va
    pick drive.inversion dot row column frame
}

# expect_agreement MILLIVOLTS DRAWER: the drawer changes a healthy circuit
expect_agreement() {
    local seed arguments
    for ((seed = ${FIRST_SEED:-0}; seed < ${FIRST_SEED:-0} + ${SEEDS:-1}; seed++)); do
        STATE=$((seed * 7919 + $(cksum <<<"$2" | cut -c1-6))) VALUES=()
        draw_healthy
        "$2"
        arguments=("$TCONSIM_SOURCE/tests/glass/nominal.ini" "$PROMPT" --set run.frames=2 "${VALUES[@]/#/--set=}")
        echo "${VALUES[*]}"
        expect_run 0 out "${arguments[@]}" --pixels --set meter.advice=off --set expect.max_violations=1000
        simulate "${arguments[@]}"
        expect_true "$(wc -l <ngspice.csv) == $(wc -l <out/pixels.csv)"
        expect_close ngspice.csv out/pixels.csv "$1"
    done
}

with_slight_sag() {
    vary panel.common_r 500 5000 ohm
    vary panel.line_track_r 0 20 kohm
    vary panel.temperature 0 60 ''
}

with_demux() {
    shape 2 4 8
    pick panel.demux 2 3
    vary panel.demux_shift 0 1 ''
    vary panel.r_on 100 400 kohm
    vary panel.line_r 4 20 kohm
    vary panel.gate_delay 10 100 ns
    vary panel.common_r 0 3000 ohm
}

with_swing() {
    vary supply.common_swing 1000 2500 mV
    pick supply.gate_rails still ride
    VALUES+=(drive.inversion=row supply.v_gate_off=-10V)
}

with_gate_storage() {
    pick panel.storage previous-gate next-gate
    pick crystal.clc_ratio 1.4 2 2.5
}

# Frames of up to 16 ms, in which the crystal turns all the way.
with_gate_dip() {
    local rows
    draw 3 7 && rows=$DRAWN
    draw 12 500 && shape 1 "$rows" "$DRAWN"
    draw 0 1
    if ((DRAWN)); then
        VALUES+=(panel.storage=previous-gate drive.gate=dip-after)
    else
        VALUES+=(panel.storage=next-gate drive.gate=dip-before)
    fi
    pick crystal.clc_ratio 1.4 2 2.5
    VALUES+=(supply.gate_dip=auto supply.vcom=5V)
}

with_many_rows() {
    draw 24 64 && shape 1 "$DRAWN" $((DRAWN + 6))
    pick panel.storage common previous-gate next-gate
    pick crystal.clc_ratio 1.4 2 2.5
}

with_real_drivers() {
    vary source.slew_rate 500 5000 m
    vary supply.avdd 8000 10000 mV
    vary supply.settle_time 500 3000 us
    VALUES+=(source.deviation=20mV)
}

with_oscillating_gray() {
    with_demux
    pick panel.demux 1 3
    vary panel.line_r 15 40 kohm
    vary gray.oscillator_period 300 500 ns
    VALUES+=(gray.bits=6 gray.interpolation=oscillating 'gray.references=0.6 1 1.4 1.9 2.3 2.8 3.3 3.9 4.6')
    shape 2 3 5
}

# Polysilicon behind a 1:4 demux, with slots of 2.6 to 2.9 us: a pixel ends 5 to 20 mV behind its line.
with_short_slots() {
    draw 690 775 && VALUES+=("video.modeline=0.$DRAWN 4 5 6 8 3 4 5 7")
    vary panel.clc 180 200 fF
    vary panel.cst 350 400 fF
    vary panel.cgs 5 10 fF
    vary panel.r_on 180 200 kohm
    vary panel.line_r 5 8 kohm
    vary panel.line_c 20 24 pF
    vary panel.line_coupling 500 1100 fF
    vary panel.gate_delay 0 50 ns
    vary panel.common_r 0 250 ohm
    vary panel.c_own 0 4 fF
    vary panel.c_next 0 4 fF
    pick panel.demux_shift 0 2
    pick crystal.clc_ratio 1.4 2
    VALUES+=(panel.demux=4 drive.guard=300ns panel.r_off=100Tohm)
}

with_short_oscillating_slots() {
    with_short_slots
    vary gray.oscillator_period 160 240 ns
    VALUES+=(gray.bits=6 gray.interpolation=oscillating 'gray.references=0.6 1 1.4 1.9 2.3 2.8 3.3 3.9 4.6')
}

with_heavy_sag() { vary panel.common_r 10 150 kohm; }
with_low_vgh() { vary supply.v_gate_on 7000 13000 mV; }
with_long_track() { vary panel.line_track_r 100 900 kohm; }

with_slow_parts() {
    vary panel.r_on 4 20 Mohm
    vary panel.line_r 20 300 kohm
}

with_long_tail() {
    vary panel.gate_delay 500 5000 ns
    vary drive.guard 0 3000 ns
}

with_long_tail_on_storage_line() {
    with_long_tail
    with_gate_storage
}

with_low_r_off() {
    draw 11 60 && shape 1 8 "$DRAWN" 0.02
    vary panel.r_off 5 200 Gohm
}

with_high_vgl() {
    shape 1 8 11 0.02
    vary supply.v_gate_off -1000 1000 mV
    pick panel.tft_swing 0.3V 0.6V 0.8V
}

with_deep_vgl() {
    shape 1 8 11 0.02
    vary supply.v_gate_off -16 -5 V
    vary panel.tft_reverse 100 1000 fA
    vary panel.temperature 0 60 ''
}

with_gates_never_off() {
    draw 6 64 && shape 1 "$DRAWN" $((DRAWN + 3))
    vary supply.v_gate_off 2000 16000 mV
}

test_healthy() { expect_agreement 5 with_slight_sag; }
test_demux() { expect_agreement 5 with_demux; }
test_swinging_vcom() { expect_agreement 5 with_swing; }
test_gate_storage() { expect_agreement 5 with_gate_storage; }
test_gate_dip() { expect_agreement 5 with_gate_dip; }
test_tall() { expect_agreement 5 with_many_rows; }
test_oscillating_gray() { expect_agreement 5 with_oscillating_gray; }
test_short_slots() { expect_agreement 5 with_short_slots; }
test_short_oscillating_slots() { expect_agreement 5 with_short_oscillating_slots; }
test_real_drivers() { expect_agreement 20 with_real_drivers; }
test_heavy_sag() { expect_agreement 20 with_heavy_sag; }
test_low_vgh() { expect_agreement 20 with_low_vgh; }
test_long_track() { expect_agreement 20 with_long_track; }
test_slow_parts() { expect_agreement 20 with_slow_parts; }
test_long_tail() { expect_agreement 20 with_long_tail; }
test_long_tail_on_storage_line() { expect_agreement 20 with_long_tail_on_storage_line; }
test_low_r_off() { expect_agreement 20 with_low_r_off; }
test_high_vgl() { expect_agreement 20 with_high_vgl; }
test_deep_vgl() { expect_agreement 20 with_deep_vgl; }
test_gates_never_off() { expect_agreement 50 with_gates_never_off; }

run_case "$@"
