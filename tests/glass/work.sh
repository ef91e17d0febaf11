#!/usr/bin/env bash
# The solver says which shortcuts it took, and when a cap on its work overruled the tolerance.
# shellcheck source=strips.sh
source "$(dirname "$0")/strips.sh"

OSCILLATING=(gray.bits=6 gray.interpolation=oscillating 'gray.references=4.55 3.8 3.28 2.87 2.53 2.22 1.92 1.6 1.1')

# expect_switch SHORTCUTS PRESET SETTING...: each is taken, and with its switch off it is not
expect_switch() {
    local shortcut strip=("$2" "video.modeline=$(strip_modeline "$2" 8)" run.frames=2 "${@:3}")
    solve on "${strip[@]}"
    for shortcut in $1; do
        solve off "${strip[@]}" "run.shortcuts_off=$shortcut"
        expect_metric on "shortcut_${shortcut//-/_}" '> 0'
        expect_metric off "shortcut_${shortcut//-/_}" '== 0'
        echo "$shortcut" >>switched
    done
}

test_every_shortcut_has_a_switch() {
    expect_switch 'settling rounds quiet-tail rest folding slight-sag slight-leak tight-lines' xga-ltps
    expect_switch square-law wvga-gate-storage
    expect_switch 'slot-lag ripple-end' xga-ltps "${OSCILLATING[@]}" gray.oscillator_period=123ns drive.precharge=on
    expect_switch ripple-steps wqvga-tn "${OSCILLATING[@]}" gray.oscillator_period=600ns panel.r_on=8Mohm
    expect_switch mean-ticks wqvga-tn "${OSCILLATING[@]}" gray.oscillator_period=4us
    list_shortcuts on | LC_ALL=C sort >known
    LC_ALL=C sort switched >sorted
    expect_same_file known sorted
}

test_a_cap_is_named() {
    local strip=(wvga-tn "video.modeline=$(strip_modeline wvga-tn 24)")
    solve healthy "${strip[@]}"
    expect_metric healthy solver_caps_hit '== 0'
    expect_no_text 'than the solver allows' stdout
    # A gate that takes two lines to fall, towards a VGL that is barely off, conducts for a dozen.
    solve slow "${strip[@]}" panel.gate_delay=60us supply.v_gate_off=1V run.frames=2
    expect_metric slow solver_caps_hit '> 0'
    expect_output 'needs more rows to conduct at once than the solver allows'
    solve open "${strip[@]}" supply.v_gate_off=3V run.frames=2
    expect_output 'rows whose gates do not turn off'
    solve coupled "${strip[@]}" panel.c_vertical=100fF run.frames=2
    expect_output 'its coupling followed across more lines or rows'
}

run_case "$@"
