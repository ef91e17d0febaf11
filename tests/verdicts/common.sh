# shellcheck shell=bash
# shellcheck disable=SC2034
# shellcheck source=../faults/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../faults/common.sh"

# The default panel, 48 pixels wide, at its own 60 Hz.
STRIP='video.modeline=33.26 48 840 968 1056 480 490 492 525'
SEVEN=$TCONSIM_SOURCE/examples/data-sheet/seven-inch.ini

# expect_findings OUT NAME...
expect_findings() {
    expect_metric "$1" findings "== $(jq -nc '$ARGS.positional' --args "${@:2}")"
}

# expect_near A B KEY TOLERANCE
expect_near() {
    expect_metric "$1" "$3" "- $(metric "$2" "$3") | fabs <= $4"
}

# What the last run said that it needed.
advised_frames() {
    sed -nE 's/.*finding: unsettled: .* run\.frames = ([0-9]+) would do/\1/p' "$SCRATCH/stdout" | grep .
}
