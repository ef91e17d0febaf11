#!/usr/bin/env bash
# The commands other than run.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

command_names() {
    tconsim --help | sed -n 's/^  \([a-z]*\) .*/\1/p'
}

test_help() {
    expect_status 0 tconsim --version
    expect_output '^tconsim [0-9]+\.[0-9]+\.[0-9]+$'
    expect_status 2 tconsim
    expect_status 2 tconsim rnu
    expect_output 'did you mean run'
    expect_status 2 tconsim run --frames 3
    expect_status 2 tconsim run small.ini small.ini
    expect_status 2 tconsim run small.ini --engine fast
    expect_status 2 tconsim run small.ini --engine host --gdb
    expect_status 4 sh -c 'tconsim keys >/dev/full'
}

test_docs_name_every_command_and_option() {
    local name option count=0
    for name in $(command_names); do
        expect_text "tconsim $name" "$TCONSIM_SOURCE/docs/commands.md"
        expect_status 0 tconsim "$name" --help
        while read -r option; do
            expect_text "$option\\b" "$TCONSIM_SOURCE"/docs/*.md
            count=$((count + 1))
        done < <(grep -oE '^ +--[a-z-]+' stdout)
    done
    expect_true "$count > 20"
}

# With UPDATE=1 this rewrites the tables.
test_key_reference_is_current() {
    local page=$TCONSIM_SOURCE/docs/scenarios.md
    { sed '/^<!-- tconsim keys --markdown -->$/q' "$page" && tconsim keys --markdown; } >current.md
    [[ -z ${UPDATE:-} ]] || cp current.md "$page"
    diff "$page" current.md || fail "run: UPDATE=1 bash tests/cli/commands.sh key_reference_is_current"
}

test_every_preset_runs_at_full_size() {
    local name
    for name in $(tconsim presets | cut -d' ' -f1); do
        expect_run 0 out --preset "$name" --set run.frames=2 --set meter.advice=off
        [[ $(setting out model) == full ]] || fail "$name is not a full model"
        ! grep -E '^(max|min)_' out/settings.ini || fail "$name carries expectations"
    done
    [[ $name ]] || fail "no presets"
}

test_every_pattern_runs() {
    local name
    for name in $(tconsim patterns | grep -oE '^[a-z-]+'); do
        expect_status 0 tconsim run small.ini --engine host --set "video.pattern=$name" \
            --set meter.advice=off
    done
    [[ $name ]] || fail "no patterns"
}

test_init() {
    expect_status 0 tconsim init --preset wqvga-tn
    tconsim export --preset wqvga-tn --out preset.bin
    tconsim export scenario.ini --out written.bin
    expect_same_file preset.bin written.bin
    sed -E '/^;(image|timing) /d; s/^;//' scenario.ini >uncommented.ini
    tconsim export uncommented.ini --out uncommented.bin
    expect_same_file preset.bin uncommented.bin
    echo mine >scenario.ini
    expect_status 2 tconsim init
    expect_text '^mine$' scenario.ini
}

test_export_forms_agree() {
    need_program cc
    tconsim export small.ini --out config.bin
    tconsim export small.ini --out config.c --name glass
    printf '#include <stdio.h>\n#include "config.c"\n%s\n' \
        'int main(void) { return fwrite(glass, glass_bytes, 1, stdout) != 1; }' >print.c
    cc -Wall -Werror print.c -o print
    ./print | expect_same_file config.bin -
    touch target.bin
    ln -s target.bin link.bin
    tconsim export small.ini --out link.bin
    expect_same_file config.bin target.bin
    expect_status 2 tconsim export small.ini --name 'x;y'
    expect_status 4 tconsim export small.ini --out missing/config.bin
}

test_exported_image_drives_the_panel() {
    tconsim export small.ini --set drive.inversion=row --out row.bin
    expect_run 0 keys small.ini --set drive.inversion=row --pixels
    expect_run 0 image small.ini --set drive.config_image=row.bin --pixels
    expect_same_file keys/pixels.csv image/pixels.csv
    printf XXXX | dd of=row.bin bs=1 seek=100 conv=notrunc status=none
    expect_run 1 damaged small.ini --set drive.config_image=row.bin
    expect_output 'console: .*(CRC|damaged)'
    expect_metric damaged firmware_status '== 1'
    [[ ! -e damaged/panel.png ]] || fail "a picture of a panel that stayed off"
    expect_run 0 damaged small.ini --set drive.config_image=row.bin --set expect.min_firmware_status=1
}

test_results_do_not_replace_an_input() {
    expect_run 0 first small.ini --vcd
    expect_run 2 first small.ini --set expect.picture=first/panel.png
    expect_output 'would replace it'
    expect_status 2 tconsim replay first/trace.vcd small.ini --out first
    expect_output 'would replace it'
    cp first/panel.png first/golden.png
    expect_run 0 first small.ini --set expect.picture=first/golden.png
}

run_case "$@"
