#!/usr/bin/env bash
# run.sh BUILD_DIR: the cost of one more frame, beside two yardsticks measured in the same run.
export TCONSIM_BUILD=${1:?name the build folder}
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

XGA_SUBPIXELS=$((1024 * 768 * 3))
TINY=$TCONSIM_SOURCE/tests/circuit/dot.ini
TINY_SUBPIXELS=$((8 * 12 * 3))

spice_ms() {
    tconsim spice "$TINY" --set "run.frames=$1" >circuit.cir
    TRIES=1 best_ms ngspice -b circuit.cir
}

# row NAME SUBPIXELS MORE_FRAMES OPTION...: the memory pass is scaled from XGA's
row() {
    local engine cost_ms
    for engine in host qemu; do
        cost_ms=$(frame_ms "$3" --engine $engine --preset xga-ltps "${@:4}")
        printf '%-22s %-5s %9.1f %8.2f %9.1f %10.0f %8.0f %7.1f\n' "$1" $engine "$cost_ms" \
            "$(calculate "$cost_ms * 1e6 / $2")" "$(calculate "$cost_ms / $pass_ms * $XGA_SUBPIXELS / $2")" \
            "$(calculate "$ngspice_ms / $cost_ms * $2")" "$(calculate "$(cat peak) / 1000")" \
            "$(calculate "($(cat peak) * 1024 - 1e8) / $2")"
    done
}

need_program ngspice time
pass_ms=$("$TCONSIM_BUILD/tests/bench/memory_pass" $XGA_SUBPIXELS)
ngspice_ms=$(calculate "($(spice_ms 4) - $(spice_ms 2)) / 2 / $TINY_SUBPIXELS")
echo "$(nproc) cores of$(sed -n '/^model name/{s/.*://p;q}' /proc/cpuinfo)"
echo "Memory pass at XGA: $pass_ms ms. ngspice: $ngspice_ms ms for each sub-pixel and frame."
printf '\n%-22s %-5s %9s %8s %9s %10s %8s %7s\n' 'xga-ltps, full model' '' ms/frame ns/sub-px 'x memory' \
    'x ngspice' 'peak MB' 'B/sub-px over 100 MB'
row '1024x768 still' $XGA_SUBPIXELS 120
row '1024x768 moving' $XGA_SUBPIXELS 120 --set video.pattern=noise
row 'all five, moving' $XGA_SUBPIXELS 60 all-five.ini --set video.pattern=noise
# The other sizes keep XGA's line time, so that the same circuit takes the same steps.
row '480x272 moving' $((480 * 272 * 3)) 480 --set video.pattern=noise \
    --set 'video.modeline=32.5 480 524 592 672 272 275 281 310'
row '1920x1080 moving' $((1920 * 1080 * 3)) 48 --set video.pattern=noise --set run.cpu_mips=4000 \
    --set 'video.modeline=130 1920 2096 2368 2688 1080 1083 1089 1118'
row '3840x2160 moving' $((3840 * 2160 * 3)) 18 --set video.pattern=noise --set run.cpu_mips=4000 \
    --set 'video.modeline=260 3840 4192 4736 5376 2160 2163 2169 2198'

printf '\n%-40s %9s %9s\n' 'On the host, moving' ms/frame 'x memory'
# host_row NAME MORE_FRAMES OPTION...
host_row() {
    local cost_ms
    cost_ms=$(frame_ms "$2" --engine host --set video.pattern=noise --set expect.max_violations=1 "${@:3}")
    printf '%-40s %9.1f %9.1f\n' "$1" "$cost_ms" \
        "$(calculate "$cost_ms / $pass_ms * $XGA_SUBPIXELS / 3 / $(metric out width) / $(metric out height)")"
}
for preset in $(list_presets); do
    host_row "$preset" 20 --preset "$preset"
done
# A frame of these can take seconds.
for fault in supply.v_gate_on=9V supply.v_gate_off=16V panel.gate_delay=2us; do
    for preset in wvga-tn xga-ltps; do
        TRIES=1 host_row "$preset, $fault" 2 --preset $preset --set $fault
    done
done

echo
for path in portable avx2 avx512; do
    if tconsim run "$TINY" --engine host --out out --set run.vector_path=$path >log 2>&1; then
        printf 'XGA on the host, %-9s %6.1f ms/frame\n' "$path:" \
            "$(frame_ms 30 --engine host --preset xga-ltps --set run.vector_path=$path)"
    fi
done
printf 'An 8x12 scenario under QEMU, start to exit: %.0f ms\n' "$(best_ms tconsim run "$TINY" --out out --set meter.advice=off)"
tconsim run --preset xga-ltps --out out --set run.frames=2 >log
printf 'Firmware instructions for each sub-pixel: %.2f with gamma alone' "$(metric out instructions_per_subpixel)"
tconsim run "$TCONSIM_SOURCE/examples/techniques/all-five.ini" --out out >log
printf ', %.2f with all five techniques\n' "$(metric out instructions_per_subpixel)"
