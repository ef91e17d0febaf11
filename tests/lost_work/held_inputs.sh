#!/usr/bin/env bash
# A sweep's jobs use its files as they were when it began.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

gray() {
    echo "P2 1 1 255 $1"
}

# Every kind of file that a scenario can name, in the folder `in`.
write_inputs() {
    mkdir -p in/frames
    echo 'Modeline "a" 0.1 32 34 36 40 17 18 19 20' >in/timing.txt
    printf 'volts,light\n0,1\n1.5,0.9\n2,0.5\n2.6,0.1\n5,0.002\n' >in/curve.csv
    printf '[source]\noffset = none\n' >in/part.ini
    gray 60 >in/frames/1.pgm
    gray 90 >in/frames/2.pgm
    printf '%s\n' '[run]' 'frames = 4' '[video]' 'timing = timing.txt' 'image = frames' \
        '[crystal]' 'curve = curve.csv' '[source]' 'part = part.ini' '[meter]' 'advice = off' >in/a.ini
    expect_status 0 tconsim calibrate in/a.ini --out in
    printf '%s\n' '[gray]' 'correction = on' 'tables = gamma.csv' \
        '[drive]' 'overdrive = on' 'overdrive_table = overdrive.csv' >>in/a.ini
    expect_status 0 tconsim export in/a.ini --out in/config.bin
    expect_status 0 tconsim run in/a.ini --engine host --set meter.save_frames=on --out in/golden
}

# expect_held CHANGE ARGUMENT...: a sweep that meets the change halfway ends as one that never did
expect_held() {
    local sweep=(tconsim sweep in/a.ini --vary 'run.threads=1,1' "${@:2}")
    rm -rf in calm out
    cp -r pristine in
    "${sweep[@]}" --out calm >/dev/null 2>&1 || true
    "${sweep[@]}" --out out --shard 1/2 >/dev/null 2>&1 || true
    eval "$1"
    env -C / tconsim sweep --resume "$PWD/out" >"$SCRATCH/stdout" 2>"$SCRATCH/stderr" || true
    cmp calm/sweep.csv out/sweep.csv || fail "'$1' reached the jobs: $(<"$SCRATCH/stderr")"
    [[ $(jq .metrics.frames out/jobs/000002.json) == 4 ]] || fail "job 2 did not run: $1"
}

set_up() {
    write_inputs
    mv in pristine
}

test_edits_before_a_resume() {
    local file
    set_up
    for file in a.ini timing.txt curve.csv part.ini frames/2.pgm gamma.csv overdrive.csv; do
        expect_held "echo spoilt >in/$file"
        expect_output 'has changed since the sweep began; the jobs use them as they were'
    done
    expect_held 'echo spoilt >in/config.bin' --set drive.config_image=in/config.bin
    expect_held 'echo spoilt >in/timing.txt' --set video.modeline=in/timing.txt
    expect_held 'echo spoilt >in/golden/panel.png' --set expect.picture=in/golden/panel.png
    expect_held 'echo spoilt >in/golden/frame-000003.png' --set expect.frames=in/golden/
    expect_held 'gray 255 >in/frames/2.pgm' --vary video.image=in/frames/1.pgm,./in/frames/2.pgm
}

test_files_that_come_and_go() {
    local sequence
    set_up
    for sequence in in/frames 'in/frames/*.pgm' 'in/../in/frames/%d.pgm'; do
        expect_held 'gray 255 >in/frames/0.pgm; rm in/frames/2.pgm' --set "video.image=$sequence"
    done
    expect_held 'rm -r in'
    expect_held 'cp in/golden/panel.png late.png' --set expect.picture=late.png
    expect_held 'cp -r in/golden late' --set expect.frames=late
}

test_edit_while_it_runs() {
    cp "$TCONSIM_SOURCE/tests/input/scenario/clean.ini" a.ini
    local sweep=(tconsim sweep a.ini --vary run.frames=2..41 --jobs 1)
    expect_status 0 "${sweep[@]}" --out calm
    "${sweep[@]}" --out out &
    until [[ -e out/jobs/000001.json ]]; do kill -0 $!; done
    kill -STOP $!
    [[ ! -e out/jobs/000039.json ]] || skip "the sweep ended before the edit"
    sed -i 's/^vcom = .*/vcom = 4V/' a.ini
    kill -CONT $!
    wait $!
    expect_same_file calm/sweep.csv out/sweep.csv
}

test_messages_name_the_users_file() {
    set_up
    cp -r pristine in
    echo 'volts,light' >in/empty.csv
    expect_status 1 tconsim sweep in/a.ini --out out --keep \
        --vary crystal.curve=in/curve.csv,in/empty.csv,in/missing.csv --vary expect.max_width=7
    expect_text "^2,.*$SCRATCH/in/empty.csv" out/sweep.csv
    expect_text '^3,.*/in/missing.csv: cannot be read: No such file' out/sweep.csv
    expect_text "^curve = $SCRATCH/in/curve.csv" out/runs/000001/settings.ini
    expect_no_text tconsim-inputs out/sweep.csv out/runs/000001/*
}

test_through_a_linked_folder() {
    set_up
    mkdir real
    mv pristine real
    ln -s real linked
    cd linked
    expect_held 'echo spoilt >in/curve.csv'
}

# As in a folder from a release that made no copies.
test_lost_copies_need_unchanged_files() {
    set_up
    cp -r pristine in
    expect_status 0 tconsim sweep in/a.ini --vary run.threads=1,1,1 --out out --job 1
    find out/.tconsim-inputs -name curve.csv -exec truncate -s 30 {} +
    expect_status 0 tconsim sweep --resume out --job 2
    expect_true "$(jq -s 'map(.metrics) | .[0] == .[1]' out/jobs/*)"
    rm -r out/.tconsim-inputs
    gray 7 >in/frames/1.pgm
    expect_status 2 tconsim sweep --resume out
    expect_output 'has no copy of it'
    [[ ! -e out/jobs/000003.json ]] || fail "a job ran with the changed file"
}

run_case "$@"
