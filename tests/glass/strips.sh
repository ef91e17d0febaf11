# shellcheck shell=bash
# Narrow strips of the presets, solved on the host, at each preset's own line time and frame rate.
# shellcheck source=../circuit/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../circuit/common.sh"

# strip_modeline PRESET ROWS: four pixels wide
strip_modeline() {
    sed -n 's/^modeline = //p' "$TCONSIM_SOURCE/cli/presets/$1.ini" |
        awk -v rows="$2" '{ printf "%.5f 4 10 12 20 %d %d %d %d\n", $1 * 20 / $5, rows, rows + 1, rows + 2, $9 }'
}

# solve OUT PRESET KEY=VALUE...
solve() {
    local values=(run.frames=3 meter.advice=off expect.max_violations=100000 "${@:3}")
    TCONSIM_TEST_ENGINE=host expect_run 0 "$1" --preset "$2" --pixels "$PROMPT" "${values[@]/#/--set=}"
}
