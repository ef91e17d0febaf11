#!/usr/bin/env bash
# No command replaces its input, or loses a file that the user wrote.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

printf '%s\n' '[run]' 'frames = 4' '[video]' 'modeline = 0.1 32 34 36 40 17 18 19 20' >a.ini
printf 'volts,light\n0,1\n1.5,0.9\n2,0.5\n2.6,0.1\n5,0.002\n' >curve.csv
sweep=(tconsim sweep a.ini --vary 'supply.vcom=4.4V,4.5V')

# expect_refused INPUT COMMAND...
expect_refused() {
    cp "$1" before
    expect_status 2 "${@:2}"
    expect_output 'is an input'
    expect_same_file before "$1"
}

# expect_backups FOLDER NAME...
expect_backups() {
    local found
    found=$(find "$1" -name '*~' -printf '%P\n' | sort | xargs)
    [[ $found == "${*:2}" ]] || fail "the backups are '$found', not '${*:2}'"
}

test_export_spares_the_scenario() {
    local name
    mkdir sub
    ln -s a.ini soft.ini
    ln a.ini hard.ini
    ln -s . here
    for name in a.ini ./a.ini "$SCRATCH/a.ini" sub/../a.ini here/a.ini soft.ini hard.ini; do
        expect_refused a.ini tconsim export a.ini --out "$name"
    done
    expect_refused a.ini tconsim export soft.ini --format c --out a.ini
    expect_status 0 tconsim export a.ini --out config.bin
    expect_status 0 tconsim export a.ini --out config.bin
}

test_export_spares_what_the_scenario_names() {
    local pair
    mkdir frames
    echo 'P2 1 1 255 9' | tee golden.pgm frames/1.pgm >frames/2.pgm
    printf '[source]\noffset = none\n' >part.ini
    echo 'Modeline "a" 0.1 32 34 36 40 17 18 19 20' >timing.txt
    expect_status 0 tconsim export a.ini --out config.bin
    for pair in crystal.curve=curve.csv source.part=part.ini video.timing=timing.txt \
        drive.config_image=config.bin video.image=golden.pgm expect.picture=golden.pgm; do
        expect_refused "${pair#*=}" tconsim export a.ini --set "$pair" --out "${pair#*=}"
    done
    expect_refused frames/2.pgm tconsim export a.ini --set video.image=frames --out frames/2.pgm
}

test_results_spare_inputs() {
    local run=(tconsim run --engine host --out out)
    expect_status 0 "${run[@]}" a.ini --vcd
    expect_refused out/panel.png "${run[@]}" a.ini --set video.image=out/panel.png
    expect_status 0 "${run[@]}" out/settings.ini --vcd
    cp out/trace.vcd capture.vcd
    expect_refused out/settings.ini tconsim replay capture.vcd out/settings.ini --out out
    cp out/panel.png input.png
    expect_refused input.png "${run[@]}" a.ini --set video.image=input.png --out .
    expect_status 0 tconsim compare out input.png --out diff
    expect_refused diff/difference.png tconsim compare diff/difference.png diff/difference.png --out diff
    ln out/panel.png shared.png
    expect_status 0 "${run[@]}" a.ini --set video.image=shared.png
}

test_tables_and_sweeps_spare_inputs() {
    cp curve.csv gamma.csv
    expect_refused gamma.csv tconsim calibrate a.ini --set crystal.curve=gamma.csv --out .
    cp curve.csv sweep.csv
    expect_refused sweep.csv "${sweep[@]}" --vary crystal.curve=curve.csv,sweep.csv --out .
    [[ ! -e jobs && ! -e overdrive.csv ]] || fail "the refusal came after the work"
}

test_calibrate_keeps_the_users_tables() {
    mkdir out
    echo mine | tee out/gamma.csv >out/overdrive.csv
    expect_status 0 tconsim calibrate a.ini --out out
    expect_output 'kept as out/gamma.csv.~1~'
    expect_text '^mine$' 'out/gamma.csv.~1~'
    expect_text '^mine$' 'out/overdrive.csv.~1~'
    cp out/gamma.csv first.csv
    expect_status 0 tconsim calibrate a.ini --out out --set gray.gamma=1.8 \
        --set gray.correction=on --set gray.tables=out/gamma.csv \
        --set drive.overdrive=on --set drive.overdrive_table=out/overdrive.csv
    ! cmp -s first.csv out/gamma.csv || fail "the table was not renewed"
    expect_backups out 'gamma.csv.~1~' 'overdrive.csv.~1~'
    echo '# edited' >>out/gamma.csv
    expect_status 0 tconsim calibrate a.ini --out out
    expect_text edited 'out/gamma.csv.~2~'
}

test_sweep_keeps_the_users_table_and_plot() {
    mkdir out merged
    echo mine | tee out/sweep.csv out/sweep.svg >merged/sweep.csv
    expect_status 0 "${sweep[@]}" --out out
    expect_text '^mine$' 'out/sweep.csv.~1~'
    expect_text '^mine$' 'out/sweep.svg.~1~'
    expect_status 0 tconsim sweep --resume out --plot dc_mean_mv
    expect_backups out 'sweep.csv.~1~' 'sweep.svg.~1~'
    expect_status 0 tconsim sweep --merge out --out merged
    expect_text '^mine$' 'merged/sweep.csv.~1~'
    rm merged/.tconsim-sweep # as a release that kept no record left it
    expect_status 0 tconsim sweep --merge merged
    expect_backups merged 'sweep.csv.~1~'
}

test_commands_share_a_folder() {
    local round
    for round in 1 2; do
        expect_status 0 tconsim calibrate a.ini --out out --set "gray.gamma=2.$round"
        expect_status 0 tconsim run a.ini --engine host --out out --set "gray.gamma=2.$round"
        expect_status 0 "${sweep[@]}" --out out
        ls out/{gamma.csv,metrics.json,sweep.csv}
    done
    expect_backups out
}

test_sweep_leaves_the_users_folders() {
    local name
    expect_status 0 "${sweep[@]}" --out other
    for name in jobs/000001.json runs/000001/notes.txt sweep.json; do
        rm -rf out
        mkdir -p "$(dirname "out/$name")"
        echo '{"sweep": "mine"}' >"out/$name"
        expect_status 2 "${sweep[@]}" --out out
        expect_output "out/${name%%/*} is in the way"
        expect_no_text 'remove|delete|different sweep' stderr
        expect_status 2 tconsim sweep --merge other --out out
        [[ $(find out -type f) == "out/$name" ]] || fail "the folder was written to"
        expect_text mine "out/$name"
    done
    expect_status 2 "${sweep[@]}" --seed 1 --out other
    expect_output 'different sweep'
    expect_no_text 'remove|delete' stderr
}

test_job_that_runs_again_leaves_the_users_notes() {
    expect_status 0 "${sweep[@]}" --out out --keep
    echo mine >out/runs/000002/notes.txt
    rm out/jobs/000002.json
    expect_status 0 tconsim sweep --resume out
    expect_text '^mine$' out/runs/000002/notes.txt
    expect_status 0 "${sweep[@]}" --out brief
    [[ -z $(ls -A brief/runs) ]] || fail "results were kept unasked"
}

run_case "$@"
