#!/usr/bin/env bash
# Installs the pinned rp2040js into FOLDER with npm, unless it is there already.
set -euo pipefail

folder=${1:?usage: install.sh FOLDER}
manifest=$(dirname "$0")/package.json

if ! command -v npm >/dev/null; then
    echo "error: the RP2040's emulator needs Node.js 18 or later, and npm" >&2
    exit 2
fi
mkdir -p "$folder"
# Tests that run side by side share the folder.
exec 9>"$folder/lock"
flock 9
if [[ ! -d $folder/node_modules/rp2040js ]] || ! cmp -s "$manifest" "$folder/package.json"; then
    rm -rf "$folder/node_modules"
    cp "$manifest" "$folder/package.json"
    npm install --prefix "$folder" --no-package-lock --no-audit --no-fund --ignore-scripts
fi
