#!/usr/bin/env bash
# The outside project takes tconsim from a git URL, and the tool from this build.
# shellcheck source=example.sh
source "$(dirname "$0")/example.sh"

test_example_through_fetchcontent() {
    need_program git
    mkdir origin
    tar -C "$TCONSIM_SOURCE" --exclude=./{.git,'build*',tconsim-out} -cf - . | tar -C origin -xf -
    git -C origin init -q -b main
    git -C origin add -A
    git -C origin -c user.name=test -c user.email=test@invalid -c commit.gpgsign=false \
        commit -qm "The working tree"

    cp -r origin/examples/outside-project 'my project'
    expect_project_passes 2 -DTCONSIM_GIT_URL="file://$PWD/origin"
}

run_case "$@"
