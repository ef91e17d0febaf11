#!/usr/bin/env bash
# The controller of examples/verilog, simulated by Icarus Verilog and replayed.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"
need_program iverilog vvp
cp "$TCONSIM_SOURCE"/examples/verilog/* .

# The card that controller.v describes, shown by the stock firmware on the same panel. An odd
# number of frames ends in the polarity that the controller ends in.
awk 'BEGIN { print "P3 64 48 255"
    for (y = 0; y < 48; y++) for (x = 0; x < 64; x++) for (colour = 0; colour < 3; colour++)
        print x == y ? 255 : y < 32 ? 255 * (int(x / 2 ^ (3 + colour)) % 2) : 4 * x }' >card.ppm
expect_status 0 tconsim run panel.ini --engine host --set video.image=card.ppm --set run.frames=17 \
    --out firmware

# replay STATUS
replay() {
    iverilog -o bench bench.v controller.v
    vvp bench
    expect_status "$1" tconsim replay controller.vcd panel.ini --pins pins.ini --out out \
        --set video.image=card.ppm --set expect.picture="$PWD/firmware/panel.png" \
        --set expect.picture_tolerance=1
}

test_the_controller_draws_its_card() {
    replay 0
    expect_output 'ok: panel.png against'
    expect_metric out violations '== 0'
    expect_metric out frames '== 4'
    expect_metric out luminance_error_rms '< 0.05'
}

# Icarus gives a net that copies a port an identifier of its own.
test_the_bench_may_repeat_a_ports_name() {
    sed -i 's/controller tcon (.*/&\nwire [7:0] code = tcon.code;/' bench.v
    replay 0
    expect_true "$(awk '$5 == "code" { print $4 }' controller.vcd | sort -u | wc -l) == 2"
    expect_output 'ok: panel.png against'
}

test_a_wrong_picture_is_noticed() {
    sed -i 's/sub_pixel % 3/2 - &/' controller.v
    replay 1
    expect_output 'FAILED: panel.png against'
    expect_metric out violations '== 0'
}

test_a_wrong_protocol_is_noticed() {
    sed -i 's/ ^ odd_frame;/;/' controller.v
    replay 1
    expect_output violation_polarity_stuck
}

run_case "$@"
