#!/usr/bin/env bash
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

decode=$TCONSIM_BUILD/tests/input/decode_image
scenario=$TCONSIM_SOURCE/tests/input/scenario/clean.ini

# noise WIDTH HEIGHT SEED
noise() {
    need_program pgmnoise
    rgb3toppm <(pgmnoise -randomseed="$3"1 "$1" "$2") <(pgmnoise -randomseed="$3"2 "$1" "$2") \
        <(pgmnoise -randomseed="$3"3 "$1" "$2")
}

# expect_decoded FILE LEVELS: the right answer comes on standard input
expect_decoded() {
    local most
    "$decode" "$1" >ours.ppm
    most=$(pamarith -difference ours.ppm - | pamsumm -max -brief)
    ((most <= $2)) || fail "$1 is off by $most levels"
}

# Decoders round 16 bits, 5 bits and alpha in different ways, so those may be a level apart.
test_samples() {
    need_shared samples/png
    need_program convert pamarith
    local file slack
    for file in "$TCONSIM_SHARED"/samples/{png/*.png,bmp/*.bmp}; do
        case ${file##*/} in
        *16* | ????[46]a*) slack=1 ;;
        *) slack=0 ;;
        esac
        convert "$file" -set colorspace sRGB -background black -alpha remove -depth 8 ppm:- |
            expect_decoded "$file" $slack
    done
}

write_formats() {
    noise 8 12 1 >raw.ppm
    pnmtoplainpnm raw.ppm >plain.ppm
    pamtopng raw.ppm >rgb.png
    pnmtopng -interlace -gamma 1 raw.ppm >interlaced.png
    pamdepth 65535 raw.ppm | pamtopng >deep.png
    ppmtobmp -quiet raw.ppm >palette.bmp
    ppmtobmp -quiet -bpp 24 raw.ppm >misnamed.png
    pnmtojpeg raw.ppm >baseline.jpg
    pnmtojpeg -progressive raw.ppm >progressive.jpg
}

test_arrives_bit_for_bit() {
    write_formats
    local file
    for file in *.ppm *.png *.bmp *.jpg; do
        expect_run 0 out "$scenario" --set "video.image=$file"
        [[ ! -s stderr ]] || fail "a notice for $file: $(cat stderr)"
        if [[ $file == *.jpg ]]; then jpegtopnm -quiet "$file"; else cat raw.ppm; fi |
            cmp - <(pngtopam out/input.png) || fail "$file did not arrive as it is"
    done
}

test_another_size_is_fitted() {
    need_program ppmmake
    ppmmake rgb:ff/80/00 400 200 >wide.ppm
    expect_run 0 out "$scenario" --set video.image=wide.ppm
    expect_output 'wide.ppm is 400x200 and the panel 8x12: fitted'
    ppmmake rgb:ff/80/00 8 4 | pnmpad -black -top 4 -bottom 4 | expect_decoded out/input.png 0
}

test_sequence_is_shown_in_turn() {
    local number
    for number in 8 9 10; do
        noise 8 12 $number >frame$number.ppm
    done
    expect_run 0 out "$scenario" --set 'video.image=frame%d.ppm' --set run.frames=3
    expect_decoded out/input.png 0 <frame10.ppm
    expect_run 0 out "$scenario" --set 'video.image=frame*.ppm' --set run.frames=5
    expect_decoded out/input.png 0 <frame9.ppm
}

test_truncated_files_are_refused() {
    write_formats
    local file bytes
    for file in *.ppm *.png *.bmp *.jpg; do
        for bytes in 20 -20; do
            head -c $bytes "$file" >part
            expect_status 2 "$decode" part
            expect_output 'part: (the image is truncated|cannot be decoded)'
        done
    done
}

test_what_is_no_image() {
    mkfifo pipe.png
    echo '<svg/>' >words.png
    touch empty.png
    local file
    for file in pipe.png words.png empty.png absent.png; do
        expect_run 2 out "$scenario" --set video.image=$file
        expect_output "$file: (is a device or a pipe|is not a PNG|no such file)"
    done
}

run_case "$@"
