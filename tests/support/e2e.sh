# shellcheck shell=bash
# For end-to-end tests. Sourcing it moves into an empty folder that goes away at the end.
# By hand: TCONSIM_BUILD=build bash tests/FOLDER/SCRIPT.sh CASE; KEEP=1 keeps the folder.
set -euo pipefail

TCONSIM_SOURCE=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
TCONSIM_BUILD=$(realpath "${TCONSIM_BUILD:-$TCONSIM_SOURCE/build}")
export TCONSIM_TEST_ENGINE=${TCONSIM_TEST_ENGINE:-qemu}
export TCONSIM_SHARED=${TCONSIM_SHARED:-$TCONSIM_SOURCE/../shared}
export STOCK_FIRMWARE=$TCONSIM_BUILD/share/tconsim/firmware
export TEST_FIRMWARE=$TCONSIM_BUILD/tests/firmware
export PATH=$TCONSIM_BUILD/bin:$PATH
# The sanitizers' own status is 1, which tests expect for other reasons.
export ASAN_OPTIONS=exitcode=99:${ASAN_OPTIONS:-} UBSAN_OPTIONS=exitcode=99:${UBSAN_OPTIONS:-}

SCRATCH=$(mktemp -d "${TMPDIR:-/tmp}/tconsim-test.XXXXXX")
cd "$SCRATCH"

clean_up() {
    local job
    for job in $(jobs -p); do
        kill "$job" 2>/dev/null || true
    done
    wait
    if [[ -n ${KEEP:-} ]]; then
        echo "kept $SCRATCH"
    else
        rm -rf "$SCRATCH"
    fi
}
trap clean_up EXIT

fail() {
    echo "FAIL: $*" >&2
    exit 1
}

skip() {
    echo "SKIP: $*"
    exit 77
}

# need_program NAME...
need_program() {
    local program
    for program; do
        command -v "$program" >/dev/null || skip "$program is not installed"
    done
}

# need_shared PATH: something in the shared material, which is not part of the repository
need_shared() {
    [[ -e $TCONSIM_SHARED/$1 ]] || skip "$TCONSIM_SHARED/$1 is not there"
}

# rounds USUAL UNDER_SANITIZERS: how often to repeat a seeded test, which they slow down tenfold
rounds() {
    if [[ ${TCONSIM_SANITIZE:-0} == 1 ]]; then echo "$2"; else echo "$1"; fi
}

# expect_status STATUS COMMAND...: leaves the output in the files stdout and stderr
expect_status() {
    local expected=$1 status=0
    shift
    "$@" >"$SCRATCH/stdout" 2>"$SCRATCH/stderr" </dev/null || status=$?
    if ((status != expected)); then
        cat "$SCRATCH/stdout" "$SCRATCH/stderr" >&2
        fail "status $status, not $expected, from: $*"
    fi
}

# is_accepted COMMAND...: false if tconsim refuses its input. Any other failure ends the test.
is_accepted() {
    local status=0
    "$@" >"$SCRATCH/stdout" 2>"$SCRATCH/stderr" </dev/null || status=$?
    ((status == 0 || status == 2)) || fail "status $status from: $*: $(<"$SCRATCH/stderr")"
    ((status == 0))
}

# expect_run STATUS OUT ARGUMENT...: tconsim run, under QEMU if the build has it
expect_run() {
    expect_status "$1" tconsim run --engine "$TCONSIM_TEST_ENGINE" --out "$2" "${@:3}"
}

# expect_text REGEX FILE...
expect_text() {
    grep -qE -- "$@" || fail "no '$1' in: $(tail -n 40 "${@:2}")"
}

# expect_no_text REGEX FILE...: unlike `! grep`, it fails if a file is missing
expect_no_text() {
    local status=0
    grep -E -- "$@" || status=$?
    ((status == 1)) || fail "'$1' is in ${*:2}, or that is missing"
}

# expect_output REGEX: in what the last expect_status or expect_run printed
expect_output() {
    expect_text "$1" "$SCRATCH/stdout" "$SCRATCH/stderr"
}

expect_same_file() {
    cmp -- "$1" "$2" || fail "$1 and $2 differ"
}

# metric OUT KEY: fails if the key is missing or null. Inside an argument that ends only a subshell,
# so it prints what no jq expression accepts; every number would be greater than a null.
metric() {
    jq -er --arg key "$2" '.[$key] // empty' "$1/metrics.json" && return
    echo "(no $2)"
    fail "$1/metrics.json has no $2"
}

# expect_metric OUT KEY CONDITION: expect_metric out dc_max_mv '< 5 and . > 1'
expect_metric() {
    local value
    value=$(metric "$1" "$2")
    jq -e --arg key "$2" "$STRICT_JQ .[\$key] | . $3" "$1/metrics.json" >/dev/null ||
        fail "$1: $2 is $value, not $3"
    echo "$1: $2 is $value"
}

# In jq, all() of nothing is true, and max of nothing is less than any limit. These fail instead.
STRICT_JQ='def filled: if length == 0 then error("the list is empty") else . end;
    def all(f): filled | map(select(f | not)) == [];
    def max: filled | sort | last;
    def min: filled | sort | first;'

# expect_true EXPRESSION: arithmetic in jq, such as "$before > 20 * $after"
expect_true() {
    jq -ne "$STRICT_JQ $1" >/dev/null || fail "not true: $1"
}

# expect_numbers OUT...: in pixels.csv. A NaN is never further off than a tolerance, so it would pass.
expect_numbers() {
    expect_no_text 'nan|inf|,,|,$' "${@/%//pixels.csv}"
}

# expect_volts OUT TOLERANCE_V AWK_EXPRESSION: v_mean from frame 2 on, by frame f, row r and line c
expect_volts() {
    expect_numbers "$1"
    awk -F, -v tolerance="$2" "
        NR > 1 && \$1 >= 2 {
            f = \$1; r = \$2; c = \$3; wanted = $3; seen++
            if ((\$4 - wanted)^2 > tolerance^2) { print \$0, \"is not\", wanted; exit 1 }
        }
        END { if (!seen) exit 1 }" "$1/pixels.csv" || fail "$1 does not hold $3"
}

# wait_until COMMAND...: gives up after a minute
wait_until() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        ((SECONDS < deadline)) || fail "gave up waiting for: $*"
        sleep 0.05
    done
}

# run_case NAME: calls test_NAME
run_case() {
    "test_${1:?name a case}" "${@:2}"
}
