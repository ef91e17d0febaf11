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

# expect_place WORDS FUNCTION CODE: the message has the line of endings.c that holds the code
expect_place() {
    local line
    line=$(grep -nF -- "$3" "$TCONSIM_SOURCE/tests/firmware/endings.c" | cut -d : -f 1 | tail -n 1)
    expect_output "^  $1 $2\(\) at .*endings.c:$line\$"
}

test_crash() {
    run_firmware 3 ending-crash
    expect_output 'crashed'
    expect_output 'last words'
    expect_address_in crash
    expect_output 'HardFault: BusFault.*address 0x50000000'
    expect_place in crash UNMAPPED_ADDRESS
}

test_crash_without_debug_information() {
    arm-none-eabi-strip --strip-debug "$TEST_FIRMWARE/ending-crash.elf" -o symbols.elf
    expect_run 3 out "$SMALL" --firmware symbols.elf
    expect_output '^  in crash\(\)$'
    arm-none-eabi-strip symbols.elf
    expect_run 3 out "$SMALL" --firmware symbols.elf
    expect_output 'BusFault'
    expect_output 'has no symbols'
}

test_crash_in_a_task() {
    run_firmware 3 ending-task_fault
    expect_output 'UsageFault, undefined instruction'
    expect_place in task_fault 'msr psp'
    ! grep overflowed stderr || fail "the stack is blamed"
}

test_unhandled_interrupt() {
    run_firmware 3 ending-interrupt
    expect_output 'unhandled interrupt IRQ 7 \(no Interrupt7_Handler\)'
    expect_output 'in interrupt\(\)'
}

test_call_through_null() {
    run_firmware 3 ending-call_null
    expect_output 'such as NULL'
    expect_place 'called from' call_null blx
}

test_crash_stops_under_gdb() {
    local port run status=0
    need_program gdb-multiarch ss
    for ((port = 20000 + $$ % 10000; $(ss -Htan "sport = :$port" | wc -l) > 0; port++)); do :; done
    tconsim run "$SMALL" --firmware "$TEST_FIRMWARE/ending-crash.elf" --gdb-port "$port" >log 2>&1 &
    run=$!
    wait_until grep -q gdb-multiarch log
    bash -c "$(grep gdb-multiarch log) -nx -batch -ex continue -ex backtrace -ex continue" >gdb.log
    expect_text 'received signal SIGTRAP' gdb.log
    expect_text '^#0 .*crash \(\) at .*endings.c' gdb.log
    expect_text '^#1 .* in main \(\)' gdb.log
    wait "$run" || status=$?
    ((status == 3)) || fail "the status is $status"
    expect_text 'in crash\(\)' log
}

test_firmware_for_another_board() {
    arm-none-eabi-objcopy --change-addresses 0x08000000 "$TEST_FIRMWARE/ending-spin.elf" other.elf
    expect_run 2 out "$SMALL" --firmware other.elf
    expect_output "segment [0-9], from 0x08000000 .* outside tcon-board's memory"
}

test_lock_up() {
    run_firmware 3 ending-lock_up
    expect_output 'crashed'
    expect_address_in lock_up
}

test_stack_overflow() {
    run_firmware 3 ending-overflow
    expect_output 'the stack overflowed'
    expect_place in overflow 'push {'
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
