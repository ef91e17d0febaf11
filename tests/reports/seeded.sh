#!/usr/bin/env bash
# One fault at a time, of seeded kind and size, on every preset and with several pictures.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"
# shellcheck source=../support/seeded.sh
source "$TCONSIM_SOURCE/tests/support/seeded.sh"

PICTURES=(card flat:128 flat:200 ramp window:128:0 window:160:255 bars checker:8:64:192)
KINDS=(vgh_low vgl_high guard_short undercharged leakage vcom_off references_wrong picture_negative
    content_dc retrace_dc common_sag crosstalk)
WIDTH=24

# setting FOLDER KEY: as a number in volts, seconds, ohms or farads
setting() {
    sed -n "s/^$2 = //p" "$1/settings.ini" | awk '{
        match($0, /^[-0-9.e+]+/); prefix = substr($0, RLENGTH + 1, 1)
        split("f p n u m k M G T", names); split("-15 -12 -9 -6 -3 3 6 9 12", powers)
        for (i in names) if (prefix == names[i]) $0 = substr($0, 1, RLENGTH) * 10 ^ powers[i]
        print $0 + 0; exit }'
}

calculate() {
    awk "BEGIN { printf \"%.6g\", $1 }"
}

# describe PRESET: keeps its settings, and the options that cut it to a strip with the same loads
describe() {
    [[ ! -d preset-$1 ]] || return 0
    tconsim init --preset "$1" - | sed 's/^;\([a-z_]* = \)/\1/' >settings.ini
    mkdir "preset-$1" && mv settings.ini "preset-$1"
    local line
    read -ra line < <(sed -n 's/^modeline = //p' "preset-$1/settings.ini")
    printf '%s\n' "--preset=$1" "--set=video.modeline=${line[0]} $WIDTH ${line[*]:2:7}" \
        "--set=panel.common_r=$(calculate "$(setting "preset-$1" common_r) * ${line[1]} / $WIDTH")" \
        --set=run.frames=16 --set=run.threads=1 >"preset-$1/options"
    echo "${line[@]}" >"preset-$1/modeline"
}

# run_strip OUT PRESET ASSIGNMENT...: a discharge may fail too, so the status may be 1
run_strip() {
    local options status=0 assignments=("${@:3}")
    mapfile -t options <"preset-$2/options"
    tconsim run --engine host --out "$1" "${options[@]}" "${assignments[@]/#/--set=}" >"$1.log" 2>&1 || status=$?
    ((status <= 1)) || fail "$*: $(cat "$1.log")"
}

# is_allowed PRESET ASSIGNMENT...: a real driver IC cannot do every inversion or guard
is_allowed() {
    local options assignments=("${@:2}")
    mapfile -t options <"preset-$1/options"
    is_accepted tconsim export --job job "${options[@]}" "${assignments[@]/#/--set=}" ||
        { echo "not drawn: $(<stderr)" && false; }
}

# scale KEY FOLDER LEAST MOST: that many times the preset's value
scale() {
    draw "$3" "$4"
    VALUES+=("$1=$(calculate "$(setting "$2" "${1#*.}") * $DRAWN")")
}

# A straight ladder in place of the preset's, or its fixed gamma voltages drawn towards their middle.
draw_ladder() {
    local fixed
    fixed=$(sed -n 's/^gamma_voltages = \([0-9].*\)/\1/p' "$1/settings.ini")
    draw 25 75
    if [[ -n $fixed ]]; then
        VALUES+=("gray.gamma_voltages=$(awk -v share="$DRAWN" '{ middle = ($1 + $NF) / 2
            for (i = 1; i <= NF; i++) printf "%.3f ", middle + ($i - middle) * share / 100 }' <<<"$fixed")")
    elif [[ $MODE == tn ]]; then
        VALUES+=("gray.references=$(calculate "$DRAWN / 15") 0.5")
    else
        VALUES+=("gray.references=0.5 $(calculate "$DRAWN / 15")")
    fi
}

