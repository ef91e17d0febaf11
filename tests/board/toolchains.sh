#!/usr/bin/env bash
# A project's own firmware and flags, through tconsim_add_firmware, with both C libraries.
# shellcheck source=board.sh
source "$(dirname "$0")/board.sh"

# build_project FLAGS [CMAKE_ARGUMENT...]: of the sources in SOURCES, and the stock firmware
build_project() {
    cat >CMakeLists.txt <<'CMAKE'
cmake_minimum_required(VERSION 3.25)
project(mine C CXX)
add_subdirectory(${TCONSIM} tconsim)
foreach(libc newlib picolibc)
    tconsim_add_firmware(stock-${libc} LIBC ${libc} REPORT)
    foreach(source IN LISTS SOURCES)
        cmake_path(GET source STEM name)
        tconsim_add_firmware(${name}-${libc} LIBC ${libc} SOURCES ${source})
    endforeach()
endforeach()
enable_testing()
tconsim_add_test(NAME off SCENARIO ${TCONSIM}/tests/board/small.ini FIRMWARE stock-newlib)
CMAKE
    local flags="-mcpu=cortex-m7 -mthumb $1"
    expect_status 0 cmake -S . -B b -G Ninja "-DTCONSIM=$TCONSIM_SOURCE" "-DSOURCES=$SOURCES" \
        --toolchain "$TCONSIM_SOURCE/cmake/toolchain-cortex-m7.cmake" \
        "-DCMAKE_C_FLAGS=$flags" "-DCMAKE_CXX_FLAGS=$flags" "${@:2}"
    expect_status 0 cmake --build b
    ! grep -i warning stdout stderr || fail "the build warns"
    grep 'elf: flash' stdout | tee footprint
}

SOURCES="$TCONSIM_SOURCE/tests/firmware/hosted.c;$TCONSIM_SOURCE/tests/firmware/objects.cpp"

boot() {
    expect_status "$1" qemu-system-arm -M tcon-board -kernel "$2"
}

expect_hosted() {
    boot 0 "$1"
    expect_output '^preinit, early constructor, constructor, main$'
    expect_output '^data 42 43 45 46, zeros 0 0, argc 1 ended, handled 111$'
    expect_output '^atexit, destructor$'
}

expect_all_run() {
    local libc
    expect_run 0 ours "$SMALL"
    for libc in newlib picolibc; do
        expect_hosted "b/hosted-$libc.elf"
        boot 0 "b/objects-$libc.elf"
        expect_output '^global made, local made, new made, new used, new gone, local gone, global gone, '
        expect_run 0 theirs "$SMALL" --firmware "b/stock-$libc.elf" --set run.cpu_mips=4000
        expect_metric theirs frame_crc "== $(metric ours frame_crc)"
    done
}

test_no_flags() {
    local elf
    build_project ''
    expect_all_run
    expect_status 0 ctest --test-dir b --output-on-failure -R '^off$' --no-tests=error
    for elf in b/*.elf; do
        arm-none-eabi-strip "$elf"
        (($(stat -c %s "$elf") < 200000)) || fail "$elf is huge when stripped"
    done
    expect_all_run
}

test_link_time_optimisation() {
    build_project '-O2 -flto'
    expect_all_run
}

test_cortex_m0plus() {
    build_project -mcpu=cortex-m0plus
    arm-none-eabi-readelf -A b/stock-newlib.elf >attributes
    expect_text 'Tag_CPU_arch: v6S?-M' attributes
    expect_all_run
}

test_hard_float_release() {
    build_project '-mfloat-abi=hard -mfpu=fpv5-d16' -DCMAKE_BUILD_TYPE=Release
    expect_all_run
}

test_own_optimisation_wins() {
    local small ours
    build_project -Os
    expect_all_run
    small=$(sed -E 's/.*tcon ([0-9]+).*/\1/;q' footprint)
    ours=$(arm-none-eabi-size -A "$STOCK_FIRMWARE/tcon-newlib.elf" | awk '$1 == ".tcon" { print $2 }')
    expect_true "$small < $ours and $ours <= 32768"
    # The compiler obeys the last -O.
    ninja -C b -t commands | grep -E ' -c .*/tcon/src/' | sed -E 's/.* (-O[^ ]*) .*/\1/' | sort -u >levels
    [[ $(<levels) == -Os ]] || fail "tcon is compiled with $(<levels)"
}

test_reported_inputs() {
    local libc inputs=$TCONSIM_SHARED/inputs/firmware name
    need_shared inputs/firmware
    SOURCES=$(printf '%s;' "$inputs"/*.c "$inputs"/*.cpp)
    SOURCES=${SOURCES%;}
    build_project -w
    for libc in newlib picolibc; do
        for name in argv own_section tls_align cxx_hal cxx_static; do
            boot 0 "b/$name-$libc.elf"
        done
        expect_output '^destroyed$'
        boot 0 "b/destructor-$libc.elf"
        [[ $(grep -c ' ran$' stdout) == 3 ]] || fail "not all three ran"
        expect_run 3 out "$SMALL" --firmware "b/psp_sdram-$libc.elf"
        expect_output 'undefined instruction'
        expect_output 'in main\(\)'
        expect_run 3 out "$SMALL" --firmware "b/irq1-$libc.elf"
        expect_output 'IRQ 1'
    done
}

test_cxx_needs_its_language() {
    cat >CMakeLists.txt <<CMAKE
cmake_minimum_required(VERSION 3.25)
project(mine C)
add_subdirectory("$TCONSIM_SOURCE" tconsim)
tconsim_add_firmware(objects SOURCES "$TCONSIM_SOURCE/tests/firmware/objects.cpp")
CMAKE
    expect_status 1 cmake -S . -B b --toolchain "$TCONSIM_SOURCE/cmake/toolchain-cortex-m7.cmake"
    expect_output 'add CXX to project'
}

run_case "$@"
