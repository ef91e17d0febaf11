#!/usr/bin/env bash
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

data=$TCONSIM_SOURCE/tests/input
edid=$data/edid/four-blocks.hex
xga=65000,1024,24,136,160,768,3,6,29

# expect_timing ROW ARGUMENT...: ROW is in the order of timings.csv
expect_timing() {
    local row
    expect_status 0 tconsim timing --json "${@:2}"
    row=$(jq -r '[.pclk_khz, .hactive, .hfront, .hsync, .hback, .vactive, .vfront, .vsync, .vback]
        | map(numbers) | join(",")' stdout)
    [[ $row == "$1" ]] || fail "${*:2} gave $row, not $1"
}

# expect_refusal REGEX ARGUMENT...
expect_refusal() {
    expect_status 2 tconsim timing "${@:2}"
    expect_output "$1"
}

test_samples() {
    need_shared samples/expected.csv
    local file row count=0
    while IFS=, read -r file row; do
        expect_timing "$row" "$TCONSIM_SHARED/samples/$file"
        count=$((count + 1))
    done < <(tail -n +2 "$TCONSIM_SHARED/samples/expected.csv" | tr -d '\r')
    expect_true "$count > 0"
}

test_reports_without_their_hex() {
    need_shared samples/expected.csv
    local file row count=0
    while IFS=, read -r file row; do
        grep -vE '^(.*:)?\s*([0-9a-f]{2} ?){16}\s*$' "$TCONSIM_SHARED/samples/$file" >report
        expect_timing "$row" report
        count=$((count + 1))
    done < <(grep -E 'hz\.txt|xorg|SAM0C01' "$TCONSIM_SHARED/samples/expected.csv" | tr -d '\r')
    expect_true "$count > 0"
}

test_modelines() {
    local numbers='1024 1048 1184 1344  768 771 777 806' form
    for form in "65 $numbers" "65.000MHz $numbers -HSync -VSync" \
        "Modeline \"1024x768_60.00\"   65.00  $numbers -hsync +vsync" \
        "\"60\" 65 $numbers" "modeline 1024x768 65 $numbers # XGA" \
        "xrandr --newmode \"my panel\" 65 $numbers" \
        $'# 1024x768 59.92 Hz (CVT 0.79M3) hsync: 47.82 kHz\n'"Modeline \"x\" 65 $numbers"; do
        expect_timing $xga "$form"
    done
    # shellcheck disable=SC2086 # as pasted without quotes
    expect_timing $xga Modeline 1024x768 65 $numbers -hsync -vsync
    printf 'Section "Monitor"\r\n# Modeline "old" 1 2 3 4 5 6 7 8 9\r\n\tModeLine "a" 65 %s\r\n' \
        "$numbers" | iconv -t UTF-16 >xorg.conf
    expect_timing $xga xorg.conf
    expect_timing $xga <(echo "Modeline \"piped\" 65 $numbers")
    expect_timing 33333,800,0,255,0,480,2,45,0 '33.333 800 800 1055 1055 480 482 527 527'
}

test_bad_modelines() {
    expect_refusal 'not a modeline' '65 1024 1048 1184 1344 768 771 777'
    expect_refusal 'not a modeline' '65 1024 1048 1184 1344 768 771 777 806 9'
    expect_refusal 'not a modeline' '65 -1024 1048 1184 1344 768 771 777 806'
    expect_refusal 'must not fall' '65 1024 24 136 160 768 3 6 29'
    expect_refusal 'pixel clock' '0 1024 1048 1184 1344 768 771 777 806'
    expect_refusal 'allowed: 1x1 to' '65 4294968320 4294968321 4294968322 4294968323 1 2 3 4'
    expect_refusal 'interlaced' '74.25 1920 2008 2052 2200 1080 1084 1094 1125 Interlace'
    expect_refusal 'no such file' absent.bin
    expect_refusal 'unknown option --jsno' --jsno 800x480
}

# The rows are those of the VESA DMT standard, which takes these modes from CVT.
test_cvt() {
    expect_timing 193250,1920,136,200,336,1200,3,6,36 1920x1200@60
    expect_timing 154000,1920,48,32,80,1200,3,6,26 '1920 x 1200 @ 60 Hz RB'
    expect_status 0 tconsim timing 1366x768@60
    expect_output '^1366x768 at'
    expect_status 0 tconsim timing 7680x4320@60
    expect_refusal 'allowed: 1x1 to' 100000x100000@60
    expect_refusal 'out of range' 800x480@0
}

# edid-decode agrees with these rows.
test_edid_modes() {
    expect_timing 74250,1280,440,300,40,720,21,18,20 "$edid" --mode 3
    expect_timing 533250,3840,48,32,80,2160,3,5,54 "$edid" --mode 3840x2160@60
    expect_timing 2068660,7680,8,32,40,4320,110,8,6 "$edid" --mode 7680x4320
    expect_status 0 tconsim timing "$edid"
    expect_output '^\* +1 +1024x768@60.00'
    expect_output '2 +1920x1080i@60.00.*cannot be used'
    expect_refusal interlaced "$edid" --mode 2
    expect_refusal "no mode '6'; allowed: 1 to 5" "$edid" --mode 6
}

test_edid_forms() {
    need_program xxd
    xxd -r -p "$edid" >raw
    head -c 128 raw >base-only
    xxd raw >with-offsets
    xxd -i raw >array
    xxd -p -u -c 512 raw >one-line
    od -An -v -tx1 raw | iconv -t UTF-16 >wide
    local file
    for file in raw base-only with-offsets array one-line wide; do
        expect_timing $xga $file
    done
    xxd -autoskip raw >with-stars
    expect_text '^\*$' with-stars
    expect_timing 2068660,7680,8,32,40,4320,110,8,6 with-stars --mode 5
}

test_damaged_edid() {
    sed '4s/64 19/65 19/' "$edid" >base.hex
    expect_refusal 'base.hex:1: EDID block 0 has a bad checksum' base.hex
    sed '10s/^../ff/' "$edid" >extension.hex
    expect_refusal 'block 1 has a bad checksum' extension.hex
    head -n 5 "$edid" >short.hex
    expect_refusal 'cut short: 80 of' short.hex
}

test_device_tree() {
    expect_timing 33300,800,210,40,87,480,22,3,23 "$data/dts/board.dts"
    expect_timing 9000,480,2,41,2,272,2,10,2 "$data/dts/board.dts" --mode small
    expect_refusal 'allowed: 1 to 2' "$data/dts/board.dts" --mode timing-2
    sed 's/<SYNC>/<ELSEWHERE>/' "$data/dts/board.dts" >macro.dts
    expect_refusal 'macro.dts:31: hsync-len is <ELSEWHERE>' macro.dts
    sed '/vsync-len = <3>/d' "$data/dts/board.dts" >missing.dts
    expect_refusal 'missing.dts:25: .* no vsync-len' missing.dts
}

# timing_node NAME CLOCK WIDTH [PROPERTY...]
timing_node() {
    echo "$1 { clock-frequency = $2; hactive = $3; vactive = <480>; hfront-porch = <1>;
        hsync-len = <2>; hback-porch = <3>; vfront-porch = <4>; vsync-len = <5>;
        vback-porch = <6>; ${*:4} };"
}
rest=1,2,3,480,4,5,6

