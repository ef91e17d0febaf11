#!/usr/bin/env bash
# write-man-page.sh TOOL TEMPLATE PAGE: puts each command's --help in place of @COMMANDS@.
set -euo pipefail

tool=$1
commands=$("$tool" --help | sed -nE '/^Commands:/,/^$/s/^  ([a-z-]+) .*/\1/p')
{
    sed '/^@COMMANDS@$/,$d' "$2"
    for command in $commands; do
        printf '.SS %s\n.nf\n' "$command"
        "$tool" "$command" --help | sed -E 's/\\/\\e/g; s/-/\\-/g; s/^/\\\&/; s/…/.../g'
        echo .fi
    done
    sed '1,/^@COMMANDS@$/d' "$2"
} >"$3.new"
mv "$3.new" "$3"
