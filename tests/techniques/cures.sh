#!/usr/bin/env bash
# Each example scenario, without its technique and with it.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"
# shellcheck source=../../examples/techniques/pairs.sh
source "$TCONSIM_SOURCE/examples/techniques/pairs.sh"

# run_pair NAME: leaves the folders NAME-without and NAME-with
run_pair() {
    pair_load "$1"
    pair_run .
    expect_metric "$1-without" violations '== 0'
}

# cures NAME VISIBLE FACTOR: the artefact is above the threshold without the cure, and with it under
# the threshold and so many times smaller. The thresholds are those of docs/faults.md. Each factor
# is what the technique must be worth: a little under half of the reference gain beside its test.
cures() {
    run_pair "$1"
    expect_metric "$1-without" "$PAIR_METRIC" "> $2"
    expect_metric "$1-with" "$PAIR_METRIC" "< $2 and . * $3 <= $(metric "$1-without" "$PAIR_METRIC")"
}

# In ngspice, the DC of six grays on this glass spans 126 mV, and 9 mV with the dip.
test_gate_dip() { cures gate-dip 35 6; }
# In ngspice, the streaks on these lines fall from 186 mV to 8 mV.
test_demux_order() { cures demux-order 3 10; }
# With 2.8 % of coupling, the shadow falls from 20 mV to 0.9 mV.
test_precharge() { cures precharge 2 10; }
# Driving all but one of 38 lines makes the stripes 13 times weaker.
test_retrace() { cures retrace 3 5; }

# The nearest of 64 levels is within 2 steps of 256, and each level may be off by half of its own 4
# steps. Nine levels cannot come within 13 steps of each of the 240 grays that the meter judges.
test_oscillating_gray() {
    run_pair oscillating-gray
    expect_metric oscillating-gray-without gray_error_max_steps '> 13'
    expect_metric oscillating-gray-with gray_error_max_steps '<= 2 + 2'
}

test_all_five() {
    expect_run 0 out "$TECHNIQUES/all-five.ini" --set run.frames=8 --set meter.advice=off
    expect_metric out underruns '== 0'
    # The need is 6.5. This is the tighter promise of docs/speed.md, 4.33, rounded up.
    expect_metric out instructions_per_subpixel '<= 4.5'
    expect_metric out blank_lines_driven '== [range(8) | 37]'
}

# The CPU is slowed until the GPIO port has no time for row 0's second sweep.
test_slow_port_sweeps_once() {
    local mips panel=("$TCONSIM_SOURCE/tests/support/ideal-panel.ini" --firmware gpio --set video.source=rgb888
        --set 'video.modeline=0.2 96 98 99 100 12 13 14 16' --set panel.demux=4 --set drive.inversion=4h4v
        --set drive.demux_order=balanced --set meter.advice=off)
    for ((mips = 44; mips > 10; mips -= 3)); do
        tconsim run "${panel[@]}" --out out --pixels --set run.cpu_mips=$mips >log || true
        ! grep -q 'too slow' out/console.txt || break
    done
    expect_text 'too slow to sweep' out/console.txt
    expect_metric out violations '== 0'
    expect_volts out 0.001 '(f + int((r + c) / 4)) % 2 ? -2.25 : 2.25'
}

run_case "$@"
