# shellcheck shell=bash
# What the tests of settings share. They are about the tool, so the host engine serves them all.
# shellcheck source=../support/e2e.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/e2e.sh"

# 8x12 at 60 Hz
cat >tiny.ini <<'END'
[run]
frames = 8
threads = 1
[video]
modeline = 0.0192 8 10 12 20 12 13 14 16
pattern = card
[meter]
advice = off
END

# options ARGUMENT...: into OPTIONS, with --set before each KEY=VALUE
options() {
    local argument
    OPTIONS=()
    for argument; do
        [[ $argument != [a-z]*.*=* ]] || OPTIONS+=(--set)
        OPTIONS+=("$argument")
    done
}

# run STATUS OUT ARGUMENT...
run() {
    options "${@:3}"
    TCONSIM_TEST_ENGINE=host expect_run "$1" "$2" "${OPTIONS[@]}"
}

# Tables that send every level as it is.
write_tables() {
    awk 'BEGIN { for (l = 0; l < 256; l++) print l, l, l, l, l, l, l }' | tr ' ' , >gamma.csv
    awk 'BEGIN { for (from = 0; from <= 256; from += 16) {
        printf "%d", (from > 255 ? 255 : from)
        for (to = 0; to <= 256; to += 16) printf ",%d", (to > 255 ? 255 : to)
        print "" } }' >overdrive.csv
}
