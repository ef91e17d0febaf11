#!/usr/bin/env bash
# Gamma and overdrive tables as spreadsheets save them. Each must give the configuration image
# that the plain file gives.
# shellcheck disable=SC2016 # awk's fields
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

# No two columns are alike, so any mix-up shows.
awk 'BEGIN { print "level,red_positive,red_negative,green_positive,green_negative,blue_positive,blue_negative"
    for (l = 0; l < 256; l++) { printf "%d", l; for (c = 0; c < 6; c++) printf ",%.3f", l * 0.875 + c; print "" } }' >gamma.csv
awk 'BEGIN { printf "from"; for (t = 0; t < 17; t++) printf ",to_%d", t < 16 ? 16 * t : 255
    for (f = 0; f < 17; f++) { printf "\n%d", f < 16 ? 16 * f : 255; for (t = 0; t < 17; t++) printf ",%d", 14 * t + 16 - f }
    print "" }' >overdrive.csv

# export_with STATUS FILE: as the table that $key names
export_with() {
    expect_status "$1" tconsim export --set gray.correction=on --set drive.overdrive=on \
        --set gray.tables=gamma.csv --set drive.overdrive_table=overdrive.csv \
        --set "$key=$2" --out "$2.bin"
}

# expect_same COMMAND...: which turns the plain table into another form
expect_same() {
    "$@" <"$plain" >saved.csv
    ! cmp -s "$plain" saved.csv || fail "nothing changed by: $*"
    export_with 0 saved.csv
    expect_same_file "$plain.bin" saved.csv.bin
}

# expect_refused REGEX COMMAND...
expect_refused() {
    "${@:2}" <"$plain" >bad.csv
    export_with 2 bad.csv
    expect_output "$1"
}

fields() {
    awk -F , -v OFS=, "$1"
}

expect_every_form() {
    export_with 0 "$plain"
    sed '3s/,[^,]*$/,99/' "$plain" >other.csv
    export_with 0 other.csv
    ! cmp -s "$plain.bin" other.csv.bin || fail "the table does not reach the image"

    expect_same sed 's/,/","/g; s/.*/"&"\r/'
    expect_same sed 's/,/;/g; s/\./,/g; s/$/;;/'
    expect_same sed 's/,/","/g; s/.*/"&"/; s/\./,/g'
    expect_same sed 's/,/\t/g; s/\./,/g'
    expect_same sed 's/.*/,&,,\n,,,,/; 1i2024 calibration,,'
    expect_same sed '1d'
    expect_same sed '1s/[^,]*/x/g; 5s/,/;/g'
    expect_same sed '1s/_/ /g; 1s/.*/\U&/; $a checked'
    expect_same iconv -t UTF-16
    expect_same fields '{ for (i = NF; i > 1; i--) printf "%s,", $i; print $1 }'
    expect_same fields '{ $3 = (NR > 1 ? "\"a, b\"" : "note") OFS $3; print (NR > 1 ? 7 * NR : ""), $0 }'
    expect_same fields 'NR == 1; NR > 1 { rows = $0 ORS rows } END { print rows }'
    expect_refused 'bad.csv:2: column 3: "n/a" is not a number' fields 'NR == 2 { $3 = "n/a" } 1'
    expect_refused 'bad.csv:4: column 2: "256" is not a number from 0 to 255' fields 'NR == 4 { $2 = 256 } 1'
    expect_refused 'bad.csv:3: level 0 is on line 2 already' sed 2p
    expect_refused 'level 255 is missing' sed '$d'
    expect_refused 'no column of numbers is headed' sed '1d; s/$/,1/'
    expect_refused '2 columns are headed' fields '{ print $0, $2 }'
    expect_refused 'no column of numbers is headed' fields 'NR == 1 { $3 = $2; $2 = "x" } 1'
}

test_gamma() {
    key=gray.tables plain=gamma.csv
    expect_every_form
}

test_overdrive() {
    key=drive.overdrive_table plain=overdrive.csv
    expect_every_form
    expect_same sed '1s/to_//g; 1s/from//'
    expect_same fields 'NR == 1 { gsub("to_", "") } { kept = $2; $2 = $5; $5 = kept; print }'
    expect_same fields 'NR == 1 { for (i = 2; i <= NF; i++) $i = i - 1 } 1'
    expect_refused 'bad.csv:3: level 17 has no row' sed '3s/^16/17/'
}

run_case "$@"
