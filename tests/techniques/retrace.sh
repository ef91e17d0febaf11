#!/usr/bin/env bash
# Where the lines that are driven in the retrace meet the next frame.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

PANEL=("$TCONSIM_SOURCE/tests/support/ideal-panel.ini" --set drive.inversion=row --set panel.model=full)
WOBBLE=(--set 'video.blanking_lines=37.8 38.2 38 37.9 38.2' --set run.frames=10)

test_unmasked_collides_when_the_retrace_wobbles() {
    expect_run 0 steady "${PANEL[@]}" --set drive.blanking=unmasked --set video.blanking_lines=38
    expect_metric steady blank_lines_driven '== [38, 38, 38, 38]'
    expect_run 1 out "${PANEL[@]}" "${WOBBLE[@]}" --set drive.blanking=unmasked
    expect_metric out contentions '> 0'
    expect_output 'a line started before'
}

test_masked_does_not() {
    local sync
    for sync in de hsync; do
        expect_run 0 out "${PANEL[@]}" "${WOBBLE[@]}" --set drive.blanking=masked \
            --set drive.blank_margin=2 --set video.sync=$sync
        # Two less than the retrace before, rounded up. In 37.8 lines, a 37th would run into STV.
        expect_metric out blank_lines_driven '| .[1:6] == [36, 37, 36, 36, 36]'
    done
}

# A margin of one line is enough for a retrace with a fraction, although STV comes a line early.
test_masked_gives_way_to_the_lead_line() {
    expect_run 0 out "${PANEL[@]}" "${WOBBLE[@]}" --set drive.blanking=masked --set drive.blank_margin=1 \
        --set 'video.blanking_lines=37.8 37.1 38'
    expect_metric out blank_lines_driven '| .[1:4] == [36, 37, 36]'
}

test_masked_collides_when_the_retrace_shortens() {
    expect_run 1 out "${PANEL[@]}" --set drive.blanking=masked --set 'video.blanking_lines=200 20.5'
    expect_metric out contentions '> 0'
}

random_retraces() {
    local sync=$1 lines='' length
    RANDOM=$2 # a subshell would seed itself anew, so the numbers are drawn here
    for _ in {1..1000}; do
        printf -v length '%d.%02d ' $((4 + RANDOM % (RANDOM % 4 ? 696 : 12))) $((RANDOM % 100))
        lines+=$length
    done
    expect_run 0 out "${PANEL[@]}" --set drive.blanking=guarded --set "video.sync=$sync" \
        --set "video.blanking_lines=$lines" --set run.frames=1000 "${@:3}"
    jq -e --arg lines "$lines" '[.blank_lines_driven, [$lines | scan("[0-9.]+") | tonumber | ceil]]
        | transpose | length == 1000 and all(.[0] >= .[1] - 2 and .[0] <= .[1] - 1)' out/metrics.json ||
        fail "a retrace was driven for less than M - 2 lines, or for all"
}

test_guarded_never_collides_on_de() { random_retraces de 1 --set video.de_only=on; }
test_guarded_never_collides_on_hsync() { random_retraces hsync 2; }

test_guarded_never_collides_around_a_dip() {
    random_retraces de 3 --set drive.gate=dip-before --set panel.storage=next-gate
}

test_guarded_drives_nearly_all_of_a_steady_retrace() {
    local lines
    for lines in 4 38 38.5 700; do
        expect_run 0 out "${PANEL[@]}" --set drive.blanking=guarded --set video.blanking_lines=$lines
        expect_metric out blank_lines_driven "| length == 4 and all(. >= ($lines | ceil) - 2)"
    done
}

run_case "$@"
