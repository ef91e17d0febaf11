#!/usr/bin/env bash
# tests/fuzz/run.sh build            builds the targets with clang, in build/fuzz
# tests/fuzz/run.sh TARGET [OPTION]  runs one with libFuzzer's options, such as -max_total_time=600
# What a run finds is kept in build/fuzz/findings.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"
build=$TCONSIM_BUILD/fuzz

need_program clang
[[ -n $(compgen -G "$(clang -print-resource-dir)/lib/*/libclang_rt.fuzzer*") ]] ||
    skip "libFuzzer is not installed"

build_targets() {
    CC=clang CMAKE_GENERATOR=Ninja cmake -S "$TCONSIM_SOURCE" -B "$build" \
        -DTCONSIM_SANITIZE=ON -DTCONSIM_FUZZ=ON \
        -DCMAKE_C_FLAGS=-fsanitize=fuzzer-no-link --compile-no-warning-as-error
    cmake --build "$build" --parallel "$(nproc)" --target fuzzers
}

# seed_from FOLDER...: those that exist
seed_from() {
    local folder
    for folder; do
        [[ ! -d $folder ]] || cp "$folder"/* corpus
    done
}

run_target() {
    local inputs=$TCONSIM_SOURCE/tests/input samples=$TCONSIM_SHARED/samples
    mkdir -p corpus "$build/findings"
    case $1 in
    edid)
        seed_from "$inputs/edid" "$samples/edid"
        tr -d ' \n' <"$inputs/edid/four-blocks.hex" | tr a-f A-F | basenc --base16 -d >corpus/raw
        ;;
    capture) seed_from "$TCONSIM_SOURCE/tests/port/captures" ;;
    device_tree) seed_from "$inputs/dts" "$samples/dts" ;;
    scenario)
        seed_from "$inputs/scenario" "$TCONSIM_SOURCE/cli/presets"
        tconsim init - | sed -E 's/^;//; /^(#|$|image |timing )/d' >corpus/every-key.ini
        ;;
    esac
    G_SLICE=always-malloc "$build/tests/fuzz/fuzz_$1" -max_len=8192 -timeout=60 -close_fd_mask=2 \
        -artifact_prefix="$build/findings/$1-" -print_final_stats=1 -verbosity=0 "${@:2}" corpus
}

if [[ ${1:?name a target, or build} == build ]]; then
    build_targets
else
    run_target "$@"
fi
