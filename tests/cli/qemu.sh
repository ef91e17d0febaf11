#!/usr/bin/env bash
# Starting QEMU: what may be missing, the debugger and the live view.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# listeners PORT: the addresses that listen on it, as the kernel spells them
listeners() {
    cat /proc/net/tcp /proc/net/tcp6 2>/dev/null |
        awk -v port="$(printf %04X "$1")" '$4 == "0A" && split($2, at, ":") && at[2] == port { print at[1] }'
}

# Below the range that the kernel hands out by itself.
free_port() {
    local port=$((20000 + $$ % 10000))
    while [[ $(listeners "$port") ]]; do
        port=$((port + 1))
    done
    echo "$port"
}

qemu_of_run() {
    pgrep -P "$RUN"
}

qemu_listens() {
    [[ $(listeners "$1") ]] && qemu_of_run >/dev/null
}

expect_loopback_only() {
    wait_until qemu_listens "$1"
    [[ $(listeners "$1") == 0100007F ]] || fail "port $1 is open on $(listeners "$1")"
}

has_ended() {
    [[ $(ps -o stat= -p "$1") != [^Z]* ]]
}

test_missing_parts() {
    TCONSIM_QEMU=nowhere expect_status 4 tconsim run small.ini
    expect_output 'nowhere is missing.*--engine host'
    TCONSIM_FIRMWARE_DIR=nowhere expect_status 4 tconsim run small.ini
    expect_output 'tcon-newlib.elf is missing'
    TCONSIM_QEMU=/bin/true expect_status 4 tconsim run small.ini
    expect_output 'left no results'
    [[ ! -e tconsim-out ]] || fail "a failed run left a folder"
}

test_what_is_no_firmware() {
    local case
    head -c 5000 "$STOCK_FIRMWARE/tcon-newlib.elf" >short.elf
    for case in 'small.ini:not an ELF' '/bin/true:another processor' 'short.elf:cut short' \
        'absent.elf:No such file'; do
        expect_status 2 tconsim run small.ini --firmware "${case%:*}"
        expect_output "${case#*:}"
    done
}

test_odd_names_reach_qemu() {
    local odd="-a b,hold=on,'c' \"d\" <script>"
    mkdir -- "$odd"
    cp -- "$STOCK_FIRMWARE/tcon-picolibc.elf" "$odd/$odd.elf"
    TMPDIR="$SCRATCH/$odd" expect_status 0 tconsim run small.ini --firmware="$odd/$odd.elf" --out="$odd"
    expect_run 0 plain small.ini --firmware picolibc
    expect_same_file "$odd/metrics.json" plain/metrics.json
}

test_crash_leaves_earlier_results() {
    expect_run 0 out small.ini
    fingerprint out >before
    expect_run 3 out small.ini --firmware "$TEST_FIRMWARE/ending-crash.elf"
    fingerprint out | diff before -
    expect_no_job_left
}

test_slow_cpu_is_named() {
    expect_run 1 out small.ini --set run.cpu_mips=5
    expect_output 'FAILED: underruns'
    expect_output 'CPU .* too slow.*run.cpu_mips'
    expect_run 0 out small.ini --set run.cpu_mips=5 --set expect.min_underruns=1 \
        --set expect.min_violations=0
}

test_qemu_dies_with_the_tool() {
    local qemu
    start_run --set run.frames=1000000
    wait_until qemu_of_run
    qemu=$(qemu_of_run)
    kill -KILL "$RUN"
    expect_end 137
    wait_until has_ended "$qemu"
}

test_semihosting_is_off_unless_asked_for() {
    expect_run 3 out small.ini --firmware "$TEST_FIRMWARE/semihosting.elf"
    ! grep 'from the guest' stdout stderr || fail "the guest reached the host"
    expect_run 0 out small.ini --firmware "$TEST_FIRMWARE/semihosting.elf" --semihosting
    expect_output 'from the guest'
}

test_gdb_stops_in_tcon() {
    need_program gdb-multiarch
    local port attach
    port=$(free_port)
    start_run small.ini --gdb-port "$port" --out debugged
    expect_loopback_only "$port"
    attach=$(grep gdb-multiarch stdout)
    bash -c "$attach -nx -batch -ex 'break tcon_run' -ex continue -ex 'print config->height' -ex detach" >gdb.log
    expect_text 'Breakpoint 1, tcon_run' gdb.log
    expect_text ' = 12$' gdb.log
    expect_end 0
    expect_run 0 plain small.ini
    expect_same_file debugged/panel.png plain/panel.png
}

test_live_view() {
    local port greeting
    port=$(free_port)
    start_run small.ini --live-port "$port"
    expect_loopback_only "$port"
    expect_output "vncviewer 127.0.0.1::$port"
    read -r -t 60 greeting <"/dev/tcp/127.0.0.1/$port"
    [[ $greeting == RFB* ]] || fail "no VNC server: $greeting"
    kill -INT "$RUN"
    expect_end 130
    [[ -z $(listeners "$port") ]] || fail "QEMU is still listening"
}

run_case "$@"
