#!/usr/bin/env bash
# Configuration images, as the firmware meets them in its flash.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# The scenario that the stored image was made from.
PANEL=$TCONSIM_SOURCE/tests/faults/version-1.ini
STORED=$TCONSIM_SOURCE/tests/faults/version-1.bin

# expect_refusal REASON: of image.bin
expect_refusal() {
    run 1 out "$PANEL" drive.config_image=image.bin --vcd-frames all
    expect_output "configuration refused, the panel stays off: .*$1"
    expect_metric out firmware_status '== 1'
    expect_no_text '^1' out/trace.vcd # no pin rises
}

# patched OFFSET BYTES
patched() {
    cp "$STORED" image.bin
    printf '%b' "$2" | dd of=image.bin bs=1 seek="$1" conv=notrunc status=none
}

test_damaged_image_is_refused() {
    patched 0 X
    expect_refusal 'is not a configuration'
    patched 10 '\x01'
    expect_refusal 'its header is wrong'
    patched 2000 '\x5a\x5a'
    expect_refusal 'its CRC does not match'
    head -c 1000 "$STORED" >image.bin
    expect_refusal 'its CRC does not match'
}

test_newer_image_is_refused() {
    patched 4 '\xc8'
    expect_refusal 'newer than this firmware'
}

test_version_1_image_still_drives_its_panel() {
    run 0 stored "$PANEL" "drive.config_image=$STORED"
    run 0 fresh "$PANEL"
    expect_metric stored frame_crc "== $(metric fresh frame_crc)"
}

run_case "$@"
