#!/usr/bin/env bash
# A firmware that is rebuilt during a sweep does not reach its jobs.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

cp "$STOCK_FIRMWARE/tcon-newlib.elf" mine.elf
expect_status 0 tconsim sweep "$TCONSIM_SOURCE/tests/input/scenario/clean.ini" --firmware mine.elf \
    --vary run.threads=1,1,1 --out out --job 1
cp "$STOCK_FIRMWARE/tcon-gpio.elf" mine.elf
expect_status 0 tconsim sweep --resume out --job 2
rm mine.elf
expect_status 0 tconsim sweep --resume out
expect_true "$(jq -s 'map(.metrics) | length == 3 and (unique | length) == 1' out/jobs/*)"
