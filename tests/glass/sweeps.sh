#!/usr/bin/env bash
# Default steps against fine ones, across each key's useful range, and where the solver changes its
# method. POINTS=N draws more values of each key, and SEED=N others.
# shellcheck source=strips.sh
source "$(dirname "$0")/strips.sh"

TOLERANCE_MV=3
PRESETS=(wvga-tn xga-ltps fhd-ips oxide-ips wvga-gate-storage phone-ips)

# sweep KEY LEAST MOST UNIT SCALE: one value from each equal part of the range, linear or log
sweep() {
    local points=${POINTS:-6} preset point value
    STATE=$((${SEED:-0} * 7919 + $(cksum <<<"$1" | cut -c1-6)))
    for preset in "${PRESETS[@]}"; do
        for ((point = 0; point < points; point++)); do
            draw 0 999
            value=$(awk -v at="$point.$(printf %03d "$DRAWN")" -v n="$points" -v a="$2" -v b="$3" -v scale="$5" \
                'BEGIN { printf "%.4g", scale == "log" ? a * (b / a)^(at / n) : a + (b - a) * at / n }')
            draw 8 64
            VALUES=("$1=$value$4" "video.modeline=$(strip_modeline "$preset" "$DRAWN")")
            pick video.pattern noise checker:1 card
            pick drive.inversion dot row column frame
            echo "$preset ${VALUES[*]}"
            solve default "$preset" "${VALUES[@]}"
            solve fine "$preset" "${VALUES[@]}" run.fine_steps=on
            expect_close fine/pixels.csv default/pixels.csv 20
        done
    done
}

# From a pixel that loses most of its charge in a frame, to one that loses none.
test_r_off() { sweep panel.r_off 1e10 1e14 ohm log; }
# Up to half a line, on the quickest of these presets.
test_gate_delay() { sweep panel.gate_delay 1e-8 6e-6 s log; }
test_line_r() { sweep panel.line_r 1e3 1e6 ohm log; }
# From a gate that cannot pass the high levels.
test_vgh() { sweep supply.v_gate_on 7 25 V linear; }
# Up to where the lowest level is at the threshold of an off transistor. Past that a run says that
# the solver misses its tolerance.
test_vgl() { sweep supply.v_gate_off -16 1.5 V linear; }

# expect_no_jump PRESET KEY A B SETTING...: the circuit itself moves by about 1 mV from A to B
expect_no_jump() {
    solve a "$1" "$2=$3" run.frames=6 "${@:5}"
    solve b "$1" "$2=$4" run.frames=6 "${@:5}"
    expect_close a/pixels.csv b/pixels.csv $((TOLERANCE_MV + 1))
}

test_known_edges() {
    expect_no_jump fhd-ips panel.gate_delay 9132ns 9134ns 'video.modeline=1.35 4 10 12 20 12 13 14 1125' \
        video.pattern=checker:1 drive.inversion=row
    expect_no_jump wvga-tn panel.r_off 31.89367Gohm 31.901Gohm 'video.modeline=0.63 4 10 12 20 12 13 14 525'
    expect_no_jump wvga-tn panel.r_off 60.12531Gohm 60.14221Gohm 'video.modeline=33.26 2 840 968 1056 480 490 492 1050'
    expect_no_jump xga-ltps panel.gate_delay 6079ns 6080ns 'video.modeline=0.967 8 10 12 20 12 13 14 806'
    expect_no_jump oxide-ips panel.r_off 206.1436Gohm 206.2246Gohm 'video.modeline=71 2 1328 1360 1440 800 4911 4917 4930'
}

# expect_methods_meet PRESET KEY TAKEN UNTAKEN UNIT SHORTCUT: finds where the solver gives it up
expect_methods_meet() {
    local taken=$3 untaken=$4 counter=shortcut_${6//-/_} round middle usual
    local strip=("video.modeline=$(strip_modeline "$1" 24)" video.pattern=noise)
    solve a "$1" "${strip[@]}" "$2=$taken$5"
    usual=$(metric a "$counter")
    expect_true "$usual > 0"
    for ((round = 0; round < 14; round++)); do
        middle=$(awk "BEGIN { printf \"%.7g\", ($taken + $untaken) / 2 }")
        solve middle "$1" "${strip[@]}" "$2=$middle$5"
        if jq -e ".$counter > $usual / 2" middle/metrics.json >/dev/null; then
            taken=$middle
        else
            untaken=$middle
        fi
    done
    echo "$1 gives up $6 between $2=$taken$5 and $untaken$5"
    expect_true "$untaken != $4"
    solve a "$1" "${strip[@]}" "$2=$taken$5"
    solve b "$1" "${strip[@]}" "$2=$untaken$5"
    expect_close a/pixels.csv b/pixels.csv $TOLERANCE_MV
}

test_methods_meet() {
    expect_methods_meet wvga-tn panel.r_on 2 4 Mohm settling
    expect_methods_meet xga-ltps panel.line_r 8 60 kohm settling
    expect_methods_meet fhd-ips panel.gate_delay 200 2000 ns quiet-tail
    expect_methods_meet wvga-tn panel.common_r 2 9000 ohm slight-sag
    expect_methods_meet wvga-tn supply.v_gate_off -5 0 V slight-leak
    expect_methods_meet xga-ltps panel.r_off 100000 100 Gohm tight-lines
}

run_case "$@"
