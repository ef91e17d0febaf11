# shellcheck shell=bash
# shellcheck source=../support/e2e.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/e2e.sh"

# shellcheck source=../support/seeded.sh
source "$TCONSIM_SOURCE/tests/support/seeded.sh"

CIRCUITS=$TCONSIM_SOURCE/tests/circuit

# Spares ngspice the black frames that the firmware scans while it waits to light the backlight.
PROMPT=--set=power.backlight_on_delay=0
export PROMPT

# expect_close ANSWER.csv FOUND.csv MILLIVOLTS: in v_mean and v_rms, for every row of the answer
expect_close() {
    awk -F, -v limit_mv="$3" -f "$CIRCUITS/worst.awk" "$2" "$1" || fail "$2 is not within $3 mV of $1"
}

# list_shortcuts OUT: the solver's, by the counters in metrics.json
list_shortcuts() {
    jq -r 'keys[] | select(startswith("shortcut_")) | ltrimstr("shortcut_") | gsub("_"; "-")' "$1/metrics.json"
}

# simulate ARGUMENT...: ngspice's answer for a scenario, in ngspice.csv
simulate() {
    need_program ngspice
    tconsim spice "$@" >netlist.cir
    ngspice -b -n netlist.cir >ngspice.log 2>&1 || fail "ngspice: $(tail ngspice.log)"
    ! grep -iE 'error|abort' ngspice.log || fail "ngspice complains"
    grep -E '^(frame|[0-9]+),' ngspice.log >ngspice.csv
}
