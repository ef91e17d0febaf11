#!/usr/bin/env bash
# The firmware on real drivers.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# expect_as_generic 'SETTINGS OF THE DRIVE' SETTING...: every pixel holds the same voltage
expect_as_generic() {
    local word drive=()
    for word in $1; do
        drive+=(--set "$word")
    done
    expect_run 0 generic panel.ini --pixels "${drive[@]}"
    expect_run 0 real panel.ini --pixels "${drive[@]}" "${@:2}"
    expect_numbers generic real
    paste -d, generic/pixels.csv real/pixels.csv | awk -F, '
        NR > 1 && $1 >= 2 { seen++; if (($4 - $(NF / 2 + 4))^2 > 0.002^2) { print; exit 1 } }
        END { if (!seen) exit 1 }' || fail "$* differs from the generic driver"
}

test_every_technique_that_a_part_allows() {
    local demux='panel.demux=4 panel.demux_shift=2 drive.inversion=2h2v drive.demux_order=alternating'
    expect_as_generic drive.inversion=2-line "${THREE_LANES[@]}"
    expect_as_generic 'drive.precharge=on drive.blanking=guarded' "${SIX_LANES[@]}"
    expect_as_generic "$demux" "${THREE_LANES[@]}"
    expect_as_generic drive.inversion=3h3v --set source.codes_per_clock=2
    expect_as_generic 'drive.inversion=row supply.common_swing=2V' --set source.polarity=uniform
    expect_as_generic 'panel.storage=previous-gate drive.gate=dip-after' --set gate.part=ad120
    expect_as_generic 'panel.storage=next-gate drive.gate=dip-before' --set gate.dummy_lines=0
    expect_as_generic 'panel.c_own=0F panel.c_next=0F' --set gate.enable=none --set gate.dummy_lines=0
}

# expect_refused REGEX SETTING...
expect_refused() {
    local word settings=()
    for word in "${@:2}"; do
        settings+=(--set "$word")
    done
    expect_run 2 out panel.ini "${settings[@]}"
    expect_output "$1"
}

test_what_a_part_cannot_do_is_refused() {
    expect_refused 'inversion = row: .*opposite polarities' source.part=nt3960 drive.inversion=row
    expect_refused 'other_inversion = 2h2v: .*opposite' source.part=nt3960 drive.other_inversion=2h2v
    expect_refused 'opposite polarities' source.part=nt3980 panel.demux=2
    expect_refused 'inversion = dot: .*one polarity' source.part=lh168p
    expect_refused 'resistor ladder' source.part=nt3960 gray.interpolation=oscillating
    expect_refused 'resistor ladder' source.oscillator=none gray.interpolation=oscillating
    expect_refused 'cannot add a voltage' source.part=nt3960 drive.precharge=on drive.precharge_vm=1V
    expect_refused 'three levels' gate.levels=2 panel.storage=previous-gate drive.gate=dip-after
    expect_refused 'gate line before it' gate.dummy_lines=0 panel.storage=previous-gate drive.gate=dip-after
    expect_refused 'top clock' source.top_clock=2MHz drive.precharge=on
    expect_refused 'set-up time' gate.setup_time=600ns
    expect_refused 'needs a frame buffer' drive.scan_direction=bottom-to-top
    expect_refused 'whole pixels' drive.shift_direction=right-to-left source.codes_per_clock=2
}

test_ratings_are_named_violations() {
    local nt3960=(panel.ini --set source.part=nt3960)
    expect_run 0 out "${nt3960[@]}" --set supply.avdd=10V
    expect_run 1 out "${nt3960[@]}" --set supply.avdd=10.8V
    expect_only out avdd_range
    expect_run 1 out "${nt3960[@]}" --set supply.avdd=9.6V # black is 9.55 V
    expect_only out output_range
    expect_run 0 out "${nt3960[@]}"
    expect_output 'range of AVDD is not checked'
    local dip=(panel.ini --set gate.part=ad120 --set supply.vgh=34.5V --set panel.storage=previous-gate)
    expect_run 0 out "${dip[@]}"
    expect_run 1 out "${dip[@]}" --set drive.gate=dip-after
    expect_only out gate_swing
    expect_run 1 out panel.ini "${THREE_LANES[@]}" --set drive.latch_width=0s
    expect_only out start_in_latch
}

