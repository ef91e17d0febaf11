#!/usr/bin/env bash
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

scenario=$TCONSIM_SOURCE/tests/input/scenario/clean.ini

# A saved picture in which the pixel at x 5, y 7 is 9 levels brighter than in the run.
save_with_one_pixel_off() {
    need_program ppmmake
    expect_run 0 run "$scenario"
    ppmmake rgb:00/09/00 1 1 | pnmpad -black -left 5 -right 2 -top 7 -bottom 4 >spot.ppm
    pngtopam run/panel.png | pamarith -add - spot.ppm | pamtopng >"$1"
}

# lit FILE X Y: the difference image enlarges this panel 50 times
lit() {
    local level
    level=$(pngtopam "$1" | pamcut $((50 * $2 + 25)) $((50 * $3 + 25)) 1 1 | pamsumm -max -brief)
    ((level > 0))
}

expect_spot() {
    lit "$1" 5 7 || fail "$1 does not show the pixel that differs"
    ! lit "$1" 4 7 || fail "$1 shows a pixel that is equal"
}

test_two_runs() {
    expect_run 0 a "$scenario"
    expect_run 0 'b, <2>' "$scenario" --set supply.vcom=3.8V
    expect_status 0 tconsim compare a 'b, <2>'
    expect_output '^  supply.vcom +4.3V +3.8V$'
    expect_output "^  dc_max_mv +$(metric a dc_max_mv | cut -d. -f1)"
    ! grep -E 'panel.clc|^  width' stdout || fail "what is equal is listed"
    [[ -s tconsim-compare/difference.png ]] || fail "no difference image"
    expect_status 1 tconsim compare a 'b, <2>' --tolerance 0
    expect_status 0 tconsim compare a a --tolerance 0 --all
    expect_output identical
    expect_output '^  width +8 +8'
}

test_saved_picture() {
    save_with_one_pixel_off saved.png
    expect_status 0 tconsim compare run saved.png --tolerance 9
    expect_status 1 tconsim compare run saved.png --tolerance 8 --out diff
    expect_output '1 of 96 pixels differ by more than 8 levels; the most is 9, at x 5, y 7'
    expect_spot diff/difference.png
    expect_status 1 tconsim compare saved.png run/panel.png
    ppmmake black 12 8 >turned.ppm
    expect_status 1 tconsim compare run turned.ppm --tolerance 255 --out diff
    expect_output 'sizes differ: 8x12 and 12x8'
    [[ ! -e diff/difference.png ]] || fail "the earlier difference image stayed"
}

test_expected_picture() {
    mkdir case
    save_with_one_pixel_off 'case/saved one.png'
    printf '[expect]\npicture = saved one.png\n' | cat "$scenario" - >case/a.ini
    expect_run 1 out case/a.ini
    expect_output 'the most is 9, at x 5, y 7'
    expect_spot out/difference.png
    expect_run 1 again out/settings.ini --set expect.picture_tolerance=8
    expect_output 'the most is 9'
    expect_run 0 out case/a.ini --set expect.picture_tolerance=9
    [[ ! -e out/difference.png ]] || fail "the earlier difference image stayed"
}

test_missing_reference_fails() {
    expect_run 1 out "$scenario" --set expect.picture=absent.png
    expect_output 'saved picture is missing.*absent.png'
    expect_status 1 tconsim compare out absent.png
    expect_output 'absent.png is missing'
    [[ -s out/panel.png && ! -e absent.png ]] || fail "results must be written, and no reference"
}

test_bad_arguments() {
    expect_run 0 a "$scenario"
    mkdir empty
    expect_status 2 tconsim compare a
    expect_status 2 tconsim compare a empty
    expect_status 2 tconsim compare a a --tolerance -1
    expect_status 2 tconsim compare a a --out a
    expect_output "holds a run's results"
    echo '{"width":' >a/metrics.json
    expect_status 2 tconsim compare a a
    expect_output 'metrics.json: is not what a run wrote'
}

run_case "$@"
