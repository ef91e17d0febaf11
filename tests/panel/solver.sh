#!/usr/bin/env bash
# The solver's answer must not depend on how the work is split, and its short cuts must be small.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

# Wide enough for three strips.
WIDE=(--preset xga-ltps --pixels --set 'video.modeline=24 360 372 420 496 24 25 26 30' --set run.frames=9
    --set video.pattern=noise --set meter.advice=off)
# The solver has routines of their own for lines that leakage moves, and for lines that it does not.
LEAKAGES=(100Gohm 100Tohm)

# expect_alike A B TOLERANCE_V: in v_mean and v_rms, from frame 2 on
expect_alike() {
    expect_numbers "$1" "$2"
    paste -d, <(cut -d, -f1-5 "$1/pixels.csv") <(cut -d, -f4,5 "$2/pixels.csv") | awk -F, -v tolerance="$3" '
        NR > 1 && $1 >= 2 { for (at = 4; at < 6; at++) if (($at - $(at + 2))^2 > worst) worst = ($at - $(at + 2))^2 }
        END { print "worst difference in mV:", 1000 * sqrt(worst); exit !(NR > 100 && sqrt(worst) <= tolerance) }' ||
        fail "$1 and $2 differ"
}

test_any_thread_count() {
    local r_off threads
    for r_off in "${LEAKAGES[@]}"; do
        for threads in 1 2 3; do
            expect_run 0 $threads "${WIDE[@]}" --set "panel.r_off=$r_off" --set run.threads=$threads
            expect_same_file 1/pixels.csv $threads/pixels.csv
            expect_same_file 1/metrics.json $threads/metrics.json
        done
    done
}

# The light that the input asks for is looked up with vectors too, and shows only in the metrics.
same_as_portable() {
    local r_off file
    grep -qw "$2" /proc/cpuinfo || skip "this CPU has no $1"
    for r_off in "${LEAKAGES[@]}"; do
        expect_run 0 portable "${WIDE[@]}" --set "panel.r_off=$r_off" --set run.vector_path=portable
        expect_run 0 other "${WIDE[@]}" --set "panel.r_off=$r_off" --set "run.vector_path=$1"
        for file in pixels.csv panel.png metrics.json; do
            expect_same_file portable/$file other/$file
        done
    done
}

test_avx2_path() { same_as_portable avx2 avx2; }
test_avx512_path() { same_as_portable avx512 avx512vl; }

# On a flat field every group of 24 lines is alike, wherever the strips' seams fall.
test_strips_leave_no_seam() {
    local coupling
    for coupling in 1pF 8pF 40pF; do
        expect_run 0 out "${WIDE[@]}" --set video.pattern=flat:100 --set panel.model=linear \
            --set panel.r_off=100Gohm --set run.frames=3 --set panel.line_coupling=$coupling
        expect_numbers out
        awk -F, '$1 == 2 && $3 >= 96 && $3 < 984 { key = $2 "," $3 % 24
            if (key in first) { seen++; if (($4 - first[key])^2 > 1e-4^2) exit 1 } else first[key] = $4 }
            END { if (!seen) exit 1 }' out/pixels.csv || fail "a seam at $coupling"
    done
}

test_coarse_steps_agree_with_fine_ones() {
    local preset r_off
    for preset in xga-ltps wvga-tn fhd-ips; do
        for r_off in "${LEAKAGES[@]}"; do
            expect_run 0 coarse "${WIDE[@]:2}" --preset $preset --set "panel.r_off=$r_off"
            expect_run 0 fine coarse/settings.ini --pixels --set run.fine_steps=on
            expect_alike coarse fine 0.005
        done
    done
}

# Running integrals restart every few frames; a steady picture must not notice.
test_long_runs_do_not_drift() {
    expect_run 0 out "$TCONSIM_SOURCE/tests/support/ideal-panel.ini" --pixels --set panel.r_off=20Gohm \
        --set panel.c_own=10fF --set panel.c_vertical=3fF --set video.pattern=card --set run.frames=2000
    expect_numbers out
    awk -F, 'NR > 1 && $1 >= 4 { key = $1 % 2 "," $2 "," $3
        if (key in first) { seen++; if (($5 - first[key])^2 > 1e-4^2) exit 1 } else first[key] = $5 }
        END { if (!seen) exit 1 }' out/pixels.csv || fail "the voltages drift"
}

run_case "$@"
