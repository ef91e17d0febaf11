#!/usr/bin/env bash
# The port's contracts and refusals, and the harness's.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# conform STATUS ORDERS
conform() {
    printf '%s\0' "$2" >orders.txt
    emulate "$1" "$BUILT/rig/conformance.elf" --out chip --flash 0x10100000=orders.txt \
        --limit-ms 20000
}

test_conformance() {
    local wiring
    for wiring in three-lanes one-lane; do
        conform 0 $wiring
        cat chip/console.txt
        expect_chip '.exit_code == 0'
        expect_text '^ok .* load-codes: [^#]*$' chip/console.txt
        ! grep SKIP chip/console.txt | grep -v video || fail "a rule was skipped"
    done
}

test_conformance_catches_wrong_delay() {
    conform 1 slow-loop
    expect_text '^not ok .* step-times' chip/console.txt
}

test_sleeps_and_powers_down() {
    prepare small.ini 64 48 1
    run_rig 0 'one-lane nap' --limit-ms 5000
    expect_chip '.exit_code == 0'
    replay 0
    ! grep 'not checked: .*rail_order' stderr || fail "the power sequence was not checked"
    [[ $(edges 28 1 | wc -l) == 2 && $(edges 10 0 | wc -l) == 2 ]] ||
        fail "the backlight and VDD did not each go on and off twice"
}

test_recovers_from_masked_interrupts() {
    prepare small.ini 64 48 3 source.part=nt3960 drive.batch_lines=8
    run_rig 1 stall --pins pins.ini --frames 3
    expect_output 'the port counted [0-9]+ underruns'
    # The stall breaks the drivers' rules, but the last frame must be in step again.
    replay 1
    expect_run 0 bench "${SCENARIO[@]}"
    expect_status 0 tconsim compare replayed bench --tolerance 2
}

test_refusals() {
    prepare small.ini 64 48 1
    run_rig 1 clash
    expect_output 'hal: two wires share a GPIO'
    run_rig 1 133-mhz
    expect_output 'a cycle of whole nanoseconds'
    run_rig 1 three-lanes
    expect_output "differ from the board's lanes"
    prepare small.ini 64 48 1 source.polarity=per-code
    run_rig 1 one-lane
    expect_output 'no sign wire'
    prepare small.ini 64 48 3 source.codes_per_clock=3 panel.storage=previous-gate drive.gate=dip-after
    run_rig 1 three-lanes
    expect_output 'no pin for GATE_DIP'
}

test_harness_refusals() {
    local rig=$BUILT/rig/rig.elf
    prepare small.ini 64 48 1
    emulate 2 pins.ini --out chip
    expect_output 'pins.ini: it is not an ELF file'
    emulate 2 "$rig" --out chip --frames 2
    expect_output 'needs --pins'
    emulate 2 "$rig" --out chip --flash 0x20000000=pins.ini
    expect_output 'does not lie in flash'
    emulate 2 "$rig" --out chip --emulator nowhere
    expect_output 'nowhere lacks rp2040js'
    run_rig 1 one-lane --pins pins.ini --frames 2 --limit-ms 10
    expect_output '0 of 2 frames'
    # A reset vector that leads into the boot ROM.
    printf '\001\001\000\000' >vector.bin
    emulate 3 "$rig" --out chip --flash 0x10000104=vector.bin
    expect_output 'crash at 0x100: .*boot ROM'
}

run_case "$@"
