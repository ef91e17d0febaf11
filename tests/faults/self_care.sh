#!/usr/bin/env bash
# The trim of the common voltage, the inversion guard and the phase swap.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

PANEL=("video.modeline=$(modeline 16 96)" run.frames=16)

# best_vcom_mv FROM_MV TO_MV STEP_MV SETTING...: where a sweep finds the least flicker
best_vcom_mv() {
    local setting settings=()
    for setting in "${PANEL[@]}" "${@:4}"; do
        settings+=(--set "$setting")
    done
    expect_status 0 tconsim sweep --engine host --out "sweep-$3" "${settings[@]}" \
        --set meter.advice=off --vary "supply.vcom=$1mV..$2mV:$3mV"
    jq -Rn '[inputs | split(",")] | (.[0] | index("flicker_db")) as $flicker |
        (.[0] | index("supply.vcom")) as $vcom | .[1:] | min_by(.[$flicker] | tonumber)[$vcom] |
        tonumber * 1000 | round' "sweep-$3/sweep.csv"
}

# expect_trim LIMIT_MV PRESET SETTING...: the gray lies on one polarity of dot inversion
expect_trim() {
    local settings=("run.preset=$2" video.pattern=dots:128:0 drive.inversion=dot "${@:3}")
    local best offset
    run 0 out "${PANEL[@]}" "${settings[@]}" run.frames=1
    best=$(metric out 'vcom_mv')
    best=$(best_vcom_mv $((${best%.*} - 200)) $((${best%.*} + 200)) 40 "${settings[@]}")
    best=$(best_vcom_mv $((best - 24)) $((best + 24)) 4 "${settings[@]}")
    echo "the sweep's best is $best mV"
    for offset in -500 500; do
        run 0 out "${PANEL[@]}" "${settings[@]}" run.frames=2 drive.trim_vcom=on \
            "supply.vcom=$((best + offset))mV"
        expect_metric out vcom_mv "- $best | fabs <= $1"
    done
}

test_trim_tn() { expect_trim 10 wvga-tn; }
# This panel misses 10 mV, and is held to the 15 mV that the trim was designed for.
test_trim_tn_demux() { expect_trim 15 xga-ltps; }
test_trim_ips() { expect_trim 10 fhd-ips; }
test_trim_ips_demux() { expect_trim 10 fhd-ips panel.demux=3; }

test_trim_without_a_sensor() {
    run 0 out "${PANEL[@]}" drive.trim_vcom=on meter.light_sensor=off supply.vcom=4.1V
    expect_output 'no light sensor'
    expect_metric out vcom_mv '== 4100'
}

# The common voltage is off, as it is somewhere on every real panel.
GUARDED=("video.modeline=$(modeline 64 96)" run.frames=12 supply.vcom=4.7V)

# expect_switch PATTERN INVERSION OTHER
expect_switch() {
    run 0 plain "${GUARDED[@]}" "video.pattern=$1" "drive.inversion=$2"
    run 0 out "${GUARDED[@]}" "video.pattern=$1" "drive.inversion=$2" "drive.other_inversion=$3"
    expect_output 'the picture defeats the inversion: switched in frame 2'
    expect_metric plain flicker_db '> -30'
    expect_metric out flicker_db "< $(metric plain flicker_db) - 20"
}

test_defeating_pictures_switch_the_inversion() {
    expect_switch dots dot 2-line
    expect_switch dots:0:100 dot column
    expect_switch columns column dot
    expect_switch rows row dot
}

test_ordinary_pictures_do_not() {
    local pattern
    for pattern in card flat:128 ramp bars window checker:8 noise rows columns color:0:128:0; do
        run 0 out "${GUARDED[@]}" run.frames=5 "video.pattern=$pattern" drive.other_inversion=2-line
        ! grep inversion out/console.txt || fail "$pattern switched the inversion"
    done
}

# A switch in every frame would hold half the sub-pixels at one polarity. This picture brings DC of
# its own, so the run is compared with one that never switches.
test_switching_for_a_restless_picture_adds_no_dc() {
    local frame
    run 0 dots "${GUARDED[@]}" run.frames=1 video.pattern=dots
    run 0 flat "${GUARDED[@]}" run.frames=1 video.pattern=flat:128
    mkdir frames
    for frame in 0 2 4; do
        cp dots/input.png "frames/$frame.png"
    done
    for frame in 1 3 5 6 7; do
        cp flat/input.png "frames/$frame.png"
    done
    run 0 out "${GUARDED[@]}" run.frames=32 video.image=frames drive.other_inversion=2-line --pixels
    expect_output 'back to the usual inversion'
    run 0 plain "${GUARDED[@]}" run.frames=32 video.image=frames
    expect_metric out dc_max_mv "< $(metric plain dc_max_mv) + 5"
    awk -F, 'NR > 1 { balance[$2, $3] += $4 > 0 ? 1 : -1 }
        END { for (at in balance) if (balance[at]) exit 1; exit length(balance) != 3 * 64 * 96 }' \
        out/pixels.csv || fail "a sub-pixel had one polarity more often than the other"
}

test_phase_swap_of_any_period_leaves_no_dc() {
    local swap blink=("${PANEL[@]}" run.frames=48 meter.measure_frames=24) pattern
    run 0 plain "${blink[@]}" video.pattern=blink
    expect_metric plain dc_max_mv '> 1000'
    for pattern in blink flat:0; do
        for swap in 2 3 5 12; do
            run 0 out "${blink[@]}" "video.pattern=$pattern" "drive.phase_swap_frames=$swap"
            expect_metric out dc_max_mv '< 120'
        done
    done
}

test_phase_swap_evens_out_alternating_retraces() {
    local uneven=("${PANEL[@]}" run.frames=16 meter.measure_frames=8 video.pattern=flat:0
        'video.blanking_lines=8 112')
    run 0 plain "${uneven[@]}"
    expect_metric plain dc_max_mv '> 1000'
    run 0 out "${uneven[@]}" drive.phase_swap_frames=4
    expect_metric out dc_max_mv '< 120'
}

run_case "$@"
