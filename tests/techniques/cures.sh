#!/usr/bin/env bash
# Each example scenario, without its technique and with it.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"
# shellcheck source=../../examples/techniques/pairs.sh
source "$TCONSIM_SOURCE/examples/techniques/pairs.sh"

# cures NAME LEAST_ARTEFACT LEAST_FACTOR
cures() {
    pair_load "$1"
    pair_run .
    expect_metric "$1-without" "$PAIR_METRIC" "> $2"
    expect_metric "$1-without" violations '== 0'
    expect_metric "$1-with" "$PAIR_METRIC" "< $(metric "$1-without" "$PAIR_METRIC") / $3"
}

test_gate_dip() { cures gate-dip 150 20; }
test_demux_order() { cures demux-order 10 10; }
test_precharge() { cures precharge 2 10; }
test_oscillating_gray() { cures oscillating-gray 15 4; }
test_retrace() { cures retrace 5 5; }

test_all_five() {
    expect_run 0 out "$TECHNIQUES/all-five.ini" --set run.frames=3
    expect_metric out underruns '== 0'
    expect_metric out instructions_per_subpixel '<= 6.5'
    expect_metric out blank_lines_driven '== [37, 37, 37]'
}

run_case "$@"
