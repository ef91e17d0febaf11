#!/usr/bin/env bash
# The folders of cli/ use each other in one direction only.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

# compile_as FOLDER HEADER: a file that includes the header, with that folder's own command
compile_as() {
    local command
    command=$(jq -er --arg folder "/cli/$1/" 'map(select(.file | contains($folder)))[0].command |
        sub(" -o .*"; "")' "$TCONSIM_BUILD/compile_commands.json")
    echo "#include \"$2\"" >probe.c
    sh -c "$command -fsyntax-only probe.c"
}

test_a_folder_cannot_include_one_above_it() {
    expect_status 0 compile_as results scenario/scenario.h
    expect_status 1 compile_as scenario results/verdict.h
    expect_output 'results/verdict.h'
    expect_no_text '#include "\.\./' "$TCONSIM_SOURCE"/cli/*/*.[ch]
}

# A call can get round the include paths with a declaration of its own, but not round the symbols.
test_calls_form_no_ring() {
    nm --print-file-name --extern-only "$TCONSIM_BUILD"/cli/libcli_*.a |
        sed -E 's/.*libcli_([a-z]+)\.a:[^ ]* +/\1 /' | awk '
        $2 == "U" { uses[$1 " " $3] } $2 != "U" { home[$3] = $1 }
        END { for (use in uses) if (split(use, part) && part[2] in home) print part[1], home[part[2]] }' |
        sort -u >pairs
    expect_text '^engine scenario$' pairs
    expect_status 0 tsort pairs
    echo scenario results >>pairs
    expect_status 1 tsort pairs
}

run_case "$@"
