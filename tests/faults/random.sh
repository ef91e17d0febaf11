#!/usr/bin/env bash
# Seeded random scenarios. For a longer hunt: FIRST_SEED=1000 SEEDS=5000 random.sh CASE
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

# draw COUNT: 0 to COUNT - 1 in $drawn. Bash's own RANDOM differs between its versions.
draw() {
    state=$(((state * 1103515245 + 12345) % 2147483648))
    drawn=$(((state >> 8) % $1))
}

# pick CHOICE...: one of them in $picked
pick() {
    draw $#
    picked=${*:drawn+1:1}
}

# choose KEY CHOICE...
choose() {
    pick "${@:2}"
    settings+=(--set "$1=$picked")
}

# draw_timing WIDTH HEIGHT MHZ: a modeline in $picked
draw_timing() {
    local numbers=("$3") total porch
    for total in "$1" "$2"; do
        numbers+=("$total")
        for porch in '0 0 1 7' '1 1 2' '0 0 2 9 30'; do
            # shellcheck disable=SC2086 # a list of choices
            pick $porch
            numbers+=($((total += picked)))
        done
    done
    picked=${numbers[*]}
}

draw_panel() {
    pick 1 2 3 4 5 8 12 13 20 && width=$picked
    pick 1 2 3 4 7 8 16 33 50 && height=$picked
    pick 0.1 0.37 1 2.5 && clock_mhz=$picked
    draw_timing "$width" "$height" "$clock_mhz"
    settings+=(--set "video.modeline=$picked")
    pick 1 1 1 2 3 4 6 12
    demux=$((3 * width % picked ? 3 : picked))
    settings+=(--set "panel.demux=$demux")
    choose panel.demux_shift 0 1 2
    choose panel.model linear full
    choose video.pattern card noise flat:128 dots blink
    choose video.sync de hsync
    choose gray.bits 6 8
    choose gray.interpolation ladder oscillating
    choose gray.correction off on
    choose gray.dither off off on
}

draw_techniques() {
    pick two-level:common two-level:next-gate dip-after:previous-gate dip-before:next-gate
    settings+=(--set "drive.gate=${picked%:*}" --set "panel.storage=${picked#*:}")
    choose drive.inversion frame row column dot 2-line 5-line 2h2v 3h3v
    if [[ $picked == frame || $picked == row ]]; then
        choose supply.common_swing 0V 2V
    else
        choose drive.other_inversion off off 2-line column
    fi
    ((demux == 1)) || choose drive.demux_order fixed inverted-first balanced alternating
    choose drive.precharge off on
    choose drive.precharge_vm 0V 1V
    choose drive.blank_level black white
    choose drive.phase_swap_frames off off 2 3
    choose drive.guard 0s 0s 20ns 200ns
    choose drive.batch_lines auto auto auto 1 16
    choose drive.trim_vcom off off off off off on
    choose power.rail_delay 0s 1ms
    choose power.backlight_on_delay 0s 1ms 3ms
    choose power.backlight_off_delay 0s 1ms 1ms 21ms
}

draw_steady_input() {
    choose run.frames 1 2 5
    choose video.source link link link rgb888 rgb565
    choose drive.blanking hold unmasked masked guarded
    if [[ $picked == hold || $picked == guarded ]]; then
        choose video.blanking_lines auto auto '4.5 40.25 5 17.9'
    fi
}

# Ends with enough good frames to lock again, even from standby.
draw_broken_input() {
    settings+=(--set run.frames=40 --set power.backlight_off_delay=0s --set power.discharge=1ms)
    choose drive.blanking hold guarded
    choose drive.fallback black bars ramp
    choose power.standby_after never never 1ms
    choose fault.video_lost_frames 0 1 2 3 9
    if ((picked > 0)); then
        choose fault.video_lost_frame 0 1 2
        choose fault.video_lost_row 0 0 $((1 % height)) $((height / 2)) $((height - 1))
    fi
    choose fault.video_changed_frames 0 1 2 7
    ((picked > 0)) || return 0
    choose fault.video_changed_frame 0 1 6
    pick "$width" "$width" "$width" $((width + 1)) && local other_width=$picked
    pick "$height" "$height" $((height / 2 + 1)) $((height + 3)) && local other_height=$picked
    pick "$clock_mhz" "$clock_mhz" 0.1 0.37 1 2.5
    draw_timing "$other_width" "$other_height" "$picked"
    settings+=(--set "fault.changed_timing=$picked")
}

# for_each_scenario COUNT DRAW_INPUT CHECK: some scenarios may be refused, but not most
for_each_scenario() {
    local count=${SEEDS:-$1} first=${FIRST_SEED:-1} seed accepted=0 failed=0
    for ((seed = first; seed < first + count; seed++)); do
        state=$((seed * 2654435761 % 2147483648))
        settings=(--set run.threads=1)
        # Trying the cures takes several more runs, so only every fourth scenario does.
        ((seed % 4 == 0)) || settings+=(--set meter.advice=off)
        draw_panel && draw_techniques && "$2"
        is_accepted tconsim export "${settings[@]}" --out image.bin || continue
        accepted=$((accepted + 1))
        if ! ("$3") >check.log 2>&1; then
            echo "seed $seed: tconsim run ${settings[*]}"
            grep -E 'FAIL:|FAILED:|tconsim:' check.log | cut -c 1-200
            failed=$((failed + 1))
        fi
    done
    echo "$accepted of $count were accepted"
    ((failed == 0 && 2 * accepted > count)) || fail "$failed failed"
}

runs_clean() {
    expect_status 0 tconsim run --engine host --out host "${settings[@]}"
}

# Only a panel that went into standby is excused: powering up again takes longer than these runs last.
locks_again() {
    runs_clean
    [[ $(grep -E 'running free|locked|is off' host/console.txt | tail -n 1) != *free ||
        $(<host/console.txt) == *'is off'* ]] || fail "it did not lock again"
}

agrees_with_qemu() {
    runs_clean
    expect_status 0 tconsim run --engine qemu --out qemu "${settings[@]}" --set run.cpu_mips=20000
    expect_metric qemu frame_crc "== $(metric host frame_crc)"
}

draw_slow_cpu() {
    draw_steady_input
    settings+=(--set expect.max_underruns=1e9 --set drive.trim_vcom=off)
    choose run.cpu_mips 2 5 20 50 200
    # A fault that cannot happen would fail the run.
    if [[ ${settings[*]} == *video.source=link* && ${settings[*]} != *run.frames=1* ]]; then
        choose fault.lost_interrupt_frame none 0 1
    fi
}

stays_safe() {
    expect_status 0 tconsim run --engine qemu --out qemu "${settings[@]}"
}

test_steady_input() {
    for_each_scenario "$(rounds 120 40)" draw_steady_input runs_clean
}

test_broken_input() {
    for_each_scenario "$(rounds 60 20)" draw_broken_input locks_again
}

test_engines_agree() {
    for_each_scenario 16 draw_steady_input agrees_with_qemu
}

test_slow_cpu() {
    for_each_scenario 20 draw_slow_cpu stays_safe
}

run_case "$@"
