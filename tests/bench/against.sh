#!/usr/bin/env bash
# against.sh BUILD_DIR REV [OPTION...]: a frame's cost on the host, beside that of another commit.
# The two take turns, so that both meet the same load. The options go to each run.
export TCONSIM_BUILD=${1:?name the build folder}
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

TURNS=5
FRAMES=40

commit=$(git -C "$TCONSIM_SOURCE" rev-parse --verify --quiet --short "${2:-}^{commit}") ||
    fail "--against needs a commit, and '${2:-}' is none"
other=$TCONSIM_BUILD/against/$commit
options=(--engine host --set video.pattern=noise "${@:3}")

build_other() {
    mkdir -p "$other/source" &&
        git -C "$TCONSIM_SOURCE" archive "$commit" | tar -C "$other/source" -xf - &&
        cmake -S "$other/source" -B "$other" -G Ninja -DTCONSIM_WITH_QEMU=OFF \
            -DTCONSIM_WITH_FIRMWARE=OFF -DTCONSIM_WITH_TESTS=OFF &&
        cmake --build "$other" --target tconsim
}

# row NAME OPTION...: the median of the turns' ratios, and their range
row() {
    local turn theirs_ms ours_ms
    for ((turn = 0; turn < TURNS; turn++)); do
        theirs_ms=$(PATH=$other/bin:$PATH TRIES=1 frame_ms $FRAMES "${@:2}" "${options[@]}")
        ours_ms=$(TRIES=1 frame_ms $FRAMES "${@:2}" "${options[@]}")
        echo "$(calculate "$theirs_ms / $ours_ms") $theirs_ms $ours_ms"
    done | sort -g | awk -v name="$1" -v turns=$TURNS '{ ratio[NR] = $1 } NR == (turns + 1) / 2 { split($0, middle) }
        END { printf "%-20s %9.1f %9.1f %8.2f   %.2f to %.2f\n", name, middle[2], middle[3], middle[1], ratio[1], ratio[NR] }'
}

need_program git time
[[ -x $other/bin/tconsim ]] || build_other >log 2>&1 || fail "cannot build $commit: $(tail log)"
printf '%-20s %9s %9s %8s   %s\n' 'ms/frame, moving' "$commit" 'this tree' 'x as fast' range
for preset in $(list_presets); do
    row "$preset" --preset "$preset"
done
row all-five.ini all-five.ini
