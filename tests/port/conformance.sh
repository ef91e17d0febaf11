#!/usr/bin/env bash
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

# run_suite STATUS FIRMWARE ARGUMENT...
run_suite() {
    expect_status "$1" tconsim run "$TCONSIM_SOURCE/hal/conformance/tcon-board.ini" --out out \
        --firmware "$TEST_FIRMWARE/conformance-$2.elf" "${@:3}"
    expect_text "^1\.\.$(grep -cE '^(not )?ok [0-9]+ - ' out/console.txt)\$" out/console.txt
}

# expect_pass SKIPS
expect_pass() {
    cat out/console.txt
    ! grep -q '^not ok' out/console.txt || fail "a rule is broken"
    (($(grep -c '# SKIP' out/console.txt) == $1)) || fail "$1 rules should be skipped"
}

test_sequencer_port_passes() {
    run_suite 0 sequencer
    expect_pass 0
}

test_gpio_port_passes() {
    run_suite 0 gpio --set run.cpu_mips=100
    expect_pass 3
    expect_text 'video-ring.* SKIP the board has no video input' out/console.txt
}

# In the order of the flaws in firmware/broken_port.c.
test_each_broken_port_fails_and_names_its_rule() {
    local rule flaw=0
    run_suite 0 broken --set drive.blank_margin=$flaw
    for rule in clock-rate sleep-on-time clock-wrap queue-no-wait step-times step-count \
        late-refused invalid-refused queue-depth queue-order own-wires load-codes load-signs \
        power-up levels-checked video-ring video-order; do
        run_suite 1 broken --set drive.blank_margin=$((++flaw))
        grep -A 1 -E "^not ok [0-9]+ - $rule: " out/console.txt ||
            fail "flaw $flaw does not break $rule: $(cat out/console.txt)"
        expect_metric out firmware_status '!= 0' >/dev/null
    done
}

run_case "$@"
