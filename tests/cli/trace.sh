#!/usr/bin/env bash
# trace.vcd, as sigrok and GTKWave read it.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# rises PIN: its rising edges in out/trace.vcd, as sigrok reads them
rises() {
    sigrok-cli -I vcd -i out/trace.vcd -C "$1" -O bits:width=0 | sed -n "s/^$1://p" | tr -d ' \n' |
        grep -o 01 | wc -l
}

# volts NAME FILE: each value of a real signal
volts() {
    awk -v name="$1" '$1 == "$var" && $5 == name { code = $4 }
                      /^r/ && $2 == code { print substr($1, 2) }' "$2"
}

test_sigrok_reads_it() {
    need_program sigrok-cli
    expect_run 0 out small.ini --vcd-frames 1-2 --probe 3,4 --probe source:4 --set panel.demux=3
    expect_status 0 sigrok-cli -I vcd -i out/trace.vcd --show
    expect_output 'SELECT2: logic'
    # The span opens with frame 1 of the video, while the glass may still be taking frame 0.
    expect_true "$(rises SELECT1) | . >= 2 * 12 and . < 3 * 12"
    expect_true "$(rises SOURCE_LATCH) - 3 * $(rises SELECT1) | fabs <= 3"
}

test_gtkwave_reads_it() {
    need_program vcd2fst fst2vcd
    expect_run 0 out small.ini --probe gate:3 --probe source:4 --probe 3,4 --vcd-frames 1-2 \
        --set gray.correction=off --set 'gray.references=2V 2V'
    vcd2fst out/trace.vcd trace.fst
    fst2vcd trace.fst >again.vcd
    expect_text 'wire 1 . GATE_CLOCK' again.vcd
    volts gate_3 again.vcd | jq -se 'min == -5 and max == 17'
    volts source_4 again.vcd | jq -se '(min - 3 | fabs) < 0.1 and (max - 7 | fabs) < 0.1'
    volts pixel_3_4 again.vcd | jq -se 'max - min > 4'
}

test_span() {
    expect_run 0 all small.ini --vcd
    expect_run 0 one small.ini --vcd-frames 2
    grep '^#' all/trace.vcd | tr -d '#' | jq -se '. == unique and .[-1] - .[0] > 4 * 320000 - 80000'
    grep '^#' one/trace.vcd | tr -d '#' | jq -se '.[-1] - .[0] | . > 240000 and . < 2 * 320000'
    expect_same_file all/metrics.json one/metrics.json
    expect_run 2 out small.ini --vcd-frames 2-4
    expect_output 'frames 0 to 3'
}

run_case "$@"