test_cells_that_dtc_prints_as_strings() {
    need_program dtc
    local hz
    for hz in 140000000 152064000 3224064 119296000 155017728; do
        echo "/dts-v1/; / { $(timing_node panel-timing "<$hz>" '<800>') };" >source.dts
        dtc -q -O dtb source.dts | dtc -q -I dtb -O dts >back.dts
        grep clock-frequency back.dts >>clocks
        expect_timing "$(jq -n "$hz / 1000"),800,$rest" back.dts
    done
    expect_true "$(grep -c '"' clocks) >= 3"
    timing_node panel-timing '"\x08\130;"' '[00 00 0320]' >bytes.dts
    expect_timing 140000,800,$rest bytes.dts
    timing_node panel-timing '"900"' '<800>' >quoted.dts
    expect_refusal 'clock-frequency is "900"' quoted.dts
}

test_disabled_devices() {
    {
        echo '/ { lvds: lvds { status = "disabled"; port {'
        timing_node panel-timing '<9000000>' '<1024>'
        echo '}; }; rgb: rgb { status = "okay";'
        timing_node panel-timing '<9000000>' '<800>'
        echo '}; };'
    } >board.dts
    expect_timing 9000,800,$rest board.dts
    expect_timing 9000,800,$rest board.dts --mode panel-timing
    expect_timing 9000,1024,$rest board.dts --mode 1
    expect_output 'status is not "okay"'
    echo '&rgb { status = "fail"; };' >>board.dts
    expect_timing 9000,1024,$rest board.dts
    expect_output 'status is not "okay"'
    echo '&lvds { status = "okay"; };' >>board.dts
    expect_timing 9000,1024,$rest board.dts
    [[ ! -s stderr ]] || fail "a notice for an enabled device: $(<stderr)"
}

# expect_as_cpp_and_dtc WIDTH LINE...: the lines come before a timing of that width
expect_as_cpp_and_dtc() {
    printf '%s\n' '/dts-v1/;' "${@:2}" "/ { $(timing_node panel-timing '<9000000>' "<($1)>") };" \
        '#undef W' '#define W 1' >macro.dts
    cpp -P -undef -x assembler-with-cpp macro.dts | dtc -q -O dtb -o macro.dtb
    expect_timing "9000,$(fdtget macro.dtb /panel-timing hactive),$rest" macro.dts
}

