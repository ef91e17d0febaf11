#!/usr/bin/env bash
# tcon, the GPIO port and the conformance suite on other CPUs than the board's.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"
here=$TCONSIM_SOURCE/tests/port
rv32=(-march=rv32imac -mabi=ilp32)

# All that the archives may need from outside: the HAL, four functions that C compilers assume,
# and integer arithmetic that the CPU lacks. So no heap, no floating point and no I/O.
allowed='hal_[a-z_]+|mem(cpy|move|set|cmp)|__(u?div|u?mod|mul|ashl|ashr|lshr|clz|ctz|popcount)[sd]i[23]'
allowed+='|__aeabi_(u?[il]div(mod)?|lmul|llsl|llsr|lasr)|__gnu_thumb1_case_[a-z]+'

# foreign_symbols TOOLS ARCHIVE
foreign_symbols() {
    comm -23 <("$1-nm" -j --undefined-only "$2" | sort -u) <("$1-nm" -j --defined-only "$2" | sort -u) |
        { grep -vxE "$allowed|" || true; }
}

# expect_freestanding TOOLS ARCHIVE
expect_freestanding() {
    local foreign text data bss
    foreign=$(foreign_symbols "$@")
    [[ -z $foreign ]] || fail "$2 needs $foreign"
    read -r text data bss _ < <("$1-size" --totals "$2" | tail -n 1)
    ((data + bss == 0)) || fail "$2 has $((data + bss)) bytes of writable static data"
    echo "$2: $text bytes"
}

# build_for TOOLS FLAG...: the project's own cross build, in which a warning is an error. Its folder
# is kept for the next run, and `cross` leads to it.
build_for() {
    local archive folder=$TCONSIM_BUILD/tests/port/cross-${2#*=}
    mkdir -p "$folder"
    ln -s "$folder" cross
    need_program "$1-gcc"
    expect_status 0 cmake -S "$TCONSIM_SOURCE" -B "$folder" -G Ninja -DCMAKE_SYSTEM_NAME=Generic \
        -DCMAKE_C_COMPILER="$1-gcc" -DCMAKE_C_FLAGS="${*:2} -Werror" \
        -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY
    expect_status 0 cmake --build "$folder" --target tcon hal_gpio hal_conformance
    for archive in tcon/libtcon.a hal/libhal_gpio.a hal/libhal_conformance.a; do
        expect_freestanding "$1" "cross/$archive"
    done
}

# Floating point is left to software, so that any use of it shows as a symbol.
build_for_arm() {
    build_for arm-none-eabi "-mcpu=cortex-$1" -mthumb -mfloat-abi=soft
}

test_cortex_m0plus() { build_for_arm m0plus; }
test_cortex_m4() { build_for_arm m4; }
test_cortex_m7() { build_for_arm m7; }
test_cortex_m33() { build_for_arm m33; }

test_the_check_sees_heap_floats_and_statics() {
    local code
    need_program arm-none-eabi-gcc
    for code in 'void *malloc(unsigned); void *f(void) { return malloc(1); }' \
        'int f(int x) { return x * 1.5f; }' 'int f(void) { static int n; return ++n; }'; do
        arm-none-eabi-gcc -mcpu=cortex-m4 -xc -c - -o bad.o <<<"$code"
        if (expect_freestanding arm-none-eabi bad.o); then fail "this passed: $code"; fi
    done
}

test_riscv_self_test_equals_arm_and_host() {
    local virt=$TCONSIM_SOURCE/platform/riscv-virt
    need_program qemu-system-riscv32
    build_for riscv64-unknown-elf "${rv32[@]}"
    expect_status 0 riscv64-unknown-elf-gcc "${rv32[@]}" -O2 --specs=picolibc.specs --crt0=hosted \
        -T "$virt/virt.ld" -I "$TCONSIM_SOURCE/hal/include" -I "$TCONSIM_SOURCE/tcon/include" \
        "$here"/self_test/*.c "$virt/console.c" cross/tcon/libtcon.a -o riscv.elf
    expect_status 0 qemu-system-riscv32 -M virt -bios none -display none -monitor none \
        -serial stdio -kernel riscv.elf
    tee riscv.txt <stdout

    expect_status 0 tconsim run "$here/small.ini" --firmware "$TEST_FIRMWARE/self-test.elf" --out arm
    diff riscv.txt arm/console.txt || fail "RISC-V and ARM differ"
    "$TCONSIM_BUILD/tests/port/self_test_host" | diff riscv.txt - || fail "RISC-V and the host differ"

    # A technique that changed nothing would not have been tested.
    (($(wc -l <riscv.txt) > 20)) || fail "too few configurations ran"
    [[ -z $(cut -d ' ' -f 2 riscv.txt | sort | uniq -d) ]] || fail "two configurations have one CRC"
}

run_case "$@"
