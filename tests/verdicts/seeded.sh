#!/usr/bin/env bash
# seeded.sh PART PARTS: ordinary scenarios with still pictures, at their default length and at ten
# times that. SEED=n draws others.
# shellcheck disable=SC2016 # the dollars are jq's
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"
# shellcheck source=../support/seeded.sh
source "$TCONSIM_SOURCE/tests/support/seeded.sh"

SCENARIOS=300
mapfile -t PRESETS < <(tconsim presets | awk '/^[a-z]/ { print $1 }')

# strip PRESET: 24 pixels of its width with the same loads, and up to 480 of its rows, at a half to twice its rate
strip() {
    local rows
    draw 0 19
    rows=$((DRAWN == 0 ? 480 : 24 + DRAWN % 4 * 8))
    draw 0 5
    mapfile -t VALUES < <(awk -v rows=$rows -v rate=$DRAWN '$1 == "common_r" { ohms = $3 + 0 }
        $1 == "modeline" { width = $4; rows = rows < $8 ? rows : $8; split("1 1 1 0.5 1.5 2", speeds)
            total = rows + 4 + int(($11 - $8 - 4) * rows / $8)
            print "video.modeline=" $3 * speeds[rate + 1] * total / $11, 24, $5, $6, $7, rows, rows + 1, rows + 2, total }
        END { print "panel.common_r=" ohms * width / 24 "ohm" }' "$TCONSIM_SOURCE/cli/presets/$1.ini")
}

sometimes() {
    draw 1 "$1"
    ((DRAWN > 1)) || "${@:2}"
}

shift_vcom() {
    draw -250 250
    VALUES+=("supply.vcom=$(awk -v mv=$DRAWN '$1 == "vcom" { print $3 + mv / 1000 }' \
        "$TCONSIM_SOURCE/cli/presets/$1.ini")V")
}

draw_scenario() {
    draw 0 $((${#PRESETS[@]} - 1))
    local preset=${PRESETS[DRAWN]}
    strip "$preset"
    VALUES+=("run.preset=$preset" meter.advice=off run.threads=1)
    pick video.pattern card card flat:32 flat:128 flat:200 ramp ramp-down bars window:128:255 \
        window:64:0 checker:4 dots:128 rows columns color:200:120:40
    sometimes 3 vary panel.temperature -30 70 ''
    sometimes 4 vary crystal.relax_time 3 30 ms
    sometimes 4 shift_vcom "$preset"
    sometimes 4 pick gray.dither on
    sometimes 4 pick drive.inversion frame row column 2-line
    sometimes 8 pick drive.phase_swap_frames 4 8 30
    sometimes 8 pick drive.precharge on
    sometimes 8 pick drive.blanking guarded one-line
    sometimes 8 vary drive.brightness 10 90 %
    sometimes 8 pick crystal.clc_ratio 1.2 2.5 3
    sometimes 8 pick crystal.contrast 20 300 5000
    sometimes 8 pick panel.r_on 5Mohm 15Mohm
    sometimes 8 pick panel.r_off 500Gohm 3Tohm
    sometimes 12 pick video.source rgb888 rgb565
    sometimes 12 pick panel.model linear
}

# How much of each figure can be seen: about half of what docs/faults.md counts as visible, and a
# tenth of a figure that is larger than that. Flicker under -60 dB is all alike. Retention and its
# ghost are the ions' drift.
COMPARE='{luminance_error_rms: 0.002, luminance_error_max: 0.01, gray_error_max_steps: 1,
        flicker_contrast_percent: 0.5, flicker_ripple_percent: 0.5, flicker_subpixel_percent: 3,
        dc_max_mv: 15, dc_mean_mv: 15, dc_spread_mv: 15, crosstalk_vertical_percent: 0.5,
        crosstalk_horizontal_percent: 0.5, shadow_percent: 0.5, row_stripes_percent: 1,
        column_stripes_percent: 1, frame_stripes_percent: 1.5, uniformity_percent: 1, tint_percent: 1,
        source_power_mw: 0.01, gate_power_mw: 0.01, backlight_percent: 0.1} as $visible |
    . as [$short, $long] |
    def differs($a; $b; $by): ($a | type) != ($b | type) or ($a != null and ($a - $b | fabs) > $by);
    if $short.findings | index("unsettled") then "unsettled" else [
        ($visible | to_entries[] | select(differs($short[.key]; $long[.key];
            [.value, ($long[.key] // 0 | fabs) / 10] | max)) | .key),
        ("flicker_db", "flicker_area_db" | select(differs([$short[.], -60] | max; [$long[.], -60] | max; 2))),
        (select(($short.findings | sort) != ($long.findings | sort)) | "findings")
        | "\(.): \($short[.]) and \($long[.])"] +
        [select($short.luminance_error_rms > 0.06 and $short.findings == [] and $short.passed) | "a plain pass"]
    | if . == [] then "alike" else "DIFFERENT \(join(", "))" end end'

# run_drawn OUT [ASSIGNMENT]: false if a real driver IC cannot do what was drawn
run_drawn() {
    local status=0 assignments=("${VALUES[@]}" "${@:2}")
    tconsim run --engine host --out "$1" "${assignments[@]/#/--set=}" >log 2>&1 || status=$?
    ((status <= 2)) || fail "${assignments[*]}: $(<log)"
    ((status < 2))
}

# compare [ASSIGNMENT]: the long run ends at the same place in the drive's cycle, since some figures
# are those of the last frame alone
compare() {
    local frames cycle
    frames=$(metric short frames) cycle=$(metric short measured_frames)
    run_drawn long "$@" "run.frames=$((frames + (9 * frames + cycle - 1) / cycle * cycle))"
    OUTCOME="$(jq -rs "$COMPARE" {short,long}/metrics.json) after $frames"
}

STATE=$((${SEED:-1} * 1000 + $1))
for ((done = 0; done < SCENARIOS / $2; done++)); do
    until draw_scenario && run_drawn short; do :; done
    compare
    # Ions go on drifting for many seconds. They are to blame if the runs agree without them.
    if [[ $OUTCOME == DIFFERENT* ]]; then
        run_drawn short crystal.retention=0
        compare crystal.retention=0
        OUTCOME=${OUTCOME/#alike/alike-without-ions}
    fi
    echo "$OUTCOME: ${VALUES[*]@Q}" >>outcomes
done
cut -d' ' -f1 outcomes | sort | uniq -c
expect_no_text '^DIFFERENT' outcomes
# Saying "unsettled" is allowed, but an ordinary scenario should seldom need to.
expect_true "$(grep -c '^alike' outcomes) >= 0.97 * $done"
