#!/usr/bin/env bash
# The results folder: all or nothing, and nothing of the user's lost.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

test_stale_files_go_and_the_users_stay() {
    mkdir out
    echo notes >out/notes.txt
    echo mine >out/input.png
    expect_run 0 out small.ini --pixels --vcd
    expect_text '^mine$' 'out/input.png.~1~'
    echo '; edited' >>out/settings.ini
    expect_run 0 out small.ini
    expect_text edited 'out/settings.ini.~1~'
    [[ ! -e out/pixels.csv && ! -e out/trace.vcd ]] || fail "stale files survived"
    echo capture >out/trace.vcd
    expect_run 0 out small.ini
    expect_text '^capture$' out/trace.vcd
    expect_text '^notes$' out/notes.txt
    expect_true "$(find out -name '*~' | wc -l) == 2"
}

# A limit on the size of files stands in for a full disk. The smaller one stops the job's own
# files, and the larger one stops pixels.csv, after the pictures have been written.
test_full_disk() {
    local kilobytes
    expect_run 0 out small.ini --pixels
    fingerprint out >before
    for kilobytes in 8 100 600; do
        (
            ulimit -f "$kilobytes"
            expect_run 4 out small.ini --pixels --set run.frames=100 --set video.pattern=noise
        )
        expect_output 'File too large'
        ! grep Passed stdout || fail "it looks like success"
        fingerprint out | diff before -
        expect_no_job_left
    done
}

test_failed_swap_is_undone() {
    expect_run 0 out small.ini
    mkdir out/pixels.csv
    fingerprint out >before
    expect_run 4 out small.ini --pixels --set video.pattern=noise
    expect_output 'pixels.csv: it is a folder'
    fingerprint out | diff before -
}

test_folder_that_cannot_be_made() {
    expect_run 4 small.ini/out small.ini
    expect_output 'cannot write small.ini/out'
    expect_no_job_left
}

is_under_way() {
    compgen -G "$TMPDIR/tconsim-*/frames" >/dev/null && compgen -G 'out/.tconsim-stage-*' >/dev/null
}

test_interrupt() {
    local engine signal
    expect_run 0 out small.ini
    fingerprint out >before
    for engine in host "$TCONSIM_TEST_ENGINE"; do
        for signal in INT TERM; do
            start_run --engine "$engine" --out out --set run.frames=1000000
            wait_until is_under_way
            kill -s "$signal" "$RUN"
            expect_end $((128 + $(kill -l "$signal")))
            expect_output interrupted
            fingerprint out | diff before -
            expect_no_job_left
            ! pgrep -f "$TMPDIR/" || fail "QEMU is still running"
        done
    done
}

test_next_run_clears_up_after_a_kill() {
    start_run --engine host --out out --set run.frames=1000000
    wait_until is_under_way
    kill -KILL "$RUN"
    expect_end 137
    [[ ! -e out/metrics.json ]] || fail "it looks like success"
    expect_run 0 out small.ini
    ! compgen -G 'out/.tconsim-stage-*' || fail "the abandoned stage is still there"
}

run_case "$@"
