#!/usr/bin/env bash
# What the result files hold, and how a run is judged.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

test_files() {
    need_program pngtopnm
    expect_run 0 out small.ini --pixels --set video.pattern=color:1:2:3
    [[ $(pngtopnm -plain out/input.png | xargs) == "P3 8 12 255$(printf ' 1 2 3%.0s' {1..96})" ]] ||
        fail "input.png is not the pattern"
    [[ $(pngtopnm -plain out/panel.png | head -2 | xargs) == "P3 8 12" ]] || fail "panel.png's size"
    expect_text '^frame,row,column,v_mean,v_rms$' out/pixels.csv
    expect_text '^3,11,23,-?[0-9]\.[0-9]{6},[0-9]\.[0-9]{6}$' out/pixels.csv
    expect_true "$(wc -l <out/pixels.csv) == 1 + 4 * 12 * 24 and $(wc -l <out/frames.csv) == 5"
    expect_metric out frame_crc "== $(tail -1 out/frames.csv | cut -d, -f6)"
    expect_metric out blank_lines_driven '== [0, 0, 0, 0]'
    expect_no_job_left
}

test_metrics_are_flat_and_documented() {
    expect_status 0 tconsim run small.ini --engine host
    jq -e '.engine == "host" and .width == 8 and .height == 12 and .frames == 4 and .passed
           and has("instructions_per_subpixel") and .instructions_per_subpixel == null
           and all(.[]; type != "object")' tconsim-out/metrics.json
    local name
    for name in $(jq -r 'keys[] | select(test("^(violation|shortcut)_") | not)' tconsim-out/metrics.json); do
        expect_text "\`$name\`" "$TCONSIM_SOURCE"/docs/*.md
    done
}

test_expectations() {
    expect_run 0 out small.ini --set expect.min_frames=4 --set expect.max_frames=4
    expect_run 1 out small.ini --set expect.max_frames=3
    expect_output 'FAILED: frames is 4, and should be at most 3'
    jq -e '.passed == false' out/metrics.json
    expect_run 1 out small.ini --set expect.min_frames=5
    local dc_mv
    dc_mv=$(metric out dc_max_mv)
    expect_run 0 out small.ini --set "expect.max_dc_max_mv=${dc_mv%.*}.999mV" \
        --set "expect.min_dc_max_mv=$dc_mv" --set 'expect.max_flicker_db=20 dB'
    expect_run 1 out small.ini --set "expect.min_dc_max_mv=${dc_mv}V"
    expect_status 1 tconsim run small.ini --engine host --set expect.max_min_cpu_mips=1e6
    expect_output 'min_cpu_mips is null'
}

test_violations_fail_unless_expected() {
    expect_run 1 out small.ini "${COLLIDING[@]}"
    expect_output "FAILED: violation_$(metric out first_violation) .*in frame [0-9].* at [0-9.]+ us"
    jq -e '.violations == ([with_entries(select(.key | startswith("violation_")))[]] | add)
           and .contentions > 0' out/metrics.json
    expect_run 0 out small.ini "${COLLIDING[@]}" --set expect.min_contentions=1
    expect_run 0 out small.ini "${COLLIDING[@]}" --set expect.max_violations=1000
    expect_run 1 out small.ini "${COLLIDING[@]}" --set expect.max_violations=0
    expect_run 1 out small.ini "${COLLIDING[@]}" --set expect.max_underruns=1000
}

test_findings() {
    local gray=(small.ini --set video.pattern=flat --set panel.cgs=0 --set supply.vcom=5V)
    expect_run 0 out "${gray[@]}"
    ! grep finding: stdout || fail "a finding on a good panel"
    expect_run 0 out "${gray[@]}" --set supply.vcom=5.3V
    expect_output 'common voltage is about (29[0-9]|30[0-9]) mV too high'
    expect_run 0 out "${gray[@]}" --set video.pattern=blink --set run.frames=8
    expect_output 'content_dc: .*locked to the polarity'
    expect_output 'cure: .*phase_swap_frames'
}

# probe_term OUT NAME
probe_term() {
    awk -F, -v name="$2" 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i } NR == 2 { print $at[name] }' \
        "$1/probes.csv"
}

test_probe_blames_the_right_part() {
    local ideal=(small.ini --probe "5,7" --pixels --set video.pattern=flat:0) key term
    for key in cgs c_own c_next c_vertical; do
        ideal+=(--set "panel.$key=0")
    done
    # 22 V x 20 fF / 620 fF
    expect_run 0 out "${ideal[@]}" --set panel.cgs=20fF
    expect_output 'feedthrough +-709\.[0-9] mV'
    for key in charging:r_on=20Mohm coupling:c_own=30fF leakage:r_off=5Gohm; do
        expect_run 0 out "${ideal[@]}" --set "panel.${key#*:}"
        for term in charging feedthrough coupling leakage; do
            expect_true "($(probe_term out "${term}_v") | fabs > 0.02) == (\"$term\" == \"${key%:*}\")"
        done
        expect_true "$(probe_term out mean_v) - $(grep ^3,5,7, out/pixels.csv | cut -d, -f4) | fabs < 1e-4"
    done
    expect_run 2 out small.ini --probe 12,0
    expect_output 'rows 0 to 11'
}

run_case "$@"
