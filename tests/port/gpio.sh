#!/usr/bin/env bash
# The unchanged tcon through the GPIO port.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"
small=$TCONSIM_SOURCE/tests/port/small.ini

# expect_ports_agree LEVELS ARGUMENT...
expect_ports_agree() {
    expect_status 0 tconsim run "$small" --out sequencer "${@:2}"
    expect_status 0 tconsim run "$small" --out gpio --firmware gpio "${@:2}" \
        --set expect.picture="$PWD/sequencer/panel.png" --set expect.picture_tolerance="$1"
    expect_output 'ok: panel.png against'
    expect_metric gpio frames '== 4'
}

# expect_same_picture ARGUMENT...: and it is the frame buffer's
expect_same_picture() {
    expect_ports_agree 1 "$@"
    expect_metric gpio luminance_error_rms '< 0.05'
}

test_rgb888() {
    expect_same_picture
}

test_rgb565() {
    expect_same_picture --set video.source=rgb565
}

test_demux() {
    local source
    for source in rgb888 rgb565; do
        expect_same_picture --set video.source=$source --set panel.demux=4 --set panel.demux_shift=1 \
            --set drive.inversion=2h2v --set drive.demux_order=alternating
    done
}

# The oscillating signals' ripple makes a pixel depend on just when its gate opens.
test_all_five_techniques() {
    expect_ports_agree 2 --set panel.demux=2 --set drive.demux_order=balanced \
        --set drive.precharge=on --set panel.storage=previous-gate --set drive.gate=dip-after \
        --set supply.vcom=5V --set gray.interpolation=oscillating --set drive.blanking=guarded
}

test_a_slow_cpu_is_reported_and_ends_safely() {
    expect_status 1 tconsim run "$small" --out out --firmware gpio --set run.cpu_mips=12
    expect_metric out underruns '> 0'
    expect_metric out final_pins '== 0'
}

test_a_video_link_is_refused() {
    expect_status 1 tconsim run "$small" --out out --firmware gpio --set video.source=link
    expect_output 'this board has no video input'
    expect_metric out final_pins '== 0'
}

run_case "$@"
