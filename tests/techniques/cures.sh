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

run_case "$@"
