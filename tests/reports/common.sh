# shellcheck shell=bash
# shellcheck source=../support/e2e.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/e2e.sh"

REPORTS=$TCONSIM_SOURCE/tests/reports
REPORT_OPTIONS=()

# report STATUS OUT SCENARIO [section.key=value]...
report() {
    local assignments=("${@:4}")
    expect_run "$1" "$2" "$REPORTS/$3.ini" "${REPORT_OPTIONS[@]}" "${assignments[@]/#/--set=}"
}

expect_first_finding() {
    expect_metric "$1" findings "| first == \"$2\""
}

expect_no_finding() {
    expect_metric "$1" findings '== []'
}
