#!/usr/bin/env bash
# The forms in which analysers export. captures/ holds one made-up capture in two of them: it starts
# in mid-line, 150 us before the trigger, and row 2 of its second frame has no latch pulse. That
# row's gate turns off 1090 us after the trigger.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"
cp "$TCONSIM_SOURCE"/tests/port/captures/* .
panel=(--set 'video.modeline=0.08 4 5 6 8 4 5 6 8' --out out)

# expect_found MICROSECONDS CAPTURE ARGUMENT...
expect_found() {
    expect_status 1 tconsim replay "$2" "${panel[@]}" --pins pins.ini "${@:3}"
    expect_output 'violation_row_without_data x 1: .*frame 1, row 2'
    expect_metric out violations '== 1'
    expect_metric out first_violation_us "- $1 | fabs < 0.1"
}

# expect_refused REGEX CAPTURE ARGUMENT...
expect_refused() {
    expect_status 2 tconsim replay "$2" "${panel[@]}" --pins pins.ini "${@:3}"
    expect_output "$1"
    [[ ! -e out/metrics.json ]] || fail "there are results"
}

test_saleae() {
    expect_found 1090 logic2.csv
    expect_found 1240 logic1.vcd
    sed 's/,/, /g; s/Time \[s\]/Time[s]/; s/$/\r/' logic2.csv >logic1.csv
    expect_found 1090 logic1.csv
    awk -F , 'NR == 1 { print "Time[s], Data[Hex]"; next }
        { printf "%s, %X\n", $1, $2 + 2 * $3 + 4 * $4 + 8 * $5 }' logic2.csv >packed.csv
    expect_found 1090 packed.csv
    awk -F , -v OFS=, 'NR > 1 { $1 = sprintf("2024-05-01T09:30:%012.9f+00:00", $1 + 7.5) } 1' \
        logic2.csv >dated.csv
    expect_found 501090 dated.csv
    awk -F , -v OFS=, '{ $1 = NR == 1 ? "Sample" : sprintf("%.0f", $1 * 24e6) } 1' logic2.csv >samples.csv
    expect_found 1090 samples.csv --sample-rate 24MHz
}

test_a_time_before_the_trigger() {
    awk -F , -v OFS=, 'NR > 1 { $1 = sprintf("%.9f", $1 - 0.002) } 1' logic2.csv >early.csv
    expect_found -910 early.csv
    expect_output 'at -910.000 us'
}

test_sigrok() {
    need_program sigrok-cli
    sigrok-cli -I vcd:downsample=1000 -i logic1.vcd -o capture.sr
    sigrok-cli -i capture.sr -O vcd >sigrok.vcd
    expect_found 1240 sigrok.vcd
    local options
    for options in csv csv:label=channel csv:label=off 'csv:value=;'; do
        sigrok-cli -i capture.sr -O "$options" >sigrok.csv
        expect_found 1240 sigrok.csv
    done
    sigrok-cli -i capture.sr -O csv | sed 's/,/";"/g; s/.*/"&";/' >spreadsheet.csv
    expect_found 1240 spreadsheet.csv
    sigrok-cli -i capture.sr -O csv:time=true:dedup=true:label=channel >sigrok.csv
    expect_found 1241 sigrok.csv # its first row is at one sample
}

test_sigrok_times_at_a_rate_that_it_rounds() {
    {
        printf '; Channels (4/8): Channel 0, Channel 1, Channel 2, Channel 3\n; Samplerate: 24 MHz\n'
        echo nanoseconds,logic,logic,logic,logic
        awk -F , -v OFS=, 'NR > 1 { $1 = 41 * sprintf("%.0f", ($1 + 150e-6) * 24e6 + 1); print }' logic2.csv
    } >sigrok.csv
    expect_found 1240 sigrok.csv
}

test_as_windows_and_spreadsheets_save_them() {
    iconv -t UTF-16 logic1.vcd >wide.vcd
    expect_found 1240 wide.vcd
    { printf '\xef\xbb\xbf' && tr ',.' ';,' <logic2.csv; } >european.csv
    expect_found 1090 european.csv
    awk -F , -v OFS=, '{ print $5, $4, $3, $2, $1 }' logic2.csv >reordered.csv
    expect_found 1090 reordered.csv
}

test_vectors_and_scopes() {
    # shellcheck disable=SC2016
    awk -F , 'NR == 1 { print "$timescale 100ps $end $scope module tb $end $var reg 4 %a pins [3:0] $end"
            print "$var real 64 v volts $end $upscope $end $enddefinitions $end $dumpvars bx %a $end"; next }
        { printf "#%.0f b%d %%a r1.5 v\n", ($1 + 150e-6) * 1e10, $5 $4 $3 $2 }' logic2.csv >vector.vcd
    sed -i -E 's/Channel (.)/tb.pins[\1]/' pins.ini
    expect_found 1240 vector.vcd
}

