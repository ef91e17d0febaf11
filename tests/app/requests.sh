#!/usr/bin/env bash
# What an application can ask of tcon while it runs. firmware/scripts.c has the applications.
# shellcheck disable=SC2016 # the dollars are jq's
# shellcheck source=../faults/common.sh
source "$(dirname "$0")/../faults/common.sh"

# Glass without parasitics, so that any DC is the drive's: 8x48, at 60 Hz with 14 blank lines.
PANEL=("$TCONSIM_SOURCE/tests/support/ideal-panel.ini" "video.modeline=$(modeline 8 48 60 14)"
    gray.correction=on video.source=rgb888 run.frames=100000)
LINE_MS=0.269
RECORD=(--pixels --vcd-frames all --probe '0,0' --probe '24,1' --probe '47,2')

# play OUT SCRIPT [SETTING...]: the script ends the run
play() {
    run 0 "$1" "${PANEL[@]}" --firmware "$TEST_FIRMWARE/app-$2.elf" "${@:3}"
    expect_safe_end "$1"
    expect_metric "$1" underruns '== 0'
}

# net_dc OUT: the largest sum of any sub-pixel's voltage over the whole run, in V ms. One unpaired
# frame of the faintest level would give 0.5 V x 16.7 ms.
net_dc() {
    awk -F, 'FNR == 1 { next } NR == FNR { ms[$1] = $2; next }
        { sum[$2, $3] += $4 * ms[$1] }
        END {
            for (at in sum) if (sum[at]^2 > most^2) most = sum[at]
            print length(sum) ? sqrt(most^2) : "error(\"no pixels\")"
        }' "$1/frames.csv" "$1/pixels.csv"
}

# probed_dc OUT: the same from the probes, which also see the power sequences between the frames
probed_dc() {
    awk '/^#/ { ms = substr($0, 2) / 1e6 }
        /^r/ { sum[$2] += volts[$2] * (ms - since[$2]); volts[$2] = substr($1, 2); since[$2] = ms }
        END {
            for (at in sum) if (++probes && sum[at]^2 > most^2) most = sum[at]
            print probes == 3 ? sqrt(most^2) : "null"
        }' "$1/trace.vcd"
}

# expect_no_dc OUT: less than a fifth of that
expect_no_dc() {
    local dc
    for dc in "$(net_dc "$1")" "$(probed_dc "$1")"; do
        echo "$1: net DC $dc V ms in $(metric "$1" frames) frames"
        expect_true "$dc >= 0 and $dc < 1.67"
    done
}

# Levels 60 and 200 give 0.045 and 0.58 of white. A frame of both lies in between.
TORN='map(select(.light > 0.08 and .light < 0.54)) | length'

test_tear_when_drawing_in_view() {
    play out draws_in_view
    expect_frames out "$TORN >= 15"
    expect_frames out 'map(select(.error > 0.1)) | length >= 15'
}

test_tear_never_when_presenting() {
    local batch
    for batch in 1 16; do
        play out presents "drive.batch_lines=$batch"
        expect_frames out "$TORN == 0"
        expect_frames out 'map(.light > 0.3) | [., .[1:]] | transpose |
            map(select(. == [false, true])) | length == 20'
        expect_frames out 'map(.error) | max < 0.01'
    done
}

# Several whole frames are in the queue at once.
test_tear_never_on_a_panel_of_two_rows() {
    play out presents "video.modeline=$(modeline 8 2 600 3)" drive.batch_lines=16
    expect_frames out "$TORN == 0"
    expect_frames out '(map(.error) | max < 0.01) and length > 40'
}

test_sleep_for_30_s() {
    play out sleeps "${RECORD[@]}"
    expect_text 'awake again' out/console.txt
    expect_frames out 'map(select(.ms > 100)) | length == 1 and .[0].ms > 30000 and .[0].light == 0'
    expect_frames out 'map(.ms > 100) as $long | .[$long | index(true):] | any(.light > 0.55)'
    expect_frames out 'map(.error) | max < 0.01'
    expect_no_dc out
}

test_sleep_with_video() {
    play out sleeps video.source=link
    expect_text 'awake again' out/console.txt
    expect_frames out 'map(select(.light == 0)) | length > 30 * 60'
    expect_frames out '.[-7:] | any(.light > 0.2)'
}

test_sleep_on_real_glass() {
    run 0 out --preset xga-ltps "video.modeline=$(modeline 8 48 60 14)" video.source=rgb888 \
        run.frames=100000 power.backlight_off_delay=50ms --firmware "$TEST_FIRMWARE/app-sleeps.elf"
    expect_safe_end out
    expect_text 'awake again' out/console.txt
}

test_sleep_for_good_still_ends_the_run() {
    play out sleeps_for_good run.frames=12
    expect_metric out asleep '== 1'
    expect_metric out frames '< 12'
}

test_refresh() {
    local hz
    play out changes_refresh "${RECORD[@]}"
    for hz in 30 75 15 47.5 60; do
        expect_frames out "map(select(.ms - 1000 / $hz | fabs <= $LINE_MS / 2 + 0.001)) | length >= 4"
    done
    # 50 lines of 268.817 us
    expect_text '^granted 74400$' out/console.txt
    expect_frames out '[range(0; length; 2) as $at | .[$at].ms - .[$at + 1].ms | fabs] | max < 0.001'
    expect_no_dc out
}

