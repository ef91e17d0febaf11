#!/usr/bin/env bash
# The equations and figures of CN1581277, in sixteenths of step x capacitance / total, for rows 4 to 7.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

PANEL=$TCONSIM_SOURCE/tests/techniques/patent-panel.ini
TOLERANCE=0.6

# shifts OUT TOTAL_FF FRAME...: a JSON array by row and source line, averaged over the frames
shifts() {
    awk -F, -v total="$2" -v frames=" ${*:3} " -v count=$(($# - 2)) '
        NR > 1 && index(frames, " " $1 " ") && $2 >= 4 && $2 < 8 {
            shift[$2, $3] += (($4 < 0 ? -$4 : $4) - 2) / (4 / total) * 16 / count
            seen++
        }
        END {
            if (!seen) exit 1
            for (row = 4; row < 8; row++) {
                for (line = 0; line < 24; line++) printf "%s%f", line ? "," : "[", shift[row, line]
                print "]"
            }
        }' "$1/pixels.csv" | jq -sc .
}

# expect_line SHIFTS LINE EXPECTED: the patent counts lines from 1
expect_line() {
    echo "line $2: $(jq -c "map(.[$2 - 1])" <<<"$1")"
    expect_true "[($1 | map(.[$2 - 1])), $3] | transpose | all(.[0] - .[1] | fabs <= $TOLERANCE)"
}

test_equations() {
    expect_run 0 own "$PANEL" --pixels --set panel.c_next=0
    expect_line "$(shifts own 601 2)" 2 '[-9, -7, -7, -9]'
    expect_line "$(shifts own 601 2)" 8 '[-9, -7, -7, -9]'
    expect_run 0 next "$PANEL" --pixels --set panel.c_own=0
    expect_line "$(shifts next 601 2)" 2 '[7, -7, 9, -9]'
    expect_line "$(shifts next 601 2)" 8 '[9, -9, 7, -7]'
}

# Green column n is line 3n - 1.
test_figure_39() {
    local mean green
    expect_run 0 out "$PANEL" --pixels
    mean=$(shifts out 602 2 3)
    expect_line "$mean" 2 '[-2, -14, 2, -18]'
    expect_line "$mean" 8 '[0, -16, 0, -16]'
    expect_line "$mean" 20 '[0, -16, 0, -16]'
    for green in 1 2 4 5 6 8; do
        expect_true "$mean | length == 4 and all(.[3 * $green - 2] + 8 | fabs - 8 | fabs - 2 | fabs <= $TOLERANCE)"
    done
}

test_figure_40() {
    local mean green
    expect_run 0 out "$PANEL" --pixels --set drive.demux_order=alternating
    mean=$(shifts out 602 2 3)
    for green in 1 3 5 7; do
        expect_line "$mean" $((3 * green - 1)) '[0, -16, 0, -16]'
        expect_line "$mean" $((3 * green + 2)) '[-16, 0, -16, 0]'
    done
}

run_case "$@"
