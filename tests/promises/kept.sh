#!/usr/bin/env bash
# kept.sh CASE RELEASE: what was written against a release keeps working, and what was stored with
# it still opens. store.sh made the archives in releases/.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"
# shellcheck source=interface.sh
source "$TCONSIM_SOURCE/tests/promises/interface.sh"

RELEASE=${2:?name a release}
tar -xf "$TCONSIM_SOURCE/tests/promises/releases/$RELEASE.tar.xz"

# A healthy picture may move by two levels from one release to another.
expect_stored_picture() {
    expect_status 0 tconsim compare "$1" "${2:-results/panel.png}" --tolerance 2
}

test_firmware_runs() {
    local name
    for name in newlib picolibc gpio; do
        expect_run 0 "$name" scenarios/small.ini --firmware "firmware/$name.elf"
        expect_stored_picture "$name"
    done
}

test_port_links_and_gets_the_same_lines() {
    expect_status 0 cc -std=c11 -c -I "$TCONSIM_SOURCE/hal/include" \
        -I "$TCONSIM_SOURCE/tcon/include" port/*.c
    expect_true "$(nm --defined-only recording_hal.o | grep -c ' T hal_') == 10"
    expect_status 0 cc -o program ./*.o "$TCONSIM_BUILD/tcon/libtcon.a"
    expect_status 0 ./program
    # In version 0.1.0, four drives were wrong by their patents: row 0's select order, and masked's
    # last lines. tests/techniques checks them. They must still run to their end.
    local corrected=
    if [[ $RELEASE == f6f7fc1 || $RELEASE == eea6c6f ]]; then
        corrected='s/^crc \w+ (demux-balanced|demux-alternating|masked|all-five): (status 0), \w+/\1 \2/'
    fi
    diff <(sed -E "$corrected" port/expected.txt) <(sed -E "$corrected" stdout) ||
        fail "tcon sends something else"
}

test_configuration_image_drives_its_panel() {
    expect_run 0 out scenarios/small.ini --set drive.config_image=small.bin
    expect_stored_picture out
}

test_scenarios_open() {
    local scenario scenarios=(scenarios/*.ini project/*.ini)
    expect_true "${#scenarios[@]} >= 20"
    for scenario in "${scenarios[@]}"; do
        expect_status 0 tconsim export "$scenario" --out image.bin
    done
    # It names every key of the release.
    expect_run 0 out scenarios/settings.ini
    expect_stored_picture out
}

test_preset_keeps_its_picture() {
    expect_status 0 tconsim run --engine host --preset wqvga-tn --out out
    expect_stored_picture out wqvga-tn.png
}

test_names_remain() {
    local kind
    for kind in key preset pattern flag; do
        expect_text "^$kind " interface.txt
    done
    list_interface | LC_ALL=C comm -13 - interface.txt >lost
    [[ ! -s lost ]] || fail "these are gone: $(cat lost)"
}

# lost_columns OLD.csv NEW.csv
lost_columns() {
    comm -23 <(head -n 1 "$1" | tr -d '\r' | tr , '\n' | sort) \
        <(head -n 1 "$2" | tr -d '\r' | tr , '\n' | sort)
}

test_results_compare_and_keep_their_keys() {
    expect_run 0 out scenarios/small.ini --set supply.vcom=4.3V
    expect_status 0 tconsim compare results out
    expect_output 'supply\.vcom'
    expect_output 'dc_mean_mv'

    # A figure that a run cannot measure is null.
    jq -r --slurpfile now out/metrics.json '$now[0] as $now | to_entries[] | .key as $key
        | select(($now | has($key) | not)
            or ([.value, $now[$key] | type] - ["null"] | unique | length > 1)) | $key' \
        results/metrics.json >lost
    lost_columns results/frames.csv out/frames.csv >>lost
    [[ ! -s lost ]] || fail "these are gone, or have another type: $(cat lost)"

    # A new run may take the place of the old results.
    expect_run 0 results scenarios/small.ini
}

# columns FILE NAME...
columns() {
    python3 -c 'import csv, sys
for row in csv.DictReader(open(sys.argv[1])):
    print(*(row[name] for name in sys.argv[2:]))' "$@"
}

test_sweep_opens_and_resumes() {
    local names
    IFS=, read -ra names < <(tr -d '\r' <sweep/sweep.csv)
    expect_status 0 tconsim sweep --merge sweep --out merged
    diff <(columns sweep/sweep.csv "${names[@]}") <(columns merged/sweep.csv "${names[@]}") ||
        fail "the table has changed"

    expect_status 0 tconsim sweep --resume half-sweep
    columns half-sweep/sweep.csv job supply.vcom panel.cgs status >resumed
    expect_true "$(wc -l <resumed) == 4"
    columns sweep/sweep.csv job supply.vcom panel.cgs status | diff - resumed ||
        fail "the resumed sweep has other jobs"
    expect_status 0 tconsim sweep "${SWEEP[@]}" --out sweep
}

run_case "$1"
