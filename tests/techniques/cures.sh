#!/usr/bin/env bash
# Each example scenario, without its technique and with it.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"
# shellcheck source=../../examples/techniques/pairs.sh
source "$TCONSIM_SOURCE/examples/techniques/pairs.sh"

# cures NAME WITHOUT WITH: the docs' figures. The artefact may be a tenth smaller, and what the cure
# leaves a quarter larger.
cures() {
    pair_load "$1"
    pair_run .
    expect_metric "$1-without" "$PAIR_METRIC" "> 0.9 * $2"
    expect_metric "$1-without" violations '== 0'
    expect_metric "$1-with" "$PAIR_METRIC" "< 1.25 * $3"
}

test_gate_dip() { cures gate-dip 183 4.4; }
test_demux_order() { cures demux-order 21.3 0.94; }
test_precharge() { cures precharge 3.26 0.06; }
test_oscillating_gray() { cures oscillating-gray 21.9 3.1; }
test_retrace() { cures retrace 6.2 0.44; }

test_all_five() {
    expect_run 0 out "$TECHNIQUES/all-five.ini" --set run.frames=8 --set meter.advice=off
    expect_metric out underruns '== 0'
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
