#!/usr/bin/env bash
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

if [[ $PICO_SDK_PATH == "$BUILT/sdk" ]]; then
    bash "$PORT/get-sdk.sh" "$PICO_SDK_PATH"
fi
bash "$PORT/emulator/install.sh" "$BUILT/emulator"
build_project "$HERE/firmware" rig
build_example example
arm-none-eabi-size "$BUILT/rig/rig.elf" "$BUILT/example/gauge.elf"
