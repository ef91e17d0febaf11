#!/usr/bin/env bash
# Dither, sRGB and overdrive.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

SMALL=(--preset wvga-tn --set 'video.modeline=0.69 256 260 270 288 34 36 38 40' --set meter.advice=off)

# Level 129 is code 32 and a quarter: each sub-pixel gets 33 once in four frames of each polarity.
test_dither_is_not_locked_to_the_polarity() {
    local six_bits=("$TCONSIM_SOURCE/tests/support/ideal-panel.ini" --pixels --set gray.bits=6
        --set 'gray.references=0V 6.4V' --set video.pattern=flat:129 --set run.frames=10)
    expect_run 0 plain "${six_bits[@]}"
    expect_volts plain 0.0005 '(f + r + c) % 2 ? -3.2 : 3.2'
    expect_run 0 out "${six_bits[@]}" --set gray.dither=on
    expect_metric out dc_max_mv '< 0.1'
    expect_numbers out
    awk -F, 'NR > 1 && $1 >= 2 { size = $4 < 0 ? -$4 : $4; pixel[$2 "," $3 "," ($4 < 0)] += size / 4; frame[$1] += size / 288 }
        END { for (key in pixel) if ((pixel[key] - 3.225)^2 > 1e-7) exit 1
              for (key in frame) if ((frame[key] - 3.225)^2 > 1e-7) exit 1
              exit !length(frame) }' out/pixels.csv || fail "a polarity or a frame is off 3.225 V"
}

test_srgb() {
    expect_status 0 tconsim calibrate "${SMALL[@]}" --set gray.gamma=srgb --out tables
    local ramp=("${SMALL[@]}" --set gray.tables=tables/gamma.csv --set video.pattern=ramp --set run.frames=16)
    expect_run 0 srgb "${ramp[@]}" --set gray.gamma=srgb
    expect_metric srgb gray_error_max_steps '<= 1'
    expect_run 0 power "${ramp[@]}"
    expect_metric power gray_error_max_steps '> 4'
}

test_overdrive_halves_the_response_time() {
    local slow=("${SMALL[@]}" --set crystal.relax_time=50ms) from to state
    expect_status 0 tconsim calibrate "${slow[@]}" --out tables
    for from in 40 100 150 210; do
        for to in 40 100 150 210; do
            ((from != to)) || continue
            for state in off on; do
                expect_run 0 "$state-$from-$to" "${slow[@]}" --set gray.tables=tables/gamma.csv \
                    --set drive.overdrive=$state --set drive.overdrive_table=tables/overdrive.csv \
                    --set "video.pattern=step:$from,$to,24" --set run.frames=52
            done
            expect_metric "on-$from-$to" overshoot_percent '< 10'
        done
    done
    local mean='map(.response_time_ms) | add / length' without with
    without=$(jq -s "$mean" off-*/metrics.json)
    with=$(jq -s "$mean" on-*/metrics.json)
    echo "mean gray to gray: $without ms without overdrive, $with ms with it"
    expect_true "$with <= $without / 2"
}

test_overdrive_leaves_a_still_picture_alone() {
    expect_status 0 tconsim calibrate "${SMALL[@]}" --out tables
    expect_run 0 off "${SMALL[@]}" --set run.frames=30 --set crystal.retention=0
    expect_run 0 on "${SMALL[@]}" --set run.frames=30 --set crystal.retention=0 --set drive.overdrive=on \
        --set drive.overdrive_table=tables/overdrive.csv
    expect_same_file off/panel.png on/panel.png
}

test_tiny_panel_is_refused() {
    expect_status 2 tconsim calibrate "$TCONSIM_SOURCE/tests/support/ideal-panel.ini"
    expect_output 'at least 32x17'
}

run_case "$@"
