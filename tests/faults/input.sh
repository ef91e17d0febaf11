#!/usr/bin/env bash
# Input that is lost, unsteady or changed.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

PANEL=("video.modeline=$(modeline 16 48)" video.pattern=ramp-down "${QUICK_GLASS[@]}")

# expect_recovery SETTING...: the run ends with the picture of an undisturbed one, and no more DC
expect_recovery() {
    run 0 out "${PANEL[@]}" "$@"
    expect_safe_end out
    run 0 good "${PANEL[@]}" "$@" fault.video_{lost,changed}_{frame,frames}=0 \
        fault.video_lost_row=0 fault.changed_timing=none
    expect_metric out dc_max_mv "< $(metric good dc_max_mv) + 5"
    # The polarity may now be the other, which moves a level by a few steps. A row is 5.4.
    expect_picture out "map(add / length) as \$seen | $(greens good) | map(add / length) |
        [., \$seen] | transpose | all(.[0] - .[1] | fabs < 1.5)"
}

test_lost_and_back() {
    local loss
    for loss in 1:0 1:20 2:1 3:0 4:47 9:20; do
        expect_recovery run.frames=20 fault.video_lost_frame=2 drive.blanking=guarded \
            "fault.video_lost_frames=${loss%:*}" "fault.video_lost_row=${loss#*:}"
        # A short loss need not end the lock, but no run may end without it.
        [[ $(grep -E 'running free|locked' out/console.txt | tail -n 1) != *free ]] ||
            fail "no lock after a loss of $loss"
    done
    expect_text 'locked to the input again' out/console.txt
}

test_lost_in_mid_frame_shows_black_below() {
    run 0 out "${PANEL[@]}" video.pattern=flat:255 run.frames=3 fault.video_lost_frame=2 \
        fault.video_lost_row=20 fault.video_lost_frames=9
    expect_picture out 'map(.[8]) | (.[:20] | all(. > 240)) and (.[20:] | all(. < 40))'
}

LOST=(run.frames=20 fault.video_lost_frame=2 fault.video_lost_frames=99 meter.measure_frames=8)

test_free_run_is_black_without_dc() {
    run 0 out "${PANEL[@]}" "${LOST[@]}"
    expect_picture out 'flatten | max < 30'
    expect_metric out dc_max_mv '< 150'
    expect_frames out '.[8:] | all(.ms > 16.6 and .ms < 16.7)'
}

test_fallback_patterns() {
    local pattern
    for pattern in bars ramp; do
        run 0 out "${PANEL[@]}" "${LOST[@]}" "drive.fallback=$pattern"
        expect_metric out dc_max_mv '< 150'
        greens out | jq -c '.[24]' >"$pattern.json"
        expect_recovery run.frames=18 fault.video_lost_frame=2 fault.video_lost_frames=8 \
            "drive.fallback=$pattern"
    done
    jq -e '(.[:8] | min > 240) and (.[8:] | max < 30)' bars.json || fail "$(cat bars.json)"
    jq -e '. == sort and .[0] < 30 and .[15] > 230' ramp.json || fail "$(cat ramp.json)"
}

test_standby_and_back() {
    local sync
    for sync in video.de_only=on video.sync=hsync; do
        expect_recovery run.frames=32 fault.video_lost_frame=2 fault.video_lost_frames=20 \
            power.standby_after=100ms "$sync"
        expect_text 'no input for 100 ms' out/console.txt
        ! grep rows out/console.txt || fail "it took the middle of a frame for its start"
        expect_frames out '.[16:21] | all(.light == 0)'
    done
}

test_never_any_video() {
    run 0 out "${PANEL[@]}" run.frames=12 fault.video_lost_frames=99 power.standby_after=50ms
    expect_text 'the panel is off' out/console.txt
    expect_safe_end out
}

# expect_change MODELINE MESSAGE
expect_change() {
    expect_recovery run.frames=26 fault.video_changed_frame=2 fault.video_changed_frames=8 \
        drive.blanking=guarded "fault.changed_timing=$1"
    expect_text "$2" out/console.txt
}

test_other_size() {
    expect_change "$(modeline 20 48)" 'the input is 20 pixels wide, and the panel 16'
    expect_change "$(modeline 16 30 60 26)" 'the input ended after 30 rows, and the panel has 48'
    expect_change "$(modeline 16 52 60 4)" "the input has more rows than the panel's 48"
}

test_other_line_time() {
    local hz
    for hz in 10 20 50 200 400; do
        expect_change "$(modeline 16 48 "$hz")" 'a line takes .* ns, and 297619 are configured'
    done
}

test_other_line_time_is_followed() {
    local hz
    for hz in 30 59 120; do
        run 0 out "${PANEL[@]}" run.frames=10 fault.video_changed_frame=2 \
            fault.video_changed_frames=99 "fault.changed_timing=$(modeline 16 48 "$hz")"
        expect_frames out ".[6:] | all(.error < 0.02 and (.ms * $hz - 1000 | fabs < 1))"
    done
}

# After a slow spell, a short retrace lasts no longer than one of the slow lines did.
test_faster_again_with_short_retrace() {
    expect_recovery "video.modeline=$(modeline 16 48 60 1)" run.frames=20 \
        fault.video_changed_frame=2 fault.video_changed_frames=5 \
        "fault.changed_timing=$(modeline 16 48 25 1)"
}

test_random_retraces() {
    local sync retraces
    retraces=$(jq -nr '[range(60) | . * . * 7919 % 997 / 10 + 1] | join(" ")')
    for sync in de hsync; do
        run 0 out "${PANEL[@]}" run.frames=60 drive.blanking=guarded "video.sync=$sync" \
            "video.blanking_lines=$retraces"
        expect_frames out '.[1:] | all(.error < 0.02)'
        expect_no_text 'running free' out/console.txt
    done
}

# The nanosecond clock wraps after 4.29 s: in frame 256 or so.
test_clock_wraps() {
    local small=("video.modeline=$(modeline 2 12)" drive.blanking=guarded) after
    run 0 out "${PANEL[@]}" "${small[@]}" run.frames=530
    expect_frames out '.[4:] | map(.light) | max - min < 0.005'
    for after in never 2s; do
        run 0 out "${PANEL[@]}" "${small[@]}" run.frames=540 fault.video_lost_frame=3 \
            fault.video_lost_frames=520 "power.standby_after=$after"
        expect_frames out '(.[10:520] | all(.light < 0.01)) and .[-1].error < 0.02'
    done
}

# In a trace, polarity and levels change only while the gate's token is off the rows.
test_settings_change_between_frames() {
    run 0 out "${PANEL[@]}" run.frames=12 video.pattern=dots drive.trim_vcom=on \
        drive.other_inversion=2-line drive.phase_swap_frames=4 --vcd-frames all
    awk '$1 == "$var" { name[$4] = $5 }
        /^[01]/ { pin = name[substr($0, 2)]; level = substr($0, 1, 1) + 0; pins[pin] = level }
        !/^1/ { next }
        pin == "GATE_CLOCK" { row = pins["GATE_START"] ? -1 : row + 1 }
        pin == "LEVELS_LOAD" && ++loads > 1 && !pins["GATE_START"] { exit 1 }
        pin == "GATE_ENABLE" && row == 0 { polarity = pins["SOURCE_POLARITY"]; frames++ }
        pin == "GATE_ENABLE" && row > 0 && row < 48 && polarity != pins["SOURCE_POLARITY"] { exit 1 }
        END { if (loads < 3 || frames < 20) exit 1 }' out/trace.vcd ||
        fail "a setting changed within a frame"
}

run_case "$@"
