#!/usr/bin/env bash
# Keeps the table of features honest: another value for a key either changes a run's results, or
# gets the key named, and never both. Each case tries every key on top of another scenario.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

CHANGES=$TCONSIM_SOURCE/tests/settings/changes.txt

write_inputs() {
    write_tables
    printf 'P3 2 2 255 255 0 0 0 255 0 0 0 255 9 9 9\n' >picture.ppm
    expect_status 0 tconsim export tiny.ini --set drive.inversion=column --out other.bin
}

# fingerprint SETTING...: of all that a run measured and checked; false if it is refused
fingerprint() {
    local status=0
    options "$@"
    rm -rf out
    tconsim run tiny.ini --engine host --out out --pixels --vcd-frames all --vcd-bus \
        "${OPTIONS[@]}" >stdout 2>stderr || status=$?
    ((status != 2)) || return 1
    {
        grep -hv '"passed"' out/{metrics.json,console.txt,*.csv,trace.vcd}
        grep -E '^  (ok|FAILED):' stdout | grep -v 'no effect'
        cat out/*.png
    } 2>/dev/null | cksum
}

# try_every_key SETTING...
try_every_key() {
    local before after change key is_named tried=0 wrong=0
    write_inputs
    before=$(fingerprint "$@") || fail "$(<stderr)"
    while read -r change; do
        key=${change%%=*} is_named=0
        [[ $change != '#'* && $change != *' ! '* && " $* " != *" $change "* ]] || continue
        after=$(fingerprint "$@" "$change") || true
        [[ -d out ]] || continue
        tried=$((tried + 1))
        ! grep -qE " $key(, [a-z_., ]+)? ha(s|ve) no effect" stdout || is_named=1
        if [[ $after != "$before" ]] && ((is_named)); then
            echo "$change is named, but changes the results" && wrong=$((wrong + 1))
        elif [[ $after == "$before" ]] && ((!is_named)); then
            echo "$change changes nothing, and is not named" && wrong=$((wrong + 1))
        fi
    done <"$CHANGES"
    echo "$tried keys were tried"
    ((wrong == 0 && tried > 100)) || fail "$wrong of $tried are wrong"
}

test_the_list_has_every_key() {
    diff <(tconsim keys | grep -oE '^[a-z]+\.[a-z_]+( =|$)' | tr -d ' =') \
        <(grep -v '^#' "$CHANGES" | cut -d= -f1) || fail "$CHANGES needs a line for each key"
}

test_usual_panel() {
    try_every_key
}

test_linear_panel_on_a_frame_buffer() {
    try_every_key panel.model=linear video.source=rgb888 gray.correction=off meter.measure_frames=2
}

test_every_technique() {
    try_every_key panel.demux=4 drive.demux_order=alternating drive.inversion=2h2v \
        drive.precharge=on drive.precharge_vm=0.2V drive.blanking=masked \
        'video.modeline=0.024 8 10 12 20 12 13 14 20' gray.interpolation=oscillating \
        gray.oscillator_period=300us panel.storage=previous-gate drive.gate=dip-after \
        source.deviation=10mV fault.video_lost_frame=2 fault.video_lost_frames=4
}

test_configuration_image() {
    expect_status 0 tconsim export tiny.ini --set drive.guard=2us --out image.bin
    try_every_key drive.config_image=image.bin meter.measure_frames=2
}

run_case "$@"
