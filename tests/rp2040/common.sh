# shellcheck shell=bash
# shellcheck source=../support/e2e.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/e2e.sh"

HERE=$TCONSIM_SOURCE/tests/rp2040
PORT=$TCONSIM_SOURCE/hal/rp2040
BUILT=$TCONSIM_BUILD/rp2040
export PICO_SDK_PATH=${PICO_SDK_PATH:-$BUILT/sdk}

# build_project SOURCE FOLDER [CMAKE_ARG...]
build_project() {
    expect_status 0 cmake -S "$1" -B "$BUILT/$2" -G Ninja -DPICO_SDK_PATH="$PICO_SDK_PATH" "${@:3}"
    expect_status 0 cmake --build "$BUILT/$2"
}

# build_example FOLDER [CMAKE_ARG...]
build_example() {
    build_project "$TCONSIM_SOURCE/examples/pico" "$1" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
        -DTCONSIM_EXECUTABLE="$TCONSIM_BUILD/bin/tconsim" \
        -DTCONSIM_RP2040_EMULATOR="$BUILT/emulator" "${@:2}"
}

# emulate STATUS ARGUMENT...
emulate() {
    expect_status "$1" node "$PORT/emulator/run.js" --emulator "$BUILT/emulator" "${@:2}"
}

# write_pins LANES: pins.ini, as firmware/boards.c wires a Pico
write_pins() {
    local lane bit
    {
        printf '%s\n' '[pins]' 'bus_clock = GP18' 'bus_start = GP19' 'source_latch = GP20' \
            'source_polarity = GP21' 'gate_start = GP22' 'gate_clock = GP26' \
            'gate_enable = !GP27' 'backlight = GP28'
        for ((lane = 0; lane < $1; lane++)); do
            for bit in {0..5}; do
                echo "bus_code$((8 * lane + bit)) = GP$((6 * ($1 - 1 - lane) + bit))"
            done
        done
        if (($1 == 1)); then
            printf '%s\n' select{0..3} rail_{vdd,avdd,vgl,vgh} gate_dip gate_all_on common_high \
                source_discharge | awk '{ print $0 " = GP" NR + 5 }'
        fi
    } >pins.ini
}

# prepare SCENARIO WIDTH HEIGHT LANES [SETTING...]: the files that the rig and the bench both use
prepare() {
    SCENARIO=("$HERE/$1" --set video.image="$SCRATCH/picture.ppm")
    local setting
    for setting in "${@:5}"; do
        SCENARIO+=(--set "$setting")
    done
    python3 "$HERE/make_picture.py" "$2" "$3" picture.ppm picture.bin
    write_pins "$4"
    expect_status 0 tconsim export "${SCENARIO[@]}" --out config.bin
}

# run_rig STATUS ORDERS [ARGUMENT...]: leaves the folder chip
run_rig() {
    local file flash=(--flash 0x10100000=orders.txt)
    printf '%s\0' "$2" >orders.txt
    for file in 0x10101000=config.bin 0x10110000=picture.bin; do
        if [[ -f ${file#*=} ]]; then flash+=(--flash "$file"); fi
    done
    emulate "$1" "$BUILT/rig/rig.elf" --out chip "${flash[@]}" "${@:3}"
}

# expect_chip CONDITION: on chip.json, in jq
expect_chip() {
    jq -e "$1" chip/chip.json >/dev/null || fail "not true: $1, of $(cat chip/chip.json)"
}

# replay STATUS: leaves the folder replayed
replay() {
    expect_status "$1" tconsim replay chip/pins.vcd "${SCENARIO[@]}" --pins pins.ini --out replayed
}

# edges GPIO LEVEL: the times in ns at which the pin takes that level
edges() {
    awk -v name="GP$1" -v level="$2" '
        $1 == "$var" && $5 == name { change = level $4 }
        /^#/ { time = substr($0, 2) }
        $0 == change && time > 0 { print time }' chip/pins.vcd
}

# expect_bench_picture: the replay shows what the same scenario shows on the bench
expect_bench_picture() {
    replay 0
    expect_run 0 bench "${SCENARIO[@]}"
    expect_status 0 tconsim compare replayed bench --tolerance 2
    tail -n 3 stdout
}
