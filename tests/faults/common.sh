# shellcheck shell=bash
# What the tests of faults share.
# shellcheck source=../support/e2e.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/e2e.sh"

# Glass that shows each frame with no trace of the one before.
# shellcheck disable=SC2034
QUICK_GLASS=(crystal.relax_time=100us crystal.clc_ratio=1.1 crystal.retention=0% panel.cgs=0F
    supply.v_mid=5V supply.vcom=5V)

# run STATUS OUT ARGUMENT...: as expect_run, but KEY=VALUE needs no --set, and no cures are tried
run() {
    local argument arguments=(--set meter.advice=off)
    for argument in "${@:3}"; do
        [[ $argument != [a-z]*.*=* ]] || arguments+=(--set)
        arguments+=("$argument")
    done
    expect_run "$1" "$2" "${arguments[@]}"
}

# modeline WIDTH HEIGHT [HZ [RETRACE_LINES]]
modeline() {
    local hz=${3:-60} total=$(($2 + ${4:-8}))
    echo "$((($1 + 12) * total * hz))e-6 $1 $(($1 + 2)) $(($1 + 6)) $(($1 + 12))" \
        "$2 $2 $(($2 + 1)) $total"
}

# greens OUT: the picture's green levels, as a JSON list of rows
greens() {
    need_program pngtopnm pamchannel pamtable
    pngtopnm "$1/panel.png" | ppmtoppm | pamchannel 1 | pamtable |
        awk -v OFS=, '{ $1 = $1; printf "%s[%s]", NR == 1 ? "[" : ",", $0 } END { print "]" }'
}

# expect_picture OUT CONDITION: in jq, on the greens
expect_picture() {
    greens "$1" >greens.json
    jq -e "$STRICT_JQ $2" greens.json >/dev/null || fail "$1: the picture does not meet: $2"
}

# expect_frames OUT CONDITION: in jq, on a list of {ms, light, error, crc}
expect_frames() {
    jq -Rne "$STRICT_JQ [inputs | split(\",\")][1:] | map(map(tonumber) |
        {ms: .[1], light: .[2], error: .[4], crc: .[5]}) | $2" "$1/frames.csv" >/dev/null ||
        fail "$1: the frames do not meet: $2
$(head -n 40 "$1/frames.csv")"
}

# expect_safe_end OUT: a panel that was never scanned has no residual voltage to report
expect_safe_end() {
    jq -e '.violations == 0 and .final_pins == 0 and
        (.residual_max_mv != null or .frames == 0) and .residual_max_mv < 20 and
        (.flash_luminance // 0) == 0' "$1/metrics.json" >/dev/null ||
        fail "$1 did not end safe: $(cat "$SCRATCH/stdout" "$1/metrics.json")"
}
