#!/usr/bin/env bash
# The patents' claims, on the pins and the lines. docs/techniques.md maps each claim to its test.
# shellcheck disable=SC2016 # the dollars are jq's and awk's
# shellcheck source=../faults/common.sh
source "$(dirname "$0")/../faults/common.sh"

# 12 rows of 20 us, and lines that settle at once. Its gray is 2.25 V, black 0.5 V and white 4.5 V.
PANEL=("$TCONSIM_SOURCE/tests/support/ideal-panel.ini" panel.line_r=500ohm run.frames=6)
ROWS=12
EIGHT_ROWS='video.modeline=1 8 10 12 20 8 9 10 12'

# trace SETTING...: latches.json gets the latches of three whole scans, with line 0's voltage
trace() {
    run 0 out "${PANEL[@]}" --vcd --probe source:0 "$@"
    awk -f "$TCONSIM_SOURCE/tests/techniques/latches.awk" out/trace.vcd |
        jq -s 'map(select(.frame >= 1 and .frame <= 3))' >latches.json
    expect_latches "map(select(.row == $ROWS - 1).frame) | unique == [1, 2, 3]"
}

# expect_latches CONDITION: in jq. `scans` is a list of each scan's latches, and `steps` makes pairs
# of neighbours.
expect_latches() {
    jq -e "$STRICT_JQ def scans: group_by(.frame); def blank: map(select(.row >= $ROWS or .row < 0));
        def steps: [.[:-1], .[1:]] | transpose; def near(wanted): . - wanted | fabs < 0.01;
        $1" latches.json >/dev/null || fail "not true: $1
$(jq -c '.[]' latches.json | head -n 60)"
}

# changes NAME: [microseconds, value] for each change of a wire or a probe in out/trace.vcd
changes() {
    awk -v name="$1" '$1 == "$var" && $5 == name { code = $4 }
        /^#/ { us = substr($0, 2) / 1000 }
        /^[01]/ && substr($0, 2) == code { value = substr($0, 1, 1) }
        /^r/ && $2 == code { value = substr($1, 2) }
        value != last { printf "[%.3f, %s]\n", us, value; last = value }' out/trace.vcd | jq -sc .
}

# samples NAME: [microseconds, volts] for each sample of a probe, changed or not
samples() {
    awk -v name="$1" '$1 == "$var" && $5 == name { code = $4 }
        /^#/ { us = substr($0, 2) / 1000 }
        /^r/ && $2 == code { printf "[%.3f, %s]\n", us, substr($1, 2) }' out/trace.vcd | jq -sc .
}

# EP0617398: 1 H at VGH, with 2 H at 22 V x 20 fF / 300 fF below VGL after it or before it.
test_gate_has_three_levels() {
    local pair
    for pair in 'dip-after previous-gate [[17, 1], [-6.467, 2]]' 'dip-before next-gate [[-6.467, 2], [17, 1]]'; do
        read -r gate storage levels <<<"$pair"
        run 0 out "${PANEL[@]}" "drive.gate=$gate" "panel.storage=$storage" panel.cgs=20fF --vcd --probe gate:5
        expect_true "$(changes gate_5) | [.[:-1], .[1:]] | transpose |
            map([(.[0][1] * 1000 | round) / 1000, ((.[1][0] - .[0][0]) / 20 | round)]) |
            map(select(.[0] != -5 and .[1] > 0)) | .[1:7] | index($levels + $levels) != null"
    done
}

# CN1581277, claim 1. Line 0's polarity and the pattern tell which lines of its group flip.
test_flipping_lines_come_first() {
    local span blanking
    for span in 2 4; do
        for blanking in hold guarded; do
            trace panel.demux=4 "drive.inversion=${span}h${span}v" drive.demux_order=inverted-first \
                drive.blanking=$blanking drive.demux_second_sweep=first-row video.blanking_lines=6
            expect_latches "map(select(.row > 0 and .row < $ROWS)) | group_by([.frame, .row]) |
                length == 33 and all(map((.row + .select) % $span != 0) | . == sort)"
        done
    done
    # Under hold, row 0 follows row 7 of the other polarity: all flip but the line that usually does.
    local ROWS=8
    trace "$EIGHT_ROWS" panel.demux=4 drive.inversion=4h4v drive.demux_order=inverted-first
    expect_latches 'scans | all(map(select(.row == 0).select) == [1, 2, 3, 0, 1, 2, 3, 0])'
}

