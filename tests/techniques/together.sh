#!/usr/bin/env bash
# The techniques together: none may undo another. `every_pair` takes PRESETS=all.
# shellcheck disable=SC2016 # the dollars are jq's
# shellcheck source=../faults/common.sh
source "$(dirname "$0")/../faults/common.sh"

ALL_FIVE=$TCONSIM_SOURCE/examples/techniques/all-five.ini
TECHNIQUES=(dip order precharge oscillating retrace)
declare -A PATTERN=([dip]=ramp [order]=flat:150 [precharge]='window:160,0' [oscillating]=ramp [retrace]=flat:150)
declare -A METRIC=([dip]=dc_spread_mv [order]=column_stripes_percent [precharge]=crosstalk_vertical_percent
    [oscillating]=gray_error_max_steps [retrace]=row_stripes_percent)

# On a strip of the example's panel, with its rows, line time and sag of VCOM.
test_all_five_keep_their_cures() {
    local strip=(unjudged.ini 'video.modeline=65 24 1048 1184 1344 768 771 777 806' panel.common_r=43ohm
        meter.advice=off)
    local -A off=([dip]='drive.gate=two-level supply.vcom=4.77V' [order]=drive.demux_order=fixed
        [precharge]=drive.precharge=off [oscillating]=gray.interpolation=ladder [retrace]=drive.blanking=hold)
    local technique other others pattern
    sed '/^\[expect\]/,$d' "$ALL_FIVE" >unjudged.ini
    for technique in "${TECHNIQUES[@]}"; do
        pattern=${PATTERN[$technique]} others=()
        for other in "${TECHNIQUES[@]}"; do
            [[ $other == "$technique" ]] || read -ra others <<<"${others[*]} ${off[$other]}"
        done
        [[ -d all-$pattern ]] || run 0 "all-$pattern" "${strip[@]}" "video.pattern=$pattern"
        run 0 "$technique" "${strip[@]}" "video.pattern=$pattern" "${others[@]}"
        expect_metric "all-$pattern" "${METRIC[$technique]}" \
            "<= 1.5 * $(metric "$technique" "${METRIC[$technique]}")"
        echo "alone: $(metric "$technique" "${METRIC[$technique]}")"
        expect_metric "all-$pattern" findings '== []'
    done
    expect_metric all-ramp dc_spread_mv '< 30'
}

# strip_of PRESET: settings for 12 pixels of its width, with its timing and sag of VCOM. It keeps
# every row: in a shorter frame, the storage line's pulse spoils the picture and hides the artefacts.
strip_of() {
    awk '$1 == "common_r" { ohms = $3 + 0 }
        $1 == "modeline" { width = $4; print "video.modeline=" $3, 12, $5, $6, $7, $8, $9, $10, $11 }
        END { print "panel.common_r=" ohms * width / 12 "ohm" }' "$TCONSIM_SOURCE/cli/presets/$1.ini"
}

# measure TECHNIQUES PATTERN: on $BASE, once, into the folder that it prints
measure() {
    local out=$NAME-${1// /+}-$2 technique settings=("${BASE[@]}" "video.pattern=$2") setting options=()
    for technique in $1; do
        case $technique in
        dip) settings+=(drive.gate=dip-after supply.gate_dip=auto "supply.vcom=$V_MID") ;;
        order) settings+=(drive.demux_order=balanced) ;;
        precharge) settings+=(drive.precharge=on) ;;
        oscillating) settings+=(gray.interpolation=oscillating gray.oscillator_period=50ns) ;;
        retrace) settings+=(drive.blanking=guarded) ;;
        esac
    done
    for setting in "${settings[@]}"; do
        options+=(--set "$setting")
    done
    [[ -d $out ]] || expect_status 0 tconsim run --engine host --preset "$PRESET" "${options[@]}" --out "$out"
    echo "$out"
}

# possible_on PRESET: the techniques that its demux and its driver ICs allow, by docs/parts.md
possible_on() {
    case $1 in
    xga-ltps) echo "${TECHNIQUES[*]}" ;;
    wvga-nt3960) echo dip precharge retrace ;;
    wqvga-lh168p) echo precharge retrace ;;
    *) echo dip precharge oscillating retrace ;;
    esac
}

# For "A B", the one finding that can say why B undoes A's cure: the conflicts of docs/techniques.md.
declare -A CONFLICT=(['dip precharge']=precharge_dc ['dip order']=order_dc ['order precharge']=demux_streaks)

