# shellcheck shell=bash
# Each artefact beside its cure, for the demo, the docs' pictures and the tests.

TECHNIQUES=$(realpath "$(dirname "${BASH_SOURCE[0]}")")

pair_names() {
    sed '/^#/d; s/|.*//' "$TECHNIQUES/pairs.txt"
}

# pair_load NAME: sets the PAIR_ variables from that row of pairs.txt
# shellcheck disable=SC2034
pair_load() {
    local without view contrast
    IFS='|' read -r PAIR_NAME PAIR_ARTEFACT PAIR_CURE PAIR_METRIC without view contrast \
        < <(grep "^$1|" "$TECHNIQUES/pairs.txt")
    read -ra PAIR_WITHOUT <<<"--set ${without// / --set }"
    read -r PAIR_X PAIR_Y PAIR_WIDTH PAIR_HEIGHT <<<"$view"
    read -r PAIR_MIDDLE PAIR_GAIN <<<"$contrast"
}

# pair_run FOLDER [OPTION...]: into FOLDER/NAME-without and FOLDER/NAME-with. The scenario expects
# the artefact to be gone, so the first run must fail that and the second must pass.
pair_run() {
    local out=$1/$PAIR_NAME scenario=$TECHNIQUES/$PAIR_NAME.ini status=0
    tconsim run "$scenario" "${PAIR_WITHOUT[@]}" --out "$out-without" "${@:2}" >/dev/null || status=$?
    if ((status != 1)); then
        echo "$PAIR_NAME: status $status without its cure, not 1" >&2
        return 1
    fi
    tconsim run "$scenario" --out "$out-with" "${@:2}" >/dev/null
}

# pair_figure FOLDER without|with: the pair's metric, to three digits
pair_figure() {
    LC_ALL=C awk -F '[:,]' -v key="\"$PAIR_METRIC\"" 'index($1, key) { printf "%.3g\n", $2 }' \
        "$1/$PAIR_NAME-$2/metrics.json"
}
