#!/usr/bin/env bash
# The full model and our own netlist, against the stored answers.
# shellcheck source=../circuit/common.sh
source "$(dirname "$0")/../circuit/common.sh"

GLASS=$TCONSIM_SOURCE/tests/glass

# test_answer SCENARIO MILLIVOLTS
test_answer() {
    expect_run 0 out "$GLASS/$1.ini" --pixels
    expect_close "$GLASS/$1.csv" out/pixels.csv "$2"
}

test_without_shortcuts() {
    local shortcut
    expect_run 0 out "$GLASS/$1.ini"
    for shortcut in all $(list_shortcuts out); do
        echo "without $shortcut"
        expect_run 0 out "$GLASS/$1.ini" --pixels --set "run.shortcuts_off=$shortcut"
        expect_close "$GLASS/$1.csv" out/pixels.csv "$2"
    done
}

test_netlist() {
    simulate "$GLASS/$1.ini" "$PROMPT"
    expect_close "$GLASS/$1.csv" ngspice.csv 5
}

run_case "$@"
