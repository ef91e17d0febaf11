#!/usr/bin/env bash
# A --set or a sweep drives the glass that the file describes.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# A transistor of its own, as typed in from a paper, with the line time of XGA.
cat >paper.ini <<'END'
[video]
modeline = 65 8 1048 1184 1344 12 771 777 806
pattern = flat:64
[panel]
model = full
clc = 200fF
cst = 400fF
cgs = 15fF
r_on = 6Mohm
tft_threshold = 1.7V
[meter]
advice = off
END

# expect_same_glass FILE DRIVE GLASS: a --set of the drive equals that with the glass spelt out, and
# so does a run of its settings.ini
expect_same_glass() {
    run 0 driven "$1" "$2" --pixels
    run 0 spelt "$1" "$2" "$3" --pixels
    run 0 again driven/settings.ini --pixels
    expect_same_file {driven,spelt}/pixels.csv
    expect_same_file {driven,again}/pixels.csv
    expect_same_file {driven,spelt}/panel.png
}

test_the_transistor_is_rated_at_the_files_vgh() {
    expect_same_glass paper.ini supply.vgh=14V panel.r_on_gate=17V
    expect_same_glass paper.ini supply.vgh=28V panel.r_on_gate=17V
    printf '[supply]\nvgh = 20V\n' >>paper.ini
    run 0 first paper.ini
    expect_same_glass first/settings.ini supply.vgh=14V panel.r_on_gate=20V
}

test_a_vgh_that_never_conducts_rates_nothing() {
    printf '[supply]\nvgh = 6V\n' >>paper.ini
    expect_same_glass paper.ini supply.vgh=20V panel.r_on_gate=20V
}

test_the_correction_leaves_the_crystal() {
    printf '[gray]\nreferences = 0.5V 4.5V\n' >>tiny.ini
    expect_same_glass tiny.ini gray.correction=off crystal.mode=tn
    printf 'correction = off\n' >>tiny.ini
    expect_same_glass tiny.ini gray.correction=on crystal.mode=ips
}

run_case "$@"
