#!/usr/bin/env bash
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

cp "$TCONSIM_SOURCE/tests/input/scenario/clean.ini" a.ini
grid=(tconsim sweep a.ini --vary supply.vcom=4V..4.4V:200mV --vary 'drive.inversion=dot,frame')
awkward='=1+1, "it'\''s" <script> & {}.ppm'

# expect_column FOLDER NAME CELLS: as Python's CSV reader sees them, joined by |
expect_column() {
    local cells
    cells=$(column_of "$1" "$2")
    [[ $cells == "$3" ]] || fail "$2 is $cells, not $3"
}

column_of() {
    python3 -c 'import csv, sys
print("|".join(row[sys.argv[1]] for row in csv.DictReader(sys.stdin)))' "$2" <"$1/sweep.csv"
}

expect_as_in_one_go() {
    expect_status 0 "${grid[@]}" --out whole --jobs 1
    expect_same_file whole/sweep.csv "$1/sweep.csv"
    expect_same_file whole/sweep.svg "$1/sweep.svg"
}

test_grid() {
    expect_status 0 "${grid[@]}" --out out --jobs 3 --keep
    expect_output '6 of 6 jobs done'
    expect_column out supply.vcom '4|4|4.2|4.2|4.4|4.4'
    expect_column out drive.inversion 'dot|frame|dot|frame|dot|frame'
    expect_status 0 tconsim run a.ini --engine host --out single --set supply.vcom=4.2V \
        --set drive.inversion=frame
    expect_true "$(column_of out dc_max_mv | cut -d'|' -f4) == $(metric single dc_max_mv)"
    expect_same_file single/panel.png out/runs/000004/panel.png
    expect_true "$(grep -c '<circle' out/sweep.svg) == 3 * 6"
}

test_monte_carlo_repeats() {
    local draw=(tconsim sweep a.ini --vary 'panel.cgs=normal(20fF,10%)')
    expect_status 0 "${draw[@]}" --samples 4 --seed 5 --out first
    expect_output 'standard deviation'
    expect_status 0 "${draw[@]}" --samples 4 --seed 5 --out second --jobs 1
    expect_same_file first/sweep.csv second/sweep.csv
    expect_status 0 "${draw[@]}" --samples 5 --seed 5 --vary 'panel.cst=uniform(1pF,2pF)' --out more
    [[ $(column_of more panel.cgs) == "$(column_of first panel.cgs)|"* ]] || fail "draws changed"
    expect_status 0 "${draw[@]}" --samples 4 --seed 6 --out other
    [[ $(column_of other panel.cgs) != "$(column_of first panel.cgs)" ]] || fail "the seed is unused"
}

test_failed_jobs_are_rows() {
    expect_status 1 tconsim sweep a.ini --vary panel.demux=1,5 --vary expect.max_width=8,7 --out out
    expect_output '1 of 4 jobs passed'
    expect_column out status '0|1|2|2'
    expect_column out width '8|8||'
    expect_text '^2,.*width is 8, and should be at most 7' out/sweep.csv
    expect_text '^3,.*panel.demux' out/sweep.csv
}

test_mistakes_stop_it_at_once() {
    local mistake
    for mistake in --set=panel.clcc=1 --plot=flicker --shard=4/3 --job=7 --samples=5 --jobs=-1 \
        --vary=supply.vcom=1V --engine=fpga --print-jobs=pbs --vary=run.frames=1..100000 --resume; do
        expect_status 2 "${grid[@]}" --out out "$mistake"
        [[ ! -e out ]] || fail "$mistake left a folder"
    done
    touch file
    expect_status 4 "${grid[@]}" --out file/out
}

test_another_sweep_is_refused() {
    printf 'P2 1 1 255 9\n' >picture.pgm
    grid+=(--out out --set video.image=picture.pgm)
    expect_status 0 "${grid[@]}"
    cp out/sweep.csv kept.csv
    echo '; only a comment' >>a.ini
    expect_status 0 "${grid[@]}"
    expect_output '6 of 6 jobs were done already'
    expect_status 2 "${grid[@]}" --set panel.cgs=21fF
    expect_output 'different sweep'
    expect_status 0 "${grid[@]}" --set panel.cgs=21fF --out other --job 1
    expect_status 2 tconsim sweep --merge out other
    printf 'P2 1 1 255 99\n' >picture.pgm
    expect_status 2 "${grid[@]}"
    expect_status 0 tconsim sweep --resume out
    expect_output 'the jobs use them as they were'
    expect_same_file kept.csv out/sweep.csv
}