test_row_0_is_as_even_as_the_others() {
    local setting spreads
    for setting in drive.blanking={hold,masked,guarded} 'drive.inversion=2h2v drive.demux_second_sweep=first-row'; do
        # shellcheck disable=SC2086
        run 0 out "${PANEL[@]}" "$EIGHT_ROWS" --pixels panel.demux=4 panel.line_coupling=1.5pF drive.inversion=4h4v \
            drive.demux_order=balanced $setting
        spreads=$(awk -F, '$1 == 4 { print "[" $2 ", " ($4 < 0 ? -$4 : $4) "]" }' out/pixels.csv |
            jq -sc 'group_by(.[0]) | map(map(.[1]) | max - min)')
        # A neighbour that flips drags a line by 200 mV.
        expect_true "$spreads | length == 8 and max < 0.05"
    done
}

# Claim 2, for N / m even and odd: each line meets each of the four conditions equally often.
test_write_conditions_are_even() {
    local pair demux span ROWS=25
    for pair in '4 2' '6 2' '12 4'; do
        read -r demux span <<<"$pair"
        trace "video.modeline=1 8 10 12 20 25 26 27 29" "panel.demux=$demux" "drive.inversion=${span}h${span}v" \
            drive.demux_order=balanced
        expect_latches "def sign(\$row): (\$row + .select) / $span | floor % 2;
            scans[0] | map(select(.row < $ROWS)) | steps | map(select(.[1].row > 0) |
            [.[1].select, (.[1] | sign(.row) != sign(.row - 1)), (map(sign(.row)) | .[0] != .[1])]) |
            group_by(.[0]) | length == $demux and (map(map(.[1:]) | sort) | unique | length == 1)"
    done
}

# Claim 3.
test_order_swaps_at_any_interval() {
    local frames
    for frames in 1 3 4; do
        run 0 out "${PANEL[@]}" --vcd run.frames=14 panel.demux=4 drive.inversion=2h2v \
            drive.demux_order=alternating drive.demux_swap_frames=$frames
        awk -f "$TCONSIM_SOURCE/tests/techniques/latches.awk" out/trace.vcd | jq -s . >latches.json
        expect_latches "scans | map(map(select(.row == 4).select) | select(length == 4)) |
            (unique == [[0, 2, 3, 1], [2, 0, 1, 3]]) and ([steps | to_entries[] |
            select(.value[0] != .value[1]).key] | length >= 3 and (steps | all(.[1] - .[0] == $frames)))"
    done
}

# EP0622772: half a line of the last level's mirror, plus a Vm that changes sign with each line.
test_precharge_under_every_inversion() {
    local inversion
    for inversion in frame row 2-row column dot 2-line 3h3v; do
        trace drive.precharge=on drive.precharge_vm=0.3V drive.precharge_vm_alternates=on \
            drive.inversion=$inversion video.pattern=noise drive.blanking=guarded
        expect_latches "steps | map(select(.[1].vm != 0)) | length > 40 and
            all(.[1].vm as \$sign | .[0].volts + .[1].volts | near(0.3 * \$sign))"
        expect_latches "steps | map(select(.[0].vm != 0)) | all(.[1].vm == 0 and (.[1].us - .[0].us | near(10)))"
        expect_latches 'scans | all(map(select(.vm != 0)) | steps | all(.[0].vm == - .[1].vm))'
        expect_latches 'map(select(.row == 0 and .vm != 0).vm) | steps | all(.[0] == - .[1])'
    done
}

OSCILLATING=(gray.bits=6 gray.oscillator_period=8us drive.inversion=frame)

# EP0655726, claims 1 and 6: three signals, high for 1, 2 and 4 ticks of 1 us, and never together.
test_oscillating_signals() {
    local signal
    run 0 out "${PANEL[@]}" "${OSCILLATING[@]}" gray.interpolation=oscillating --vcd
    for signal in 0 1 2; do
        changes OSCILLATOR$signal >$signal.json
    done
    # A latch restarts the period, so only the first 16 us of a line hold whole ones.
    jq -se --argjson start "$(changes SOURCE_LATCH | jq 'map(select(.[1] == 1))[-20][0]')" '
        map(. as $edges | [range(16) | ($start + . + 0.5) as $us | $edges | map(select(.[0] < $us)) | last[1]]) ==
        ([[0, 0, 0, 0, 0, 0, 1, 0], [0, 0, 0, 0, 1, 1, 0, 0], [1, 1, 1, 1, 0, 0, 0, 0]] | map(. + .))' \
        {0,1,2}.json || fail "the signals are wrong"
    expect_status 0 tconsim replay out/trace.vcd "${PANEL[0]}" --out replayed
}