# keeps_cure A B: with B on too, A's artefact and the error stay near what they were, or the
# finding of their conflict, which neither has alone, says why not.
# What lies under the floor cannot be seen.
keeps_cure() {
    local -A floor=([dip]=15 [order]=0.5 [precharge]=0.5 [oscillating]=2 [retrace]=0.5)
    local pair=$1\ $2 own other both beside=
    [[ $1 < $2 ]] || pair=$2\ $1
    # A demux's streaks would hide the other artefacts, so their cure stays on.
    [[ $pair == *order* || $(possible_on "$PRESET") != *order* ]] || beside=' order'
    own=$(measure "$1$beside" "${PATTERN[$1]}")
    other=$(measure "$2$beside" "${PATTERN[$1]}")
    both=$(measure "$pair$beside" "${PATTERN[$1]}")
    jq -rs --arg key "${METRIC[$1]}" --arg name "$NAME: $1 with $2" --argjson floor "${floor[$1]}" \
        --arg conflict "${CONFLICT[$1 $2]:-}" '
        if any(.[] | .[$key], .luminance_error_rms; type != "number") then error("\($name): no figure") else . end |
        . as [$own, $other, $both] | ($both.findings - $own.findings - $other.findings) as $new |
        ($both[$key] <= 1.5 * $own[$key] + $floor and $both.luminance_error_rms <=
            1.25 * ([$own, $other] | map(.luminance_error_rms) | max) + 0.002) as $kept |
        "\(if $kept then "kept" elif $new | index($conflict) then "named" else "UNDONE" end): \($name): \($key) " +
        "\($own[$key]) to \($both[$key]), error \(map(.luminance_error_rms)) \($new)"' \
        {"$own","$other","$both"}/metrics.json | tee -a verdicts
}

# try_pairs PRESET [SETTING]: storage lies on the gate line, so that the dip can be among them
try_pairs() {
    local first second plain
    PRESET=$1 NAME=$1${2:+-${2#*=}}
    mapfile -t BASE < <(strip_of "$1")
    BASE+=(panel.storage=previous-gate run.frames=12 run.threads=1 meter.advice=off "${@:2}")
    plain=$(measure retrace "${PATTERN[retrace]}")
    V_MID=$(awk '$1 == "v_mid" { print $3 }' "$plain/settings.ini")
    for first in $(possible_on "$1"); do
        for second in $(possible_on "$1"); do
            [[ $first == "$second" ]] || keeps_cure "$first" "$second"
        done
    done
}

test_every_pair() {
    local preset presets=${PRESETS:-wvga-gate-storage}
    [[ $presets != all ]] || presets=$(basename -s .ini "$TCONSIM_SOURCE"/cli/presets/*.ini)
    for preset in $presets; do
        try_pairs "$preset"
    done
    try_pairs xga-ltps drive.inversion=4h4v
    expect_no_text UNDONE verdicts
}

DEMUX=(--preset xga-ltps --engine host 'video.modeline=65 16 1048 1184 1344 96 99 105 112'
    video.pattern=flat:150 run.frames=12 meter.advice=off drive.demux_order=balanced)

test_precharge_leaves_the_order_its_cure() {
    local inversion
    for inversion in 2h2v 4h4v; do
        run 0 alone "${DEMUX[@]}" drive.inversion=$inversion
        run 0 both "${DEMUX[@]}" drive.inversion=$inversion drive.precharge=on
        expect_metric both luminance_error_rms "< 1.1 * $(metric alone luminance_error_rms)"
        expect_metric both findings '== []'
    done
    # Here the line has no room for a third sweep.
    run 0 out "${DEMUX[@]}" drive.inversion=4h4v drive.precharge=on drive.guard=700ns
    expect_metric out findings '| index("demux_streaks")'
}

test_alternating_leaves_the_dip_its_cure() {
    local strip=("$ALL_FIVE" --engine host 'video.modeline=65 24 1048 1184 1344 768 771 777 806' video.pattern=ramp)
    run 0 auto "${strip[@]}" gray.oscillator_period=200ns
    expect_metric auto dc_spread_mv '< 30'
    local frames
    for frames in 12 13; do
        run 1 odd "${strip[@]}" drive.demux_swap_frames=1 gray.oscillator_period=200ns run.frames=$frames
        expect_metric odd dc_spread_mv '> 30'
        expect_output 'finding: order_dc'
    done
}

test_precharge_that_spoils_the_dip_is_named() {
    local dip=(--preset wvga-gate-storage --engine host 'video.modeline=33.26 12 840 968 1056 480 490 492 525'
        video.pattern=ramp drive.gate=dip-after supply.gate_dip=auto supply.vcom=5V drive.precharge=on)
    run 0 slow "${dip[@]}"
    expect_metric slow dc_spread_mv '> 30'
    expect_metric slow findings '== ["precharge_dc"]'
    run 0 fast "${dip[@]}" panel.r_on=1Mohm
    expect_metric fast dc_spread_mv '< 30'
    expect_metric fast findings '== []'
}

test_ripple_is_named() {
    local ramp=("${DEMUX[@]}" video.pattern=ramp drive.blanking=guarded gray.interpolation=oscillating)
    run 0 slow "${ramp[@]}" gray.oscillator_period=1us meter.advice=on run.frames=auto
    expect_metric slow findings '== ["oscillator_ripple"]'
    expect_output 'gray.oscillator_period=[0-9]+ns took'
    run 0 starved "${ramp[@]}" gray.oscillator_period=50ns panel.r_on=20Mohm
    expect_metric starved findings '| index("undercharged") and (index("oscillator_ripple") | not)'
}

run_case "$@"