draw_fault() {
    local preset=preset-$2 line line_s
    read -ra line <"$preset/modeline"
    line_s=$(calculate "${line[4]} / ${line[0]} * 1e-6")
    case $1 in
    vgh_low) vary supply.v_gate_on 6000 12500 mV ;;
    vgl_high) vary supply.v_gate_off 0 6000 mV ;;
    guard_short)
        draw 3 12
        VALUES+=("panel.gate_delay=$(calculate "$line_s * $DRAWN / 200")")
        vary drive.guard 0 200 ns
        ;;
    undercharged)
        draw 0 1
        if ((DRAWN)); then scale panel.r_on "$preset" 4 40; else scale panel.line_r "$preset" 6 40; fi
        ;;
    leakage) vary panel.r_off 20 500 Gohm ;;
    vcom_off)
        draw 0 1600
        VALUES+=("supply.vcom=$(calculate "$(setting "$preset" vcom) + ($DRAWN - 800) / 1000")")
        ;;
    references_wrong) VALUES+=(gray.correction=off "crystal.mode=$MODE") && draw_ladder "$preset" ;;
    picture_negative)
        VALUES+=(gray.correction=off crystal.curve=none "crystal.mode=$([[ $MODE == tn ]] && echo ips || echo tn)")
        ;;
    content_dc) draw 0 150 && VALUES+=("video.pattern=blink:$DRAWN:$((DRAWN + 100))") ;;
    retrace_dc)
        draw 20 100
        VALUES+=("video.blanking_lines=$((line[8] - line[5])) $((line[8] - line[5] + line[8] * DRAWN / 100))")
        ;;
    common_sag)
        draw 15 60
        VALUES+=(drive.inversion=row "panel.common_r=$(calculate \
            "$line_s * $DRAWN / 100 / $(setting "$preset" line_c) / 3 / $WIDTH")")
        ;;
    crosstalk) vary panel.c_own 12 40 fF && VALUES+=(panel.c_next=0 "drive.inversion=$(
        [[ $(setting "$preset" common_swing) == 0 ]] && echo column || echo frame)") ;;
    esac
}

# summarise HEALTHY FAULTY: on lines of their own, whether the meter alone shows the fault, the first
# finding, the luminance error, and each piece of advice
summarise() {
    jq -r --slurpfile good "$1/metrics.json" '
        def grew(name; by): (.[name] // 0) > ($good[0][name] // 0) + by;
        (grew("luminance_error_rms"; 0.015) or grew("dc_max_mv"; 150) or
            grew("crosstalk_vertical_percent"; 2.5) or grew("crosstalk_horizontal_percent"; 2.5)),
        .findings[0] // "nothing", .luminance_error_rms, (.advice[] // empty)' "$2/metrics.json"
}

# The streaks of xga-ltps are the artefact that it is there to show.
run_healthy() {
    [[ ! -d healthy-$1-$2 ]] || return 0
    run_strip "healthy-$1-$2" "$1" "video.pattern=$2" meter.advice=off
    jq -e --arg preset "$1" '.findings - (if $preset == "xga-ltps" then ["demux_streaks"] else [] end) == []' \
        "healthy-$1-$2/metrics.json" >/dev/null || fail "healthy $1 with $2: $(cat "healthy-$1-$2.log")"
}

# check_advice PRESET ERROR ADVICE...
check_advice() {
    local line advice
    for line in "${@:3}"; do
        read -ra advice <<<"$line"
        run_strip advised "$1" "${VALUES[@]}" "${advice[@]}" meter.advice=off
        ADVISED=$((ADVISED + 1))
        # A hundredth of a per cent is a fortieth of a gray level.
        jq -e ".luminance_error_rms | . != null and . <= $2 + 1e-4" advised/metrics.json >/dev/null ||
            fail "$1 ${VALUES[*]}: $line does harm"
    done
}

# test_faults PART PARTS: draws until its share of 200 faults has been visible
test_faults() {
    local presets preset picture kind summary first seed=$(($1 + ${FIRST_SEED:-0})) visible=0 right=0
    mapfile -t presets < <(tconsim presets | awk '$1 ~ /^[a-z0-9]+-[a-z0-9-]+$/ { print $1 }')
    ((${#presets[@]} >= 8)) || fail "only ${#presets[@]} presets were found"
    for ((ADVISED = 0; visible < 200 / $2; seed += $2)); do
        STATE=$((seed * 7919 + 1))
        preset=${presets[seed / $2 % ${#presets[@]}]}
        draw 0 0 && draw 0 $((${#PICTURES[@]} - 1)) && picture=${PICTURES[DRAWN]}
        draw 0 $((${#KINDS[@]} - 1)) && kind=${KINDS[DRAWN]}
        describe "$preset"
        MODE=$(grep -q '^mode = ips' "preset-$preset/settings.ini" && echo ips || echo tn)
        VALUES=("video.pattern=$picture")
        draw_fault "$kind" "$preset"
        run_healthy "$preset" "$picture"
        is_allowed "$preset" "${VALUES[@]}" || continue
        run_strip faulty "$preset" "${VALUES[@]}"
        summarise "healthy-$preset-$picture" faulty >summary
        mapfile -t summary <summary
        check_advice "$preset" "${summary[@]:2}"
        [[ ${summary[0]} == true ]] || continue
        first=${summary[1]}
        [[ $first != nothing ]] || fail "a visible fault is silent: $preset ${VALUES[*]}"
        visible=$((visible + 1))
        if [[ $first == "$kind" ]]; then
            right=$((right + 1))
        else
            echo "$first for $kind: $preset ${VALUES[*]}"
        fi
    done
    echo "$right of $visible visible faults were named first; $ADVISED pieces of advice did no harm"
    ((100 * right >= 95 * visible && ADVISED > 0)) || fail "too few"
}

run_case "$@"
