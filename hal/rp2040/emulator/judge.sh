#!/usr/bin/env bash
# Runs a firmware on the emulator, and lets `tconsim replay` judge its pins.
set -euo pipefail

if (($# < 6)); then
    echo "usage: judge.sh TCONSIM EMULATOR_FOLDER FIRMWARE SCENARIO PINS OUT [RUN_OPTION...]" >&2
    exit 2
fi
here=$(dirname "$0")
tool=$1 emulator=$2 firmware=$3 scenario=$4 pins=$5 out=$6

bash "$here/install.sh" "$emulator"
node "$here/run.js" "$firmware" --emulator "$emulator" --pins "$pins" --out "$out/chip" \
    --frames 2 "${@:7}"
"$tool" replay "$out/chip/pins.vcd" "$scenario" --pins "$pins" --out "$out/replay"
