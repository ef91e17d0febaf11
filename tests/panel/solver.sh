#!/usr/bin/env bash
# The solver's answer must not depend on how the work is split, and its short cuts must be small.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

# Wide enough for three strips.
WIDE=(--preset xga-ltps --pixels --set 'video.modeline=24 360 372 420 496 24 25 26 30' --set run.frames=9
    --set video.pattern=noise --set panel.r_off=100Gohm --set meter.advice=off)

# expect_alike A B TOLERANCE_V: in v_mean and v_rms, from frame 2 on
expect_alike() {
    paste -d, <(cut -d, -f1-5 "$1/pixels.csv") <(cut -d, -f4,5 "$2/pixels.csv") | awk -F, -v tolerance="$3" '
        NR > 1 && $1 >= 2 { for (at = 4; at < 6; at++) if (($at - $(at + 2))^2 > worst) worst = ($at - $(at + 2))^2 }
        END { print "worst difference in mV:", 1000 * sqrt(worst); exit !(NR > 100 && sqrt(worst) <= tolerance) }' ||
        fail "$1 and $2 differ"
}

test_any_thread_count() {
    local threads
    for threads in 1 2 3; do
        expect_run 0 $threads "${WIDE[@]}" --set run.threads=$threads
        expect_same_file 1/pixels.csv $threads/pixels.csv
        expect_same_file 1/metrics.json $threads/metrics.json
    done
}

same_as_portable() {
    grep -qw "$2" /proc/cpuinfo || skip "this CPU has no $1"
    expect_run 0 portable "${WIDE[@]}" --set run.vector_path=portable
    expect_run 0 other "${WIDE[@]}" --set "run.vector_path=$1"
    expect_same_file portable/pixels.csv other/pixels.csv
    expect_same_file portable/panel.png other/panel.png
}

test_avx2_path() { same_as_portable avx2 avx2; }
test_avx512_path() { same_as_portable avx512 avx512vl; }

# On a flat field every group of 24 lines is alike, wherever the strips' seams fall.
test_strips_leave_no_seam() {
    local coupling
    for coupling in 1pF 8pF 40pF; do
        expect_run 0 out "${WIDE[@]}" --set video.pattern=flat:100 --set panel.model=linear \
            --set run.frames=3 --set panel.line_coupling=$coupling
        awk -F, '$1 == 2 && $3 >= 96 && $3 < 984 { key = $2 "," $3 % 24
            if (key in first) { seen++; if (($4 - first[key])^2 > 1e-4^2) exit 1 } else first[key] = $4 }
            END { if (!seen) exit 1 }' out/pixels.csv || fail "a seam at $coupling"
    done
}

test_coarse_steps_agree_with_fine_ones() {
    local preset
    for preset in xga-ltps wvga-tn fhd-ips; do
        expect_run 0 coarse "${WIDE[@]:2}" --preset $preset
        expect_run 0 fine "${WIDE[@]:2}" --preset $preset --set run.fine_steps=on
        expect_alike coarse fine 0.005
    done
}

# Running integrals restart every few frames; a steady picture must not notice.
test_long_runs_do_not_drift() {
    expect_run 0 out "$TCONSIM_SOURCE/tests/support/ideal-panel.ini" --pixels --set panel.r_off=20Gohm \
        --set panel.c_own=10fF --set panel.c_vertical=3fF --set video.pattern=card --set run.frames=2000
    awk -F, 'NR > 1 && $1 >= 4 { key = $1 % 2 "," $2 "," $3
        if (key in first) { seen++; if (($5 - first[key])^2 > 1e-4^2) exit 1 } else first[key] = $5 }
        END { if (!seen) exit 1 }' out/pixels.csv || fail "the voltages drift"
}

run_case "$@"
