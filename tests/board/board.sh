# shellcheck shell=bash
# What the board's tests share.
# shellcheck source=../support/e2e.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/e2e.sh"

SMALL=$TCONSIM_SOURCE/tests/board/small.ini

# make_job FOLDER [ARGUMENT...]: for starting QEMU without the tool
make_job() {
    mkdir -p "$1"
    expect_status 0 tconsim export "$SMALL" "${@:2}" --job "$1/job"
}

# run_firmware STATUS NAME [ARGUMENT...]: from a copy whose path marks this test's QEMU
run_firmware() {
    cp "$TEST_FIRMWARE/$2.elf" "$SCRATCH"
    expect_run "$1" out "$SMALL" --firmware "$SCRATCH/$2.elf" "${@:3}"
    if pgrep -af "qemu-system-arm.*$SCRATCH"; then
        fail "QEMU is still running"
    fi
}
