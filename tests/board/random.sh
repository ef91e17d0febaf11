#!/usr/bin/env bash
# random.sh host|qemu [SEEDS]: random accesses never crash or hang the panel or QEMU.
# shellcheck source=board.sh
source "$(dirname "$0")/board.sh"

models=(linear full)
storages=(common previous-gate next-gate)
demuxes=(1 1 2 3 12)

for seed in $(seq "${2:-$(rounds 10 5)}"); do
    make_job job --set run.frames=1000 --set "supply.vcom=$((4000 + seed))mV" \
        --set "panel.model=${models[seed % 2]}" --set "panel.storage=${storages[seed % 3]}" \
        --set "panel.demux=${demuxes[seed % 5]}"
    if [[ $1 == host ]]; then
        expect_status 0 "$TCONSIM_BUILD/tests/board/random_host" job "$seed" 40000
    else
        expect_status 0 qemu-system-arm -M tcon-board,job=job \
            -kernel "$TEST_FIRMWARE/random-guest.elf"
    fi
    expect_output '^queued [1-9][0-9]+, refused [1-9][0-9]+, frames [0-9]+, violations [1-9]'
    cat stdout
done
