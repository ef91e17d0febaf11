#!/usr/bin/env bash
# What the solver cannot do is refused, and what it accepts gives voltages that can exist.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# A line of 20 us. The pixel has 200 + 400 fF, and its line 20 pF.
FAST=(tiny.ini --preset xga-ltps 'video.modeline=1.0 8 10 12 20 12 13 14 16' video.pattern=noise)

# expect_refusal REGEX SETTING...
expect_refusal() {
    run 2 refused "${FAST[@]}" "${@:2}"
    expect_output "$1"
}

# No RMS lies below its mean, and no pixel gets further from VCOM than the gate's swing of 22 V.
expect_physical() {
    run 0 out "${FAST[@]}" --pixels "$@"
    awk -F, 'NR > 1 && !($4 != "" && $5 != "" && $5 < 22 && $4^2 <= ($5 + 0.005)^2) { print; bad = 1 }
        END { exit bad || NR < 2 }' out/pixels.csv || fail "these cannot be, with: $*"
}

test_coupling_to_the_next_line() {
    expect_refusal 'panel.c_next may be at most 1pF' panel.c_next=1nF expect.max_dc_max_mv=50
    expect_refusal 'panel.c_next may be at most 1pF' panel.c_next=100pF
    expect_refusal 'panel.c_next may be at most 1pF' panel.c_next=6pF panel.model=linear
    expect_physical panel.c_next=1pF panel.model=linear
    expect_physical panel.c_next=1pF
    expect_physical panel.c_next=299fF panel.line_c=0 panel.line_coupling=0 panel.model=linear
}

test_gate_delay() {
    expect_refusal 'panel.gate_delay may be at most 40us' panel.gate_delay=1ms
    expect_refusal 'panel.gate_delay may be at most 13.333us' panel.gate_delay=20us \
        panel.storage=previous-gate
    expect_physical panel.gate_delay=40us
    expect_physical panel.gate_delay=13.333us panel.storage=previous-gate
    expect_physical panel.gate_delay=1ms panel.model=linear
}

test_a_slow_line_that_is_lighter_than_its_pixel() {
    local light=(panel.line_c=0.1pF panel.line_coupling=0)
    expect_refusal 'lighter than one pixel' "${light[@]}" panel.line_r=24Mohm
    expect_physical "${light[@]}" panel.line_r=1.2Mohm
    expect_physical "${light[@]}" panel.line_r=24Mohm panel.line_c=0.82pF
    expect_physical "${light[@]}" panel.line_r=24Mohm panel.model=linear
}

run_case "$@"
