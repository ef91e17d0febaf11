#!/usr/bin/env bash
# Other controllers' waveforms, on real drivers.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

cat >glass.ini <<'TEXT'
[run]
frames = 3
[video]
modeline = 0.272109 16 17 18 20 12 13 14 22 ; a line of 73.5 us
image = noise.ppm
[panel]
model = linear
c_own = 0F
c_next = 0F
c_vertical = 0F
[crystal]
mode = tn
[gray]
bits = 6
references = 4.5V 1.2V
correction = off
TEXT

# controller NAME=VALUE...: writes capture.vcd, with these variables of controller.awk changed
controller() {
    local setting variables=()
    for setting in bits=6 sth=5000 period=100 edge=50 high=45 ld=500 pol=1000 stv=1000 stv_end=9000 \
        cpv=30000 oe=1500 "$@"; do
        variables+=(-v "$setting")
    done
    awk "${variables[@]}" -f "$TCONSIM_SOURCE/tests/parts/controller.awk" >capture.vcd
}

# map_pins LOWEST_BIT LINE...
map_pins() {
    local lane bit
    printf '%s\n' '[pins]' 'sth = STH' 'clk = CLK' 'TP = LD' 'ckv = CPV' "${@:2}" >pins.ini
    for lane in 0 1 2; do
        for ((bit = $1; bit < 6; bit++)); do
            echo "bus_code$((8 * lane + bit)) = D$lane$bit" >>pins.ini
        done
    done
}

LIMITED=(--set source.codes_per_clock=3 --set source.polarity=alternate --set source.first_data_clock=1
    --set source.start_in_latch=violation --set source.top_clock=10MHz --set source.least_clock_width=40ns
    --set source.setup_time=30ns --set source.hold_time=30ns --set source.least_latch_width=500ns
    --set source.pol_setup_time=1us --set source.pol_hold_time=1us --set gate.least_clock_width=10us
    --set gate.setup_time=900ns --set gate.hold_time=5us --set gate.least_enable_width=1.5us
    --set gate.top_clock=14kHz)

# replay STATUS SETTING...
replay() {
    expect_status "$1" tconsim replay capture.vcd glass.ini --pins pins.ini --out out "${@:2}"
}

test_each_limit_is_a_named_violation() {
    local broken
    map_pins 0 'stv = STV' 'oe = !OE' 'pol = POL'
    controller
    replay 0 "${LIMITED[@]}"
    expect_run 0 plain glass.ini
    expect_picture out plain/panel.png 1
    for broken in period=99:bus_clock_fast high=39:bus_clock_width edge=29:bus_setup \
        'edge=71 high=50:bus_hold' ld=499:latch_width pol=1001:polarity_setup pol=2999:polarity_hold \
        sth=2400:start_in_latch cpv=9999:gate_clock_width stv=1001:gate_start_setup \
        stv_end=6899:gate_start_hold oe=1499:gate_enable_width; do
        # shellcheck disable=SC2086
        controller ${broken%:*}
        replay 1 "${LIMITED[@]}"
        expect_only out "${broken#*:}"
    done
    controller
    replay 1 "${LIMITED[@]}" --set gate.top_clock=13.5kHz
    expect_only out gate_clock_fast
}

# Each period is 100 ns, and falls short by only 0.2 ns.
test_a_clock_that_is_barely_too_fast() {
    map_pins 0 'stv = STV' 'oe = !OE' 'pol = POL'
    controller
    replay 1 "${LIMITED[@]}" --set source.top_clock=9.98MHz
    expect_only out bus_clock_fast
}

test_rev_inverts_the_data() {
    map_pins 0 'stv = STV' 'oe = !OE' 'pol = POL' 'rev = REV'
    controller rev=1
    expect_run 0 plain glass.ini
    replay 0 "${LIMITED[@]}" --set source.data_inversion=pin
    expect_picture out plain/panel.png 1
    replay 0 "${LIMITED[@]}"
    expect_output 'no pins for BUS_INVERT'
    expect_metric out luminance_error_rms "> $(metric plain luminance_error_rms) + 0.1"
}

test_a_start_pulse_that_is_too_wide() {
    map_pins 0 'stv = STV' 'oe = !OE' 'pol = POL'
    controller
    awk '$0 == "0STH" && seen++ { late = 2; next } 1; $0 == "0CLK" && late && !--late { print "0STH" }' \
        capture.vcd >wide.vcd
    mv wide.vcd capture.vcd
    local lanes=(--set source.codes_per_clock=3 --set source.first_data_clock=1)
    replay 0 "${lanes[@]}" --set source.start_clocks=3
    replay 1 "${lanes[@]}" --set source.start_clocks=2
    expect_metric out violation_start_width '> 0'
}

test_channels_with_data_sheet_names_need_no_map() {
    controller
    expect_status 1 tconsim replay capture.vcd glass.ini --out out "${LIMITED[@]}"
    expect_output 'taken as .*GATE_START, GATE_CLOCK, GATE_ENABLE'
    expect_output "output enable's sense"
    printf '[pins]\nstv = STV\ngate_start = STV\n' >pins.ini
    replay 2
    expect_output 'has already'
}

test_game_boy_advance() {
    local swing=(--set supply.common_swing=2.5V --set drive.inversion=row)
    local parts=("${swing[@]}" --set source.part=hr-tft-source --set gate.part=hr-tft-gate)
    map_pins 1 'sps = !STV' 'pol = VCOM' 'vcom = VCOM'
    controller game_boy=1 bits=5 falling=1 period=238 edge=119 high=118
    paint '' | awk 'NR > 1 { $1 -= $1 % 8 } 1' >five-bits.ppm
    expect_run 0 plain glass.ini "${swing[@]}" --set video.image=five-bits.ppm
    replay 0 "${parts[@]}"
    expect_picture out plain/panel.png 1
    replay 1 "${parts[@]}" --set source.idle_latch=violation
    expect_only out latch_without_data
    replay 1 "${parts[@]}" --set gate.start_clocks=1
    expect_metric out violation_gates_together '> 0'
    echo 'oe = high' >>pins.ini
    replay 0 "${parts[@]}" --set gate.enable=pin
    expect_output 'tied high'
}

# expect_realtek PYTHON_ARGUMENTS: of its dictionary
expect_realtek() {
    need_shared parts/waveform.py
    need_program python3
    PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=$TCONSIM_SHARED/parts python3 -c \
        "import waveform as w; w.write(w.Path('made'), dict(w.RTD2660, $1))"
    expect_run 0 plain made/plain.ini
    expect_status 0 tconsim replay made/capture.vcd made/panel.ini --pins made/pins.ini --out out
    expect_metric out frames '== 4'
    expect_picture out plain/panel.png 2
    expect_metric out dc_max_mv "- $(metric plain dc_max_mv) | fabs < 12.5" # no frame is longer
}

test_realtek() {
    expect_realtek ''
}

test_realtek_six_lanes_falling_through_blanking() {
    expect_realtek "lanes=6, edge='falling', through_blanking=True"
}

run_case "$@"
