#!/usr/bin/env bash
# CPU speed and memory.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# The XGA line at its own pace, in a frame of fewer rows.
XGA_STRIP=(--preset xga-ltps 'video.modeline=65 1024 1048 1184 1344 96 99 105 134')
WVGA_STRIP=(--preset wvga-tn 'video.modeline=33.26 800 840 968 1056 96 106 108 141')
EVERYTHING=(panel.storage=next-gate drive.gate=dip-before drive.demux_order=alternating
    drive.precharge=on drive.guard=200ns gray.bits=6 gray.interpolation=oscillating gray.dither=on
    drive.blanking=guarded drive.other_inversion=dot drive.phase_swap_frames=2)

test_xga_at_1000_mips() {
    run 0 out --preset xga-ltps run.frames=2 run.cpu_mips=1000
    expect_metric out worst_slack_us '> 0'
}

test_wvga_at_480_mips() {
    run 0 out --preset wvga-tn run.frames=2 run.cpu_mips=480
    expect_metric out worst_slack_us '> 0'
}

# expect_safe_underruns MIPS SETTING...
expect_safe_underruns() {
    echo "at $1 MIPS"
    run 1 out run.frames=3 "run.cpu_mips=$1" "${@:2}"
    expect_metric out underruns '> 0'
    expect_metric out firmware_status '== 0'
    expect_metric out frames '== 3'
    expect_safe_end out
}

test_every_preset_at_20_mips() {
    local preset
    for preset in "$TCONSIM_SOURCE"/cli/presets/*.ini; do
        expect_safe_underruns 20 --preset "$(basename "$preset" .ini)"
    done
}

test_every_technique_at_any_speed() {
    local mips
    for mips in 1 3 8 20 45 70 100 200 400; do
        expect_safe_underruns "$mips" "${XGA_STRIP[@]}" "${EVERYTHING[@]}"
    done
}

test_unguarded_retrace_at_any_speed() {
    local mips blanking
    for blanking in masked unmasked; do
        for mips in 2 20 30 60 150; do
            expect_safe_underruns "$mips" "${WVGA_STRIP[@]}" "drive.blanking=$blanking"
        done
    done
}

test_frame_buffer_on_a_slow_cpu() {
    expect_safe_underruns 20 "${WVGA_STRIP[@]}" video.source=rgb565
}

# The scan slips by more than the retrace, and has to make that up within the frame.
test_aligned_after_a_slip_with_no_retrace_to_spare() {
    run 1 out "video.modeline=$(modeline 8 400 60 1)" video.pattern=noise run.frames=5 \
        "${QUICK_GLASS[@]}" fault.lost_interrupt_frame=2
    expect_safe_end out
    expect_frames out '.[2].error > 0.2 and .[3].error < 0.05'
}

# expect_true_minimum SETTING...
expect_true_minimum() {
    local least
    run 0 out run.frames=6 run.cpu_mips=4000 "$@"
    least=$(metric out min_cpu_mips)
    least=${least%.*}
    echo "at least $least MIPS"
    run 0 out run.frames=6 "run.cpu_mips=$((least * 11 / 10 + 1))" "$@"
    run 1 out run.frames=6 "run.cpu_mips=$((least * 3 / 4))" "$@"
    expect_metric out underruns '> 0'
}

test_min_cpu_mips_is_true() {
    expect_true_minimum "${WVGA_STRIP[@]}"
    expect_true_minimum "${WVGA_STRIP[@]}" drive.batch_lines=1
    expect_true_minimum "${WVGA_STRIP[@]}" video.source=rgb565
    expect_true_minimum "${XGA_STRIP[@]}" "${EVERYTHING[@]}"
}

# Static RAM holds the configuration, the port and the C library. No size depends on the height,
# and the trim scans dozens of frames, so this panel has few rows.
test_xga_fits_in_128_kb() {
    local used stack static
    run 0 out "${XGA_STRIP[@]}" "${EVERYTHING[@]}" drive.trim_vcom=on drive.batch_lines=16 \
        'video.modeline=65 1024 1048 1184 1344 16 19 25 54' run.frames=1 run.cpu_mips=2000
    read -r used stack < <(sed -nE 's/.*used ([0-9]+) bytes of SRAM and ([0-9]+).*/\1 \2/p' \
        out/console.txt)
    static=$(arm-none-eabi-size -A "$STOCK_FIRMWARE/tcon-newlib.elf" |
        awk '$1 == ".data" || $1 == ".bss" { sum += $2 } END { print sum }')
    echo "$used lent, $static static, $stack of stack"
    expect_true "$static > 4000 and $used + $static + $stack <= 128 * 1024"
}

run_case "$@"
