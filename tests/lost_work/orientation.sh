#!/usr/bin/env bash
# A PNG is turned as its Exif data says. netpbm gives the right answers.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

need_program pgmnoise pamflip pamtopng
pgmnoise -randomseed=1 5 3 >stored.pgm

# expect_turned FLIPS ARGUMENT...: the arguments are add_exif.py's
expect_turned() {
    pamtopng stored.pgm | python3 "$TCONSIM_SOURCE/tests/lost_work/add_exif.py" "${@:2}" >tagged.png
    pamflip "$1" stored.pgm >upright.pgm
    expect_status 0 tconsim compare tagged.png upright.pgm --tolerance 0
}

test_all_eight() {
    local orientation order place
    local flips=('' -null -leftright -rotate180 -topbottom -transpose -cw
        '-xform=transpose,leftright,topbottom' -ccw)
    for orientation in {1..8}; do
        for order in II MM; do
            for place in before after; do
                expect_turned "${flips[orientation]}" "$orientation" "$order" "$place"
            done
        done
    done
}

test_odd_chunks() {
    expect_turned -cw 6 MM before marked
    expect_turned -null 6 MM before cut
    expect_turned -null 0 II after
    expect_turned -null 9 II after
}

test_the_panel_shows_it_upright() {
    pgmnoise -randomseed=2 12 8 >stored.pgm
    expect_turned -cw 6 II after
    expect_run 0 out "$TCONSIM_SOURCE/tests/input/scenario/clean.ini" --set video.image=tagged.png
    expect_status 0 tconsim compare out/input.png upright.pgm --tolerance 0
}

run_case "$@"