# An image that was made for the generic driver, on another.
test_the_sequencer_must_be_told_the_bus() {
    tconsim export panel.ini --out generic.bin
    expect_run 1 out panel.ini --set drive.config_image=generic.bin --set source.clock_edge=falling
    expect_only out bus_format
    tconsim export panel.ini --set drive.precharge=on --out hurried.bin
    expect_run 1 out panel.ini --set drive.config_image=hurried.bin --set source.top_clock=2MHz
    expect_only out bus_clock_fast
    expect_run 0 out panel.ini --set drive.config_image=generic.bin --set source.polarity=uniform \
        --set drive.inversion=row --pixels
    awk -F, '$1 == 2 { signs[$4 > 0] } END { exit length(signs) != 1 }' out/pixels.csv ||
        fail "a driver without sign wires took the signs"
}

# expect_shown AWK_CODE SETTING...: the glass shows the noise as `paint AWK_CODE` arranges it. A
# pixel may meet the other polarity, whose nearest code can be a level off to the other side.
expect_shown() {
    local plain=(panel.ini --set video.source=rgb888 --set panel.cgs=0F --set supply.vcom=5V
        --set panel.c_own=0F --set panel.c_next=0F --set panel.c_vertical=0F)
    [[ -z ${CORRECTION:-} ]] || plain+=(--set "gray.correction=$CORRECTION")
    paint "$1" >wanted.ppm
    expect_run 0 wanted "${plain[@]}" --set video.image=wanted.ppm
    expect_run 0 shown "${plain[@]}" "${@:2}"
    expect_picture shown wanted/panel.png 2
}

test_colour_order() {
    # With correction, red and blue would get each other's gamma tables too.
    CORRECTION=off expect_shown 'c = 2 - c' --set panel.color_order=bgr
    expect_metric shown luminance_error_rms '> 0.2'
    CORRECTION=off expect_shown 'c = 2 - c' --set drive.color_order=bgr
    expect_shown '' --set panel.color_order=bgr --set drive.color_order=bgr
    expect_metric shown luminance_error_rms '< 0.01'
}

test_scan_directions() {
    local left=(--set source.shift_direction=right-to-left)
    local both=("${left[@]}" --set drive.shift_direction=right-to-left)
    local uneven=(--set 'gray.references_negative=4.9 4.4 4.1 3.8 3.5 3.3 3.1 2.9 2.7 2.5 2.3 2.1 1.9 1.7 1.5 1.3 1')
    expect_shown 'x = 15 - x' "${left[@]}"
    expect_shown 'x = 15 - x' "${left[@]}" "${THREE_LANES[@]}"
    expect_shown 'x = 14 - x + 2 * (x % 2)' "${left[@]}" "${SIX_LANES[@]}"
    expect_shown 'x = 15 - x' --set drive.shift_direction=right-to-left
    # With unlike ladders, a code that met the wrong sign would show.
    expect_shown '' "${both[@]}" "${THREE_LANES[@]}" "${uneven[@]}"
    expect_shown '' "${both[@]}" "${SIX_LANES[@]}" "${uneven[@]}"
    expect_shown '' "${both[@]}" --set panel.demux=3 --set panel.line_coupling=0F
    expect_shown 'y = 11 - y' --set gate.scan_direction=bottom-to-top
    expect_shown '' --set gate.scan_direction=bottom-to-top --set drive.scan_direction=bottom-to-top
}

# Frame inversion, which the trim uses on the generic driver, is not possible here.
test_vcom_is_trimmed_on_a_pol_only_driver() {
    local trim=(--set 'video.modeline=0.02 16 17 18 20 12 13 14 16' --set video.pattern=flat:128
        --set drive.trim_vcom=on --set meter.light_sensor=on --set supply.vcom=4.2V)
    expect_run 0 generic "${trim[@]}"
    expect_run 0 real "${trim[@]}" "${THREE_LANES[@]}"
    expect_metric real vcom_mv "| . > 4400 and (. - $(metric generic vcom_mv) | fabs) < 25"
}

test_the_netlist_has_the_same_drivers() {
    need_program ngspice
    local tiny=("$TCONSIM_SOURCE/tests/support/ideal-panel.ini" --set 'video.modeline=0.25 2 3 4 5 3 4 5 6'
        --set video.pattern=flat:40 --set gate.dummy_lines=0 "${THREE_LANES[@]}"
        --set 'gray.gamma_voltages=9.6 8.4 7.6 7 6.2 4.2 3.3 2.7 1.9 0.5' --set 'source.taps=0 32 64 200 255')
    mkdir spice
    tconsim spice "${tiny[@]}" >panel.cir
    ngspice -b panel.cir | grep -E '^(frame|[0-9]+),' >spice/pixels.csv
    expect_volts spice 0.002 '(f + r + c) % 2 ? 1.9 + 0.8 / 4 - 5 : 8.4 - 0.8 / 4 - 5'
    expect_status 2 tconsim spice "${tiny[@]}" --set gate.enable=none
    expect_output 'have an enable'
}

run_case "$@"
