#!/usr/bin/env bash
# The solver's threads under ThreadSanitizer, on panels that are wide enough for three strips.
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"

tool=("$TCONSIM_BUILD/tests/panel/tconsim_threads")
[[ -x ${tool[0]} ]] || skip "the compiler has no ThreadSanitizer"
# Before GCC 14, it cannot start where the kernel randomises addresses widely.
if setarch -R true 2>/dev/null; then tool=(setarch -R "${tool[@]}"); fi
export TSAN_OPTIONS=halt_on_error=1:exitcode=99

# expect_no_race ARGUMENT...
expect_no_race() {
    expect_status 0 "${tool[@]}" run --engine host --out out --set run.threads=3 \
        --set 'video.modeline=24 360 372 420 496 12 13 14 18' --set video.pattern=noise \
        --set run.frames=3 --set run.vector_path=portable --set meter.advice=off "$@"
    expect_metric out frames '== 3'
}

expect_no_race --preset wvga-tn --pixels --set meter.save_frames=on
expect_no_race --preset xga-ltps --vcd --probe 3,5 --probe 10,890 --set panel.r_off=100Gohm
expect_no_race --preset fhd-ips --set panel.model=linear
expect_no_race --preset wvga-gate-storage --set supply.v_gate_off=1V
