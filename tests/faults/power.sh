#!/usr/bin/env bash
# The power sequences, and a failure at each of their steps.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

PANEL=("video.modeline=$(modeline 4 40 800)" video.pattern=flat:0 run.frames=2)
RAILS=(vdd avdd vgl vgh)

# edges OUT: for each pin its times of rising and falling, in ms, as JSON
edges() {
    awk '$1 == "$var" { name[$4] = $5 }
        /^#/ { ms = substr($0, 2) / 1e6 }
        /^[01]/ && (id = substr($0, 2)) in name && (level = substr($0, 1, 1)) != last[id] + 0 {
            times[id, level] = times[id, level] sprintf(",%.6f", ms)
            last[id] = level
        }
        END {
            for (id in name) if ((id, 1) in times)
                printf "{\"%s\": {\"up\": [%s], \"down\": [%s]}}\n", name[id],
                    substr(times[id, 1], 2), substr(times[id, 0], 2)
        }' "$1/trace.vcd" | jq -sc add
}

# expect_gap FROM TO LEAST_MS MOST_MS
expect_gap() {
    local gap
    gap=$(jq ".$2 - .$1" edges.json)
    echo "from $1 to $2: $gap ms"
    expect_true "$gap >= $3 and $gap <= $4"
}

# check_sequence RAIL DATA ON OFF DISCHARGE: delays in ms. A rail takes 0.5 ms, a frame 1.25.
check_sequence() {
    run 0 out "${PANEL[@]}" "power.rail_delay=$1ms" "power.data_delay=$2ms" \
        "power.backlight_on_delay=$3ms" "power.backlight_off_delay=$4ms" "power.discharge=$5ms" \
        --vcd-frames all
    expect_safe_end out
    edges out >edges.json
    local pair
    for pair in VDD:AVDD AVDD:VGL VGL:VGH; do
        expect_gap "RAIL_${pair%:*}.up[0]" "RAIL_${pair#*:}.up[0]" "$1 + 0.5" "$1 + 0.9"
        expect_gap "RAIL_${pair#*:}.down[0]" "RAIL_${pair%:*}.down[0]" "$1 + 0.5" "$1 + 0.9"
    done
    expect_gap 'RAIL_VGH.up[0]' 'GATE_CLOCK.up[0]' "$2 + 0.5" "$2 + 1.5"
    expect_gap 'GATE_CLOCK.up[41]' 'BACKLIGHT.up[0]' "$3 - 0.01" "$3 + 0.3"
    expect_gap 'BACKLIGHT.down[0]' 'GATE_ALL_ON.up[0]' "$4" "$4 + 1.2"
    expect_gap 'GATE_ALL_ON.up[0]' 'RAIL_VGH.down[0]' "$5" "$5 + 0.1"
}

test_short_delays() {
    check_sequence 0 0 0 0 1
    check_sequence 2 7 5 3 11
}

# The glass must not be left unscanned, with DC on it, while the light is off.
test_long_delays() {
    check_sequence 30 50 12 120 20
    expect_gap 'GATE_CLOCK.up[-1]' 'GATE_ALL_ON.up[0]' 0 1
}

# expect_failure RAIL HOW MESSAGE SETTING...
expect_failure() {
    run 1 out "${PANEL[@]}" "fault.rail=$1" "fault.rail_failure=$2" "${@:4}"
    expect_output "rail ${1^^} ($3)"
    expect_metric out firmware_status '== 3'
    expect_safe_end out
}

test_rail_never_rises() {
    local rail
    for rail in "${RAILS[@]}"; do
        expect_failure "$rail" never-rises 'did not come up' power.rail_delay=0s
        expect_failure "$rail" never-rises 'did not come up' --vcd-frames all
        edges out >edges.json
        expect_gap "RAIL_${rail^^}.up[0]" "RAIL_${rail^^}.down[0]" 20 20.3
        jq -e 'has("GATE_CLOCK") or has("BACKLIGHT") | not' edges.json || fail "it was driven"
    done
}

test_rail_never_falls() {
    local rail
    for rail in "${RAILS[@]}"; do
        expect_failure "$rail" never-falls 'did not go down'
        expect_metric out frames '== 2'
    done
}

# drop_in_every_step RAIL: just after each step of a good run begins, for as long as it is enabled
drop_in_every_step() {
    local slow=(power.rail_delay=2ms power.backlight_off_delay=8ms) ms times
    run 0 good "${PANEL[@]}" "${slow[@]}" --vcd-frames all
    times=$(edges good | jq --arg rail "RAIL_${1^^}" '.[$rail] as {up: [$on], down: [$off]} |
        [(.RAIL_VDD, .RAIL_AVDD, .RAIL_VGL, .RAIL_VGH, .BACKLIGHT, .GATE_ALL_ON)[][],
            .GATE_CLOCK.up[0, 100], .RAIL_VGH.up[0] + 0.6] |
        map(. + 0.2 | select(. > $on and . < $off - 0.2) - $on | . * 1000 | round / 1000)[]')
    # Even VGH, which is on for the shortest time, sees the light, the gates and the discharge.
    (($(wc -w <<<"$times") >= 6)) || fail "too few steps while $1 is on: $times"
    for ms in $times; do
        echo "$1 drops after $ms ms"
        expect_failure "$1" drops 'dropped out|did not come up' "${slow[@]}" \
            "fault.rail_drop_time=${ms}ms"
    done
}

test_vdd_drops() { drop_in_every_step vdd; }
test_avdd_drops() { drop_in_every_step avdd; }
test_vgl_drops() { drop_in_every_step vgl; }
test_vgh_drops() { drop_in_every_step vgh; }

test_rail_drops_while_scanning_in_the_dark() {
    expect_failure vgh drops 'dropped out' power.backlight_off_delay=200ms \
        fault.rail_drop_time=50ms
}

test_rail_drops_without_video() {
    expect_failure avdd drops 'dropped out' run.frames=60 fault.video_lost_frame=1 \
        fault.video_lost_frames=50 fault.rail_drop_time=30ms
}

run_case "$@"
