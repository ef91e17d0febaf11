#!/usr/bin/env bash
# The panel model and our own netlist, against the stored answers.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# test_engine SCENARIO ENGINE
test_engine() {
    expect_status 0 tconsim run "$CIRCUITS/$1.ini" --engine "$2" --pixels --out out
    expect_close "$CIRCUITS/$1.csv" out/pixels.csv 5
}

test_netlist() {
    simulate "$CIRCUITS/$1.ini" "$PROMPT"
    expect_close "$CIRCUITS/$1.csv" ngspice.csv 2.5
}

run_case "$@"