# numbered NAME...: logic1.vcd as a sigrok session whose four channels have these names
numbered() {
    sigrok-cli -I vcd:downsample=1000 -i logic1.vcd -o capture.sr \
        -C "Channel_0=$1,Channel_1=$2,Channel_2=$3,Channel_3=$4"
    sed -E "s/Channel 3/@$4/; s/Channel 2/@$3/; s/Channel 1/@$2/; s/Channel 0/@$1/; s/@//" \
        "$TCONSIM_SOURCE/tests/port/captures/pins.ini" >pins.ini
}

test_sigrok_numbers_for_names_and_a_trigger() {
    need_program sigrok-cli
    local names label trigger
    for names in '0 1 2 3' '7 5 1 0' 'stv cpv oe ld'; do
        # shellcheck disable=SC2086 # four words
        numbered $names
        for label in channel units off; do
            for trigger in true false; do
                sigrok-cli -i capture.sr -O "csv:label=$label:trigger=$trigger" >sigrok.csv
                expect_found 1240 sigrok.csv
                sigrok-cli -i capture.sr -O "csv:label=$label:trigger=$trigger:time=true" >sigrok.csv
                expect_found 1241 sigrok.csv
            done
        done
    done
    numbered 0 1 2 3
    sigrok-cli -i capture.sr -O csv:label=channel |
        awk -F , -v OFS=, '/^;/ { print; next } { print $4, $3, $2, $1 }' >reordered.csv
    expect_found 1240 reordered.csv
    sigrok-cli -i capture.sr -O csv:trigger=true | sed '/^;/!s/.*/remark,&/' >added.csv
    expect_found 1240 added.csv
    awk -F , -v OFS=, '/^;/ { print; next } { print $6, $5, $4, $3, $2 }' added.csv >moved.csv
    rm -r out
    expect_refused 'has no channel called "0"' moved.csv
    sigrok-cli -i capture.sr -O csv:label=channel:header=false >bare.csv
    expect_found 1240 bare.csv --sample-rate 1MHz
}

test_without_its_inversion_the_enable_is_blamed() {
    sed -i 's/!//' pins.ini
    sed -i 's/90000,/97000,/' logic2.csv # a guard of 3 us
    expect_status 1 tconsim replay logic2.csv "${panel[@]}" --pins pins.ini
    expect_output "output enable's sense"
}

test_bad_captures() {
    sed '9s/.$/7/' logic2.csv >bad.csv
    expect_refused 'bad.csv:9: "7" is not a level' bad.csv
    sed '9s/..$//' logic2.csv >bad.csv
    expect_refused 'bad.csv:9: this row has 4 fields' bad.csv
    sed '9s/^[^,]*/-1/' logic2.csv >bad.csv
    expect_refused 'bad.csv:9: the time goes back' bad.csv
    sed '9s/^[^,]*/1e9/' logic2.csv >bad.csv
    expect_refused 'bad.csv:9: the capture is longer than' bad.csv
    cut -d , -f 2- logic2.csv >bad.csv
    expect_refused 'bad.csv:1: .*--sample-rate' bad.csv
    head -n 2 logic2.csv >bad.csv
    expect_refused 'bad.csv:2: none of the .* wires changes' bad.csv
    sed '20s/.*/1?/' logic1.vcd >bad.vcd
    expect_refused 'bad.vcd:20: "\?" is the identifier of no' bad.vcd
    sed '1s/[0-9] *[a-z]*s/1 day/' logic1.vcd >bad.vcd
    expect_refused 'bad.vcd:1: "1day" is not a timescale' bad.vcd
    head -n 4 logic1.vcd >bad.vcd
    expect_refused 'bad.vcd:4: the file ends before' bad.vcd
    printf 'PK\3\4\24\0\0' >capture.sr
    expect_refused 'capture.sr:1: .*export the capture as VCD or CSV' capture.sr
    expect_refused 'missing.vcd: cannot be read' missing.vcd
}

test_bad_pin_maps() {
    expect_status 2 tconsim replay logic2.csv "${panel[@]}"
    expect_output 'say which is which with --pins'
    sed -i 's/Channel 3/Channel 9/' pins.ini
    expect_refused 'pins.ini:6: source_latch: logic2.csv has no channel called "Channel 9"' logic2.csv
    sed -i 's/gate_clock/gate_clok/' pins.ini
    expect_refused 'pins.ini:4: gate_clok: .*did you mean GATE_CLOCK' logic2.csv
}

run_case "$@"
