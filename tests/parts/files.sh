#!/usr/bin/env bash
# Part files, the presets that use them, and data-sheet words.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

test_every_part_is_marked_and_runs() {
    local name section inversion count=0
    for name in $(tconsim parts | cut -d' ' -f1); do
        tconsim parts "$name" >"$name.ini"
        awk '/^[a-z]/ && above !~ /^; (Published|Assumed)/ { exit 1 } { above = $0 }' "$name.ini" ||
            fail "$name has an unmarked value"
        section=$(sed -n 's/^\[\(source\|gate\)\]$/\1/p' "$name.ini")
        inversion=$(grep -q 'polarity = uniform' "$name.ini" && echo row || echo dot)
        local run=(panel.ini --set "drive.inversion=$inversion")
        case $name in
        lh168p) run+=(--set supply.v_mid=2.5V --set supply.vcom=2V --set supply.common_swing=2.8V) ;;
        esac
        expect_run 0 named "${run[@]}" --set "$section.part=$name"
        expect_metric named luminance_error_rms '< 0.06'
        expect_run 0 copied "${run[@]}" --set "$section.part=$name.ini"
        expect_same_file named/panel.png copied/panel.png
        rm "$name.ini"
        expect_run 0 stored copied/settings.ini
        expect_same_file named/panel.png stored/panel.png
        count=$((count + 1))
    done
    ((count >= 10)) || fail "only $count parts"
}

test_keys_beside_a_part_win() {
    printf '[source]\ncodes_per_clock = 6\npart = NT3960\n' >>panel.ini
    expect_run 0 out panel.ini
    expect_text '^codes_per_clock = 6' out/settings.ini
    expect_text '^top_clock = 65MHz' out/settings.ini
    expect_run 0 out panel.ini --set source.part=r61509v
    expect_text '^top_clock = none' out/settings.ini
}

test_bad_parts_are_refused() {
    expect_run 2 out --set source.part=nt9999
    expect_output 'source.part = nt9999: .*tconsim parts'
    expect_run 2 out --set source.part=ad120
    expect_output "gate.levels does not belong in a source driver's file"
    printf '[source]\n\ncodes_per_clock = 4\n' >mine.ini
    expect_run 2 out --set source.part=mine.ini
    expect_output 'mine.ini:3: source.codes_per_clock = 4'
}

# Code 8 is the third tap, and code 14 lies half way to the fourth.
test_references_meet_uneven_taps() {
    local ladder=("$TCONSIM_SOURCE/tests/support/ideal-panel.ini" --pixels --set source.part=r61509v
        --set video.pattern=flat:56)
    expect_run 0 out "${ladder[@]}" --set 'gray.references=4.5 4.2 3.4 2.6 2.1 1.8 1.4 1'
    expect_volts out 0.001 '(f + r + c) % 2 ? -3 : 3'
    expect_run 0 out "${ladder[@]}" --set 'gray.references=4.2V 1V'
    expect_output 'read off at the 8 codes'
    expect_volts out 0.001 '(f + r + c) % 2 ? -3.5 : 3.5'
}

test_presets_show_a_clean_picture() {
    local preset
    for preset in wvga-nt3960 wqvga-lh168p; do
        expect_status 0 tconsim run --engine host --preset "$preset" --out out
        expect_metric out luminance_error_rms '< 0.02'
        expect_metric out dc_mean_mv '| fabs < 25'
        expect_metric out findings '== []'
        expect_no_text '(finding|note):' stdout stderr
    done
}

test_data_sheet_words_are_found() {
    local pair
    for pair in STV:gate.start_clocks CPV:gate.top_clock CKV:gate.top_clock oe:gate.enable \
        STH:source.start_clocks DIO:pins.bus_start LD:source.idle_latch TP:pins.source_latch \
        POL:source.polarity VGH:supply.v_gate_on vgl:supply.v_gate_off; do
        expect_status 0 tconsim keys "${pair%:*}"
        expect_output "^${pair#*:}"
    done
    expect_status 0 tconsim keys LD
    ! grep -q threshold stdout || fail "LD matched inside a word"
}

run_case "$@"
