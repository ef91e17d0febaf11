#!/usr/bin/env bash
# However a firmware ends, the run ends with a status and a message.
# shellcheck source=board.sh
source "$(dirname "$0")/board.sh"

expect_address_in() {
    local address
    address=$(grep -ohE '0x[0-9a-f]{8}' stdout stderr | head -n 1)
    arm-none-eabi-addr2line -f -e "ending-$1.elf" "$address" >place
    expect_text "^$1\$" place
}

test_crash() {
    run_firmware 3 ending-crash
    expect_output 'crashed'
    expect_output 'last words'
    expect_address_in crash
}

test_lock_up() {
    run_firmware 3 ending-lock_up
    expect_output 'crashed'
    expect_address_in lock_up
}

test_stack_overflow() {
    run_firmware 3 ending-overflow
    expect_output 'the stack overflowed'
}

test_reset_request() {
    run_firmware 3 ending-reset
    expect_output 'asked for a system reset'
}

test_spin() {
    run_firmware 3 ending-spin
    expect_output 'hung'
}

test_poll() {
    run_firmware 3 ending-poll --set run.watchdog_instructions=1e7
    expect_output 'hung'
}

test_sleep() {
    run_firmware 3 ending-doze
    expect_output 'hung'
}

test_c_libraries() {
    local libc
    for libc in newlib picolibc; do
        expect_status 1 qemu-system-arm -M tcon-board -kernel "$TEST_FIRMWARE/libc-$libc.elf"
        expect_output '^data 42, constructed 1, errno ERANGE, heap bounded$'
        expect_output '^lent 200, then 8 on, 60000000, 0$'
        expect_output 'assertion "initialised == 41" failed.*libc.c'
    done
}

run_case "$@"
