#!/usr/bin/env bash
# register-page.sh check|update GENERATOR PAGE: the page's tables against the headers
set -euo pipefail

page=$(sed '/^<!-- Generated/q' "$3" && "$2")
if [[ $1 == update ]]; then
    echo "$page" >"$3"
elif ! diff -u "$3" - <<<"$page"; then
    echo "$3 is out of date. Run: cmake --build build --target update_register_page" >&2
    exit 1
fi