test_shards_merge() {
    mkdir elsewhere
    cp a.ini elsewhere
    expect_status 0 "${grid[@]}" --shard 1/2 --out odd
    expect_status 1 tconsim sweep --merge odd
    expect_output '3 of 6 jobs have not run \(2, 4, 6\)'
    [[ ! -e odd/sweep.csv ]] || fail "half a sweep gave a table"
    expect_status 0 env -C elsewhere "${grid[@]}" --shard 2/2 --out even
    expect_status 0 tconsim sweep --merge odd elsewhere/even --out merged
    expect_as_in_one_go merged
}

test_gnu_parallel() {
    need_program parallel
    "${grid[@]}" --out "$awkward" --print-jobs parallel >commands
    expect_true "$(wc -l <commands) == 6"
    mkdir elsewhere
    HOME=$SCRATCH env -C elsewhere parallel --jobs 2 --halt now,fail=1 <commands
    expect_status 0 tconsim sweep --merge "$awkward"
    expect_as_in_one_go "$awkward"
}

# Runs the script once for each index of its array, as Slurm does.
test_slurm_array() {
    "${grid[@]}" --out "$awkward" --print-jobs slurm >array.sh
    local task
    for task in $(seq "$(sed -n 's/^#SBATCH --array=1-//p' array.sh)"); do
        SLURM_ARRAY_TASK_ID=$task sh array.sh
    done
    expect_status 0 tconsim sweep --merge "$awkward"
    expect_as_in_one_go "$awkward"

    rm "$awkward"/jobs/00000[124].json
    expect_status 0 tconsim sweep --resume "$awkward" --print-jobs slurm
    expect_output '^#SBATCH --array=1-2,4-4$'
}

test_names_stay_text() {
    printf 'P2 1 1 255 9\n' | tee plain.pgm >"$awkward"
    cp a.ini "$awkward.ini"
    expect_status 0 tconsim sweep "$awkward.ini" --out out \
        --vary "video.image=plain.pgm,\"${awkward//\"/\"\"}\""
    expect_column out video.image "plain.pgm|'$awkward"
    python3 -c 'import sys, xml.etree.ElementTree as xml
print(*xml.parse("out/sweep.svg").getroot().itertext())' >texts
    grep -qF "video.image=$awkward" texts || fail "the plot changed the name"
    ! grep -F '<script' out/sweep.svg || fail "the name became markup"
}

# Every process of the sweep has the scratch folder on its command line.
running() {
    pgrep -f -- "$1.*$SCRATCH" >/dev/null
}

endless_job_runs() {
    [[ -e out/jobs/000002.json ]] &&
        if [[ $TCONSIM_TEST_ENGINE == qemu ]]; then running qemu-system; else running 'tconsim run'; fi
}

# interrupt_with SIGNAL STATUS: job 3 would take minutes
interrupt_with() {
    local status=0
    TMPDIR=$SCRATCH tconsim sweep a.ini --engine "$TCONSIM_TEST_ENGINE" --out out --jobs 1 \
        --set 'video.modeline=1 128 130 132 140 96 98 100 102' --vary run.frames=2,3,1000000,4 &
    wait_until endless_job_runs
    expect_status 4 tconsim sweep --resume out
    expect_output 'another process'
    kill "-$1" $!
    wait $! || status=$?
    expect_true "$status == $2"
}

nothing_runs() {
    ! running qemu-system && ! running 'tconsim run'
}

test_interrupt_and_resume() {
    need_program pgrep
    interrupt_with INT 130
    nothing_runs || fail "a job outlived Ctrl-C"
    [[ $(echo out/jobs/*) == 'out/jobs/000001.json out/jobs/000002.json' && ! -e out/sweep.csv ]] ||
        fail "only the finished jobs may leave results"
    stat -c '%i %y' out/jobs/* >before
    interrupt_with KILL 137
    wait_until nothing_runs
    expect_status 0 tconsim sweep --resume out --shard 1/3
    expect_output '1 of 2 jobs were done already'
    stat -c '%i %y' out/jobs/00000[12].json | cmp - before || fail "finished jobs ran again"
    expect_true "$(jq .metrics.frames out/jobs/000004.json) == 4"
}

test_full_disk_stops_it_and_loses_nothing() {
    expect_status 0 "${grid[@]}" --out out --shard 1/2
    (
        ulimit -f 1
        expect_status 4 tconsim sweep --resume out
    )
    expect_output 'job [246] .*cannot write'
    [[ ! -e out/sweep.csv ]] || fail "an unfinished sweep gave a table"
    expect_status 0 tconsim sweep --resume out
    expect_output '3 of 6 jobs were done already'
    expect_as_in_one_go out
}

test_damaged_record_runs_again() {
    expect_status 0 "${grid[@]}" --out out
    truncate -s 40 out/jobs/000003.json
    rm out/jobs/000005.json out/sweep.csv
    expect_status 0 env -C / tconsim sweep --resume "$SCRATCH/out"
    expect_output '4 of 6 jobs were done already'
    expect_as_in_one_go out
}

run_case "$@"
