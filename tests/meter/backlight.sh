#!/usr/bin/env bash
# A backlight that the firmware pulses, twelve times in a frame.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

PANEL=(--set 'video.modeline=0.3456 48 50 54 60 64 86 88 96' --set video.pattern=flat:200
    --set drive.blanking=guarded)

expect_run 0 steady "${PANEL[@]}"
expect_run 0 pulsed "${PANEL[@]}" --firmware "$TEST_FIRMWARE/pulsed-backlight.elf"
expect_metric pulsed backlight_percent '- 50 | fabs < 3'
expect_true "$(tail -1 pulsed/frames.csv | cut -d, -f3) / $(tail -1 steady/frames.csv | cut -d, -f3) - 0.5 | fabs < 0.03"
expect_metric pulsed row_stripes_percent '< 1'
expect_metric pulsed luminance_error_rms "- $(metric steady luminance_error_rms) | fabs < 1e-4"
expect_metric pulsed flicker_ripple_percent '> 150'
expect_metric steady flicker_ripple_percent '< 1'

# The pulses lie outside JEITA's band, also where a frame does not hold a whole number of them.
expect_metric pulsed flicker_db '< -60'
expect_run 0 uneven "${PANEL[@]}" --set 'video.modeline=0.3564 48 50 54 60 64 86 88 99' \
    --firmware "$TEST_FIRMWARE/pulsed-backlight.elf"
expect_metric uneven flicker_db '< -60'
expect_metric uneven findings '== []'
