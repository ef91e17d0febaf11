#!/usr/bin/env bash
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

# capped REGEX ARGUMENT...: refused within 256 MB, and one second of processor time
capped() {
    (
        ulimit -v 262144 -t 1
        expect_status 2 tconsim run --engine host --out out "${@:2}"
    )
    expect_output "$1"
}

test_oversized_input() {
    need_program pbmmake
    pbmmake 12000 12000 | pamtopng >bomb.png
    printf 'P6 100000 100000 255\n\0\0\0' >vast.ppm
    truncate -s 8G vast.ini
    capped 'too large at 12000x12000; the limit' --set video.image=bomb.png
    capped 'too large at 100000x100000' --set video.image=vast.ppm
    capped 'the limit is 16 MB' vast.ini
    capped 'the limit is 16 MB' --set video.timing=vast.ini
    capped 'allowed: 1x1 to' --set 'video.modeline=900 60000 60001 60002 60003 60000 60001 60002 60003'
    capped 'allowed: 1x1 to' --set video.timing=100000x100000@60
    capped 'allowed: 1 to' --set run.frames=1e12
}

# peak_kb FRAMES
peak_kb() {
    command time -f %M -o peak tconsim run --engine host --out out --set "run.frames=$1" \
        --set 'video.modeline=0.4 64 68 72 80 48 50 52 56' --set video.scroll=1 >/dev/null
    cat peak
}

# Keeping a picture for each frame would add 27 MB.
test_memory_does_not_grow_with_frames() {
    need_program /usr/bin/time
    local few many
    few=$(peak_kb 10)
    many=$(peak_kb 3000)
    echo "$few kB for 10 frames, $many kB for 3000"
    expect_true "$many < $few + 2048"
}

# The drivers see a timing's violations whatever the glass is, so the full model, which takes longer,
# runs only the first timing of each size.
test_every_real_timing_runs() {
    need_shared samples/timings.csv
    local name khz h h_front h_sync h_back v v_front v_sync v_back modeline model count=0
    local -A seen_sizes
    while IFS=, read -r name khz h h_front h_sync h_back v v_front v_sync v_back; do
        model=${seen_sizes[${h}x$v]:-full}
        seen_sizes[${h}x$v]=linear
        modeline="${khz}e-3 $h $((h += h_front)) $((h += h_sync)) $((h + h_back))"
        modeline+=" $v $((v += v_front)) $((v += v_sync)) $((v + v_back))"
        echo "$name: $modeline"
        expect_status 0 tconsim run --engine host --out out --set "video.modeline=$modeline" \
            --set run.frames=2 --set video.pattern=flat:128 --set meter.advice=off \
            --set run.threads=1 --set "panel.model=$model"
        expect_metric out violations '== 0'
        count=$((count + 1))
    done < <(tail -n +2 "$TCONSIM_SHARED/samples/timings.csv" | tr -d '\r')
    expect_true "$count > 0"
}

run_case "$@"