test_brightness_at_run_time() {
    play out dims "${RECORD[@]}"
    # No frame is partly dimmed, but for the one line of its 62 that leads the next scan in. The
    # setting lasts through the sleep.
    expect_frames out '.[0].light as $full | map(.light / $full | select(. > 0.02)) |
        (map(select(. - 0.25 | fabs < 0.002)) | length >= 8) and (last - 0.25 | fabs < 0.002) and
        all((. - 0.25 | fabs < 0.002) or (. - 1 | fabs < 0.002 + 0.75 / 62))'
    expect_frames out 'map(.error) | max < 0.01'
    expect_no_dc out
}

test_brightness_from_the_scenario() {
    local firmware flat=("${PANEL[@]}" run.frames=4 video.pattern=flat:200 run.cpu_mips=200)
    for firmware in newlib gpio; do
        run 0 out "${flat[@]}" drive.brightness=40% --firmware "$firmware"
        # Level 200 is 0.58 of white. 40 % of that is level 132.
        expect_picture out 'flatten | min >= 130 and max <= 134'
        expect_metric out luminance_error_rms '< 0.01'
    done
    run 0 host "${flat[@]}" drive.brightness=40% --engine host
    expect_picture host 'flatten | min >= 130 and max <= 134'
    run 0 dark "${flat[@]}" drive.brightness=0
    expect_picture dark 'flatten | max == 0'
    run 2 out "${flat[@]}" drive.brightness=101%
    expect_output 'drive.brightness.*out of range'
}

# expect_top_left NAME RED GREEN BLUE
expect_top_left() {
    local seen
    seen=$(sed -n "s/^$1 //p" out/console.txt | tr ' ' ,)
    expect_true "[[$seen], [$2, $3, $4]] | transpose | all(.[0] - .[1] | fabs <= 2)"
}

test_mirror_and_flip() {
    play out turns "${RECORD[@]}"
    expect_top_left plain 40 40 200
    expect_top_left mirror 180 40 200
    expect_top_left flip 40 196 200
    expect_top_left both 180 196 200
    expect_frames out 'map(.error) | max < 0.01'
    expect_no_dc out
}

test_mirror_video() {
    play out turns video.source=link video.pattern=ramp
    expect_text '^plain 1?[0-9] ' out/console.txt
    expect_text '^mirror 2[0-9][0-9] ' out/console.txt
    expect_frames out 'map(.error) | max < 0.01'
}

test_gamma_and_vcom() {
    play out retunes "${RECORD[@]}"
    expect_top_left negative 215 215 55
    expect_top_left own 40 40 200
    expect_metric out vcom_mv '== 5200'
    # Each pair of frames has the old VCOM or the new, and none a mixture.
    awk -F, 'NR > 1 && $2 == 20 && $3 == 0 { pair[int($1 / 2)] += $4 / 2 }
        END { for (at in pair) printf "%.2f\n", pair[at] + 1 }' out/pixels.csv | sort -u | xargs >dc
    expect_text '^0.80 1.00$' dc
}

# Filling the code tables is a step's longest job, and dither makes four sets of them.
test_gamma_in_time_at_full_width() {
    run 0 out --preset wvga-tn 'video.modeline=33.26 800 840 968 1056 96 106 108 141' \
        gray.dither=on run.cpu_mips=480 run.frames=100000 --firmware "$TEST_FIRMWARE/app-retunes.elf"
    expect_text '^own ' out/console.txt
    expect_metric out underruns '== 0'
}

test_bad_requests_are_refused() {
    local source
    for source in rgb888 link; do
        play out refuses "video.source=$source"
        expect_text 'all refused' out/console.txt
    done
}

# at_random SEED [SETTING...]
at_random() {
    play out at_random "power.standby_after=$((1000 + $1))ms" "${@:2}"
    expect_text '^100 commands$' out/console.txt
}

test_random_sleep_refresh_and_brightness() {
    local seed
    for seed in 1 2 3; do
        at_random "$seed" "${RECORD[@]}"
        expect_frames out '(map(.ms | round) | unique | length > 5) and any(.light == 0)'
        expect_no_dc out
    done
    at_random 4 "${RECORD[@]}" drive.blanking=masked drive.phase_swap_frames=2 \
        power.backlight_off_delay=40ms
    expect_no_dc out
    at_random 5 --pixels "video.modeline=$(modeline 8 2 600 3)" drive.batch_lines=16
    expect_true "$(net_dc out) < 0.167"
    # A neighbour's gate pulse and the precharge leave DC of their own, so only violations count.
    at_random 7 panel.storage=next-gate drive.gate=dip-before drive.precharge=on drive.blanking=masked
}

test_random_commands_with_video() {
    at_random 6 "${RECORD[@]}" video.source=link video.pattern=ramp drive.blanking=guarded
    expect_true "$(net_dc out) < 1.67"
    # The run's first power-up scans one idle frame in black, at 4.46 V. Nothing may add to that.
    expect_true "$(probed_dc out) - 4.46 * 16.667 | fabs < 1.67"
}

run_case "$@"