test_the_preprocessor() {
    need_program cpp dtc fdtget
    expect_as_cpp_and_dtc 'W*20' '#define W 20+20'
    expect_as_cpp_and_dtc '900-W' $'#  define W 100 - \\' '  V /* two' 'lines */ + 3' '#define V 7'
    expect_as_cpp_and_dtc $'MAX(MAX(3, 640),\n 20)' '#define MAX(a, b) ((a) > (b) ? (a) : (b))'
    expect_as_cpp_and_dtc 'OF(B)' '#define OF(x) W_ ## x' '#define W_B 320' '#define B 1'
    expect_as_cpp_and_dtc '1 << 9 | 77 % 8 ^ ~-4 & 6'
    expect_as_cpp_and_dtc W '#if 0' '#if 1' '#define W 2' '#else' '#define W 3' '#endif' \
        '#elif 1 || 1 / 0' '#define W 4' '#else' '#define W 5' '#endif'
    expect_as_cpp_and_dtc W '#define REV 2' '#if defined(REV) && REV >= 2 && !defined OLD' \
        '#define W 800' '#else' '#define W 640' '#endif'
    expect_output 'macro.dts:3: OLD counts as undefined'
    expect_as_cpp_and_dtc W '#define W 1' '#undef W' '#ifndef W' '#define W 720' '#endif' \
        '// #define W 2' '/*' '#define W 3' '*/'
}

test_what_the_preprocessor_cannot_know() {
    printf '%s\n' '#include "absent.h"' '#ifdef WIFI' 'wifi { };' '#endif' \
        "$(timing_node panel-timing '<9000000>' '<800>')" >board.dts
    expect_timing 9000,800,$rest board.dts
    printf '%s\n' '#ifdef WIDE' 'panel-timing { hactive = <1024>; };' '#endif' >>board.dts
    expect_refusal 'board.dts:8: an included file may decide.*cpp' board.dts
    printf '%s\n' '#if VERSION(1)' '#endif' 'hactive = <1>;' >call.dts
    expect_refusal 'call.dts:1: this condition .*cpp' call.dts
    printf '%s\n' '#define A B' '#define B A' "$(timing_node panel-timing '<9000000>' '<A>')" >ring.dts
    expect_refusal 'ring.dts:3: hactive is <A>' ring.dts
    seq 40 | awk '{ print "#define M" $1, "M" $1 + 1, "M" $1 + 1 } END { print "hactive = <M1>;" }' >huge.dts
    expect_refusal 'grow too large' huge.dts
}

test_device_tree_flags() {
    timing_node panel-timing '<9000000>' '<800>' 'doublescan;' >flags.dts
    expect_refusal 'flags.dts:1: the mode is double-scanned' flags.dts
    timing_node panel-timing '<9000000>' '<800>' 'pixelclk-active = <0>; de-active = <1>;' >flags.dts
    expect_timing 9000,800,$rest flags.dts
    expect_text 'ignored: pixelclk-active, de-active; .*clock edge' stderr
}

# edid-decode agrees with these rows.
test_edid_extensions() {
    local wide=469000,5120,48,32,80,1440,3,10,28 name
    for name in block-count type-7; do
        expect_timing $xga "$data/edid/$name.hex"
        expect_timing $wide "$data/edid/$name.hex" --mode 5120x1440
    done
    head -n 16 "$data/edid/block-count.hex" >cut.hex
    expect_timing $xga cut.hex
    expect_timing 241700,2560,48,32,80,1440,3,10,28 "$data/edid/second-preferred.hex"
}

test_listings_agree_with_their_binaries() {
    need_program edid-decode
    local file
    for file in "$data"/edid/{block-count,type-7,second-preferred,borders,overrun}.hex; do
        edid-decode -s "$file" >listing.txt
        tconsim timing "$file" | cut -c 1-38 >from-binary
        tconsim timing listing.txt | cut -c 1-38 >from-listing
        expect_same_file from-binary from-listing
    done
    edid-decode -s "$data/edid/borders.hex" >listing.txt
    expect_text 'Hborder 8' listing.txt
    expect_timing 25180,640,8,96,56,480,2,2,41 listing.txt
}

test_unlikely_clock_is_kept_with_a_warning() {
    echo 'panel-timing { clock-frequency = <50000>; hactive = <2560>; vactive = <1600>;
        hfront-porch = <1>; hsync-len = <2>; hback-porch = <3>;
        vfront-porch = <4>; vsync-len = <5>; vback-porch = <6>; };' >slow.dtsi
    expect_timing 50,2560,1,2,3,1600,4,5,6 slow.dtsi
    expect_text 'warning: .*50 kHz' stderr
}

test_what_is_no_timing_file() {
    mkfifo pipe
    touch empty
    truncate -s 1G huge
    echo 'a shopping list' >words
    expect_refusal 'pipe with nothing' pipe
    expect_refusal 'is a folder' .
    expect_refusal 'is a device' /dev/zero
    expect_refusal 'is empty' empty
    expect_refusal 'the limit is 16 MB' huge
    expect_refusal 'holds no timing' words
}

run_case "$@"
