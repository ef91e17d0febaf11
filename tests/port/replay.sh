#!/usr/bin/env bash
# Traces of our own runs, replayed as captures.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

# Fast, since sigrok turns every nanosecond into a sample; the crystal keeps pace.
cat >panel.ini <<'TEXT'
[run]
frames = 6
[video]
modeline = 1 16 17 18 20 12 13 14 16
[crystal]
relax_time = 100us
[panel]
r_on = 500kohm
line_r = 10kohm
TEXT

# record ARGUMENT...: the run is in `run`, and its settings are those of each replay
record() {
    expect_run 0 run panel.ini --vcd-bus "$@"
}

# replay STATUS CAPTURE ARGUMENT...
replay() {
    expect_status "$1" tconsim replay "$2" run/settings.ini --out out "${@:3}"
}

expect_same_picture() {
    replay 0 "$1" --set expect.picture="$PWD/run/panel.png" --set expect.picture_tolerance=1
    expect_output 'ok: panel.png against'
}

# keep_wires REGEX: of run/trace.vcd, on standard output
keep_wires() {
    awk -v names="^($1)\$" '$1 == "$var" { if ($5 !~ names) next; kept[$4] }
        !/^[01]/ || substr($0, 2) in kept' run/trace.vcd
}

# drop_pulse WIRE NUMBER: leaves its time, in microseconds, in the file `dropped`
drop_pulse() {
    awk -v wire="$1" -v number="$2" '$5 == wire { id = $4 } /^#/ { time = substr($0, 2) }
        $0 == "1" id && ++count == number { printf "%.3f\n", time / 1000 >"dropped"; next } 1'
}

test_through_sigrok_to_the_same_picture() {
    need_program sigrok-cli
    record
    expect_same_picture run/trace.vcd
    expect_metric out frames '== 6'
    mv out direct
    sigrok-cli -i run/trace.vcd -I vcd -o capture.sr
    sigrok-cli -i capture.sr -O vcd >sigrok.vcd
    expect_same_picture sigrok.vcd
    expect_same_file direct/panel.png out/panel.png
    sigrok-cli -i run/trace.vcd -I vcd:downsample=50 -O csv >sigrok.csv
    expect_same_picture sigrok.csv
}

test_the_picture_comes_from_the_capture() {
    record --set video.pattern=flat:40
    replay 0 run/trace.vcd --set video.pattern=flat:255 --set expect.picture="$PWD/run/panel.png"
    expect_metric out luminance_error_rms '> 0.8'
}

test_demux_dip_and_precharge() {
    record --set panel.demux=2 --set drive.precharge=on --set panel.storage=next-gate \
        --set drive.gate=dip-before --set drive.blanking=guarded --set drive.guard=300ns
    expect_same_picture run/trace.vcd
}

test_gpio_trace() {
    record --firmware gpio --set video.source=rgb565
    expect_same_picture run/trace.vcd
}

test_a_missing_latch_is_reported_with_its_time() {
    record
    drop_pulse SOURCE_LATCH 30 <run/trace.vcd >broken.vcd
    replay 1 broken.vcd
    expect_output 'FAILED: violation_start_without_latch x 1: .* at [0-9.]+ us'
    expect_metric out first_violation_us "- $(<dropped) | . >= 0 and . < 1"

    # With few channels, it shows at the end of the row's 20 us. Latches before the first frame's
    # rows count too, so this is not its 30th row.
    keep_wires 'GATE_.*|SOURCE_LATCH' | drop_pulse SOURCE_LATCH 30 >broken.vcd
    replay 1 broken.vcd
    expect_output 'FAILED: violation_row_without_data x 1: .*frame 1, row 10'
    expect_metric out first_violation_us "- $(<dropped) | . > 0 and . < 20"
    [[ ! -e out/panel.png ]] || fail "there is a picture without a data bus"

    keep_wires 'BUS_START|SOURCE_LATCH' | drop_pulse SOURCE_LATCH 30 >broken.vcd
    replay 1 broken.vcd
    expect_metric out violation_start_without_latch '== 1'
    expect_metric out violations '== 1'
}

test_a_capture_may_start_and_end_anywhere() {
    local skip
    record --set supply.vcom=5V --set panel.cgs=0F --set panel.model=linear # no flicker
    keep_wires 'GATE_(START|CLOCK|ENABLE)|SOURCE_(LATCH|POLARITY)|BUS_.*' >few.vcd
    for skip in {1000..6000..263}; do
        awk -v skip="$skip" '/^#/ { times++ } !times { print; next }
            times < skip { if (!/^#/) level[substr($0, 2)] = $0; next }
            times > skip + 3500 { exit } 1
            times == skip && /^#/ { for (id in level) print level[id] }' few.vcd >part.vcd
        expect_same_picture part.vcd
    done
}

test_the_power_sequence() {
    record --vcd-frames all
    replay 0 run/trace.vcd
    drop_pulse GATE_ALL_ON 1 <run/trace.vcd >broken.vcd
    replay 1 broken.vcd
    expect_metric out violation_charge_left '== 1'
}

test_another_panels_scenario_is_noticed() {
    record
    replay 1 run/trace.vcd --set 'video.modeline=0.5 16 17 18 20 12 13 14 16'
    expect_output "lines last 20.000 us, and the scenario's 40.000 us"
}

test_levels_before_the_first_time() {
    # shellcheck disable=SC2016
    printf '%s\n' '$timescale 1ns $end' '$var wire 1 ! GATE_CLOCK $end' '$enddefinitions $end' \
        '$dumpvars 0! $end' '#100 1!' '#200 0!' '#300 1!' '#400 0!' >early.vcd
    expect_status 1 tconsim replay early.vcd panel.ini --out out
    expect_metric out violation_gate_clock_short '== 1'
}

run_case "$@"
