#!/usr/bin/env bash
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

data=$TCONSIM_SOURCE/tests/input
clean=$data/scenario/clean.ini

run_variant() {
    expect_status 0 tconsim run --engine host --pixels --out "$1" "$2"
}

# same_after COMMAND...: the command rewrites the clean file
same_after() {
    "$@" <"$clean" >variant.ini
    ! cmp -s "$clean" variant.ini || fail "$* changed nothing"
    run_variant variant variant.ini
    expect_same_file clean/pixels.csv variant/pixels.csv
    expect_same_file clean/metrics.json variant/metrics.json
}

saved_as() {
    { printf '%b' "${2:-}" && sed 's/1us/1µs ; ±10 %/; s/$/\r/'; } | iconv -f UTF-8 -t "$1"
}

test_as_people_save_them() {
    run_variant clean "$clean"
    same_after saved_as UTF-8 '\xef\xbb\xbf'
    same_after saved_as UTF-16
    same_after saved_as UTF-16BE '\xef\xbb\xbf'
    same_after saved_as UTF-16LE
    same_after saved_as WINDOWS-1252
    same_after tr '\n' '\r'
}

test_as_people_type_them() {
    run_variant clean "$clean"
    same_after sed 's/^\([a-z]\)/ \t\1/'
    same_after tr '[:lower:]' '[:upper:]'
    same_after sed 's/= \(.*\)/= "\1"/'
    same_after sed "s/ = \(.*\)/='\1' # it's so/"
    same_after sed 's/$/ ; a note/'
    same_after sed 's/$/# a note/'
    same_after sed 's/ohm/Ω/; s/1us/1μs/'
    same_after sed -E 's/([0-9])([fpMku]?(F|V|ohm|s))/\1 \2/g'
    same_after sed 's/300fF/3e-13/; s/2Mohm/2E6/; s/4.3V/4300mV/; s/frames = 2/frames = 2e0/'
    same_after sed '/^references/s/V /V, /g'
    same_after sed 's/modeline = 1.0\(.*\)/modeline = Modeline "8x12_60.00" 1.00 \1 -hsync +vsync/'
}

# refused EDIT REGEX...
refused() {
    sed "$1" "$clean" >bad.ini
    expect_status 2 tconsim run --engine host --out out bad.ini
    local regex
    for regex in "${@:2}"; do
        expect_output "$regex"
    done
    [[ ! -e out ]] || fail "$1 left results"
}

test_bad_input_names_its_place() {
    refused 's/^clc/clcc/' 'bad.ini:11: .*panel.clcc' 'did you mean panel.clc'
    refused 's/300fF/300mV/' 'bad.ini:11: panel.clc' 'wrong unit' 'allowed: .*F'
    refused 's/300fF/-300fF/' 'bad.ini:11: panel.clc' 'allowed: .*F'
    refused 's/300fF/nan/' 'bad.ini:11: panel.clc' 'not finite' allowed:
    refused 's/300fF/1e999/' 'bad.ini:11: panel.clc' 'not finite' allowed:
    refused 's/2Mohm/2mohm/' 'bad.ini:13: panel.r_on' allowed:
    refused 's/20kohm/1,500/' 'bad.ini:14: panel.line_r' ambiguous
    refused 's/^cgs/CLC/' 'bad.ini:12: panel.clc is repeated: line 11'
    refused 's/^cgs.*/demux = 5/' 'bad.ini:12: panel.demux' 'divide'
    refused 's/8 10 12 20/80000 80001 80002 80003/' 'bad.ini:5: video.modeline' 'allowed: 1x1 to'
    sed '4s/64 19/65 19/' "$data/edid/four-blocks.hex" >damaged.hex
    refused 's/^modeline.*/timing = damaged.hex/' 'bad.ini:5: video.timing' 'bad checksum'
}

test_timing_file_lies_beside_the_scenario() {
    mkdir 'my panel'
    cp "$data/dts/board.dts" 'my panel'
    sed 's/^modeline.*/timing = board.dts\nmode = small/; /^blanking_lines/d' "$clean" >'my panel/a.ini'
    expect_run 0 out 'my panel/a.ini'
    expect_metric out width '== 480'
}

test_longest_lists() {
    sed "s/^references.*/references = $(seq -s ' ' -f '%g mV' 500 15 4340)/
        s/^blanking_lines.*/blanking_lines = $(seq -s ', ' -f '%g' 5 0.25 1028.75)/" "$clean" >long.ini
    expect_run 0 out long.ini
    expect_text '4340 mV$' out/settings.ini
    expect_text '1028.75$' out/settings.ini
}

run_case "$@"