# ticks_of LOW_BITS: the source line in each tick of a period, 1 at 2.5 V and 0 at 2.25 V.
# Ticks of one level may share a step of the solver, and the probe's sample comes at its end.
ticks_of() {
    run 0 out "${PANEL[@]}" "${OSCILLATING[@]}" "gray.interpolation=$2" "video.pattern=flat:$((128 + 4 * $1))" \
        --vcd --probe source:0
    samples source_0 | jq -c --argjson start "$(changes SOURCE_LATCH | jq 'map(select(.[1] == 1))[-20][0]')" '
        . as $samples | [range(8) | ($start + 9 + . - 0.002) as $us | $samples | map(select(.[0] > $us)) |
        (first[1] - 5 | fabs - 2.25) / 0.25 | round | fabs]'
}

# Claims 2, 4, 5 and 7: eight duties between two adjacent references. Claim 3: some by inversion.
test_oscillating_duties() {
    local kind low
    for kind in oscillating oscillating-inverted; do
        for low in {0..7}; do
            ticks_of "$low" $kind
        done | jq -sc . >$kind.json
        expect_true "$(cat $kind.json) | map(add) == [range(8)] and (flatten | unique == [0, 1])"
    done
    expect_true "$(cat oscillating-inverted.json) | .[5:] == (.[1:4] | reverse | map(map(1 - .)))"
}

# US20030052852, claims 1, 2 and 4: M - N lines on the picture's grid, and then N without a latch.
test_masked_stops_before_the_frame() {
    local margin gate
    for gate in 'drive.gate=two-level' 'drive.gate=dip-before panel.storage=next-gate'; do
        for margin in 1 2 5; do
            # shellcheck disable=SC2086
            trace drive.blanking=masked drive.blank_margin=$margin video.blanking_lines=10 video.de_only=on $gate
            expect_latches "scans | all(blank | length == 10 - $margin)"
            expect_latches "steps | all(.[1].row as \$row | .[1].us - .[0].us |
                near(if \$row == 0 then 20 * ($margin + 1) else 20 end))"
        done
    done
    trace drive.blanking=masked drive.blank_margin=9 video.blanking_lines=10
    expect_latches 'scans | all(blank | length == 2)'
}

# Figure 10.
test_one_line() {
    trace drive.blanking=one-line video.blanking_lines=10.4
    expect_latches "scans | all(blank | map(.row) == [$ROWS])"
}

# Claim 5, paragraphs 173 and 261.
test_blank_lines_keep_the_period() {
    local pair inversion rows
    for pair in 'row 1' 'dot 1' '2-line 2' '5-line 5' '3-row 3' '4h4v 4'; do
        read -r inversion rows <<<"$pair"
        trace drive.blanking=guarded video.blanking_lines=14 "drive.inversion=$inversion"
        expect_latches "scans | all(length == $ROWS + 13 and
            (map((.volts > 0) == (.row / $rows | floor % 2 == 0)) | unique | length == 1))"
    done
    for inversion in frame column; do
        trace drive.blanking=guarded video.blanking_lines=14 drive.inversion=$inversion
        expect_latches "scans | all(steps | map(select(.[0].volts * .[1].volts < 0)[1].row) == [$ROWS + 7])"
    done
}

# Paragraph 261: VCOM swings with the rows, so the lines need only 2.25 V - 2 V.
test_common_inversion_every_n_rows() {
    trace drive.inversion=3-row supply.common_swing=2V --pixels
    expect_volts out 0.001 '(f + int(r / 3)) % 2 ? -2.25 : 2.25'
    expect_latches 'all(.volts | fabs | near(0.25))'
}

# Claim 6, and paragraph 128.
test_blank_level() {
    local pair
    for pair in black:0.5 white:4.46 64:1.7 192:2.8; do
        trace drive.blanking=masked video.blanking_lines=10 "drive.blank_level=${pair%:*}"
        expect_latches "blank | length == 24 and all(.volts | fabs | near(${pair#*:}))"
    done
    run 2 out "${PANEL[@]}" drive.blank_level=256
    expect_output 'black, white, or 0 to 255'
}

# Claims 3 and 21, and paragraph 253. From frame 2 on, DE comes 0.3 H later after HSYNC. To DE, that
# retrace is 10.3 lines, and so M is 11; HSYNC still counts 10.
test_hsync_sees_through_a_varying_back_porch() {
    local varying=('video.modeline=1 8 16 18 20 12 13 14 22' 'fault.changed_timing=1 8 10 12 20 12 13 14 22'
        fault.video_changed_frame=2 fault.video_changed_frames=9 drive.blanking=masked drive.blank_margin=2)
    trace "${varying[@]}" video.sync=hsync
    expect_latches 'scans | map(blank | length) == [8, 8, 8]'
    expect_metric out contentions '== 0'
    trace "${varying[@]}" video.sync=de
    expect_latches 'scans | map(blank | length) | max == 9'
}

run_case "$@"
