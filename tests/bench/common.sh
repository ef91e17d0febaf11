# shellcheck shell=bash
# How the benchmarks take a time.
export LC_ALL=C
# shellcheck source=../support/e2e.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/e2e.sh"

TRIES=3

calculate() {
    awk "BEGIN { print $1 }"
}

# best_ms COMMAND...: the shortest of a few tries. The peak memory in KB goes to the file peak.
best_ms() {
    local try start
    for ((try = 0; try < TRIES; try++)); do
        start=$EPOCHREALTIME
        env time -f %M -o peak "$@" >log 2>&1 || fail "$*: $(cat log)"
        calculate "($EPOCHREALTIME - $start) * 1000"
    done | sort -g | sed -n 1p
}

# frame_ms MORE_FRAMES OPTION...: a longer run less a short one, so that start and end drop out
frame_ms() {
    local short long
    short=$(best_ms tconsim run --out out --set meter.advice=off --set run.frames=4 "${@:2}")
    long=$(best_ms tconsim run --out out --set meter.advice=off --set run.frames=$((4 + $1)) "${@:2}")
    calculate "($long - $short) / $1"
}

list_presets() {
    tconsim presets | awk '$1 ~ /^[a-z0-9]+-[a-z0-9-]+$/ { print $1 }'
}

# Its expectations are for the still test card.
sed '/^\[expect\]/,$d' "$TCONSIM_SOURCE/examples/techniques/all-five.ini" >all-five.ini
