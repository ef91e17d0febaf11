#!/usr/bin/env bash
# Layers, rivals and limits of scenarios.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# expect_refusal REGEX ASSIGNMENT...
expect_refusal() {
    local assignment arguments=()
    for assignment in "${@:2}"; do
        arguments+=(--set "$assignment")
    done
    expect_status 2 tconsim run small.ini --engine host --out out "${arguments[@]}"
    expect_output "$1"
    [[ ! -e out ]] || fail "a refused run made its folder"
}

test_later_layers_win() {
    printf '[run]\npreset = xga-ltps\n' >named.ini
    sed 1,2d small.ini >>named.ini
    expect_run 0 out named.ini --set run.frames=2 --set run.frames=3
    [[ $(setting out demux) == 4 && $(setting out model) == linear ]] || fail "preset or file lost"
    expect_metric out frames '== 3'
    expect_run 0 out named.ini --preset wqvga-tn
    [[ $(setting out demux) == 1 && $(setting out bits) == 6 ]] || fail "--preset did not win"
}

test_rivals_replace_each_other() {
    expect_run 0 first small.ini --set video.pattern=noise
    expect_run 0 second small.ini --set video.image=first/input.png
    expect_same_file first/input.png second/input.png
    expect_run 0 third second/settings.ini --set video.pattern=flat:9 --set video.timing=64x48@60
    expect_metric third width '== 64'
    [[ -z $(setting third image)$(setting third modeline) ]] || fail "a rival survived"
    printf '[video]\npattern = flat\nimage = first/input.png\n' >both.ini
    expect_status 2 tconsim run both.ini
    expect_output 'both.ini:3: video.image: only one .*both.ini:2'
}

test_settings_run_again() {
    local odd="a b, 'c' #1;"
    mkdir "$odd" elsewhere
    expect_run 0 "$odd" small.ini --set video.pattern=noise
    expect_run 0 first small.ini --set "video.image=$odd/input.png" --set drive.inversion=3h3v \
        --set expect.max_dc_max_mv=2V --pixels
    (cd elsewhere && expect_run 0 ../second ../first/settings.ini --pixels)
    for file in metrics.json pixels.csv settings.ini; do
        expect_same_file "first/$file" "second/$file"
    done
}

test_limits_name_the_key_that_was_set_last() {
    expect_refusal 'video.modeline .*limit is 1 s' 'video.modeline=0.01 8 9 10 20 600 601 602 603'
    expect_refusal '250 ns to 10 ms' 'video.modeline=100 8 9 10 20 12 13 14 16'
    expect_refusal 'blanking_lines .*longer than 1 s' video.blanking_lines=60000
    expect_refusal 'panel.r_off .*hold for 4 lines' panel.r_off=10Mohm
    expect_refusal '--set: panel.line_c = .*at most twice' panel.line_c=0.1pF
    expect_refusal '--set: panel.demux = 5.* 24 source lines' panel.demux=5
    expect_refusal '--set: panel.demux = 4.*slot of 5000 ns' drive.guard=5us panel.demux=4
    expect_refusal 'v_gate_off .*must lie above' supply.v_gate_off=20V
    expect_refusal 'not 2\^x \+ 1' 'gray.references=1V 2V 3V 4V'
    expect_refusal 'all rise or all fall' 'gray.references=1V 3V 2V'
    expect_refusal 'references_negative .*there are 2' 'gray.references_negative=1V 2V'
    expect_refusal 'meter.window .*8x12' 'meter.window=4 4 8 8'
    expect_refusal 'drive.overdrive .*overdrive_table' drive.overdrive=on
}

test_mistakes_get_a_suggestion() {
    expect_refusal 'did you mean drive.inversion' drive.invertion=dot
    expect_refusal 'did you mean supply.vcom' panel.vcom=4V
    expect_refusal 'did you mean flicker_db' expect.max_fliker_db=1
    expect_refusal 'is max_METRIC, min_METRIC' expect.flicker_db=1
    expect_refusal 'no such number' expect.max_engine=1
    expect_refusal 'did you mean checker' video.pattern=chekcer
    expect_refusal 'level must be .* 0 to 255' video.pattern=flat:256
    expect_refusal 'allowed: frame, row' drive.inversion=2h3v
    expect_refusal 'not a whole number' run.frames=2.5
    expect_refusal 'the presets are .*xga-ltps' run.preset=xga
    expect_refusal 'section.key=value' frames
}

test_shortcuts_are_switched_off_by_name() {
    expect_refusal "run.shortcuts_off = .*no shortcut 'setling'; there are: all, .*settling" \
        run.shortcuts_off=setling
    expect_refusal "no shortcut 'brakes'" 'run.shortcuts_off=settling, brakes'
    local full=(small.ini --set panel.model=full)
    expect_run 0 usual "${full[@]}"
    [[ $(setting usual shortcuts_off) == none ]] || fail "the default is not none"
    expect_metric usual shortcut_rest '> 0'
    expect_run 0 all "${full[@]}" --set run.shortcuts_off=all
    expect_metric all shortcut_rest '== 0'
    expect_run 0 none all/settings.ini --set run.shortcuts_off=none
    expect_same_file usual/metrics.json none/metrics.json
}

test_firmware_refusals_name_their_key() {
    printf '[drive]\ngate = dip-after\n' | cat small.ini - >dip.ini
    expect_status 2 tconsim run dip.ini
    expect_output "dip.ini:$(wc -l <dip.ini): drive.gate = dip-after: .*storage"
}

test_ideal_parts_are_allowed() {
    local key arguments=()
    for key in cst cgs c_own c_next c_vertical line_r line_c line_coupling; do
        arguments+=(--set "panel.$key=0")
    done
    expect_run 0 out small.ini "${arguments[@]}" --set supply.vcom=5V --set drive.guard=0
    expect_metric out dc_max_mv '< 1'
    expect_metric out luminance_error_max '< 0.02'
}

test_gamma_tables_from_a_file() {
    { echo level,rp,rn,gp,gn,bp,bn && seq 0 255 | sed 's/.*/&,&,&,&,&,&,&/'; } >same.csv
    expect_run 0 tables small.ini --set gray.tables=same.csv
    expect_run 0 plain small.ini --set gray.correction=off
    expect_same_file tables/panel.png plain/panel.png
    sed -i '12s/,10$/,256/' same.csv
    expect_refusal 'same.csv:12: .*level 10' gray.tables=same.csv
}

run_case "$@"
