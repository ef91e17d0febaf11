#!/usr/bin/env bash
# regenerate.sh [BUILD_DIR]: remakes the pictures in this folder from the demo. Needs ImageMagick.
set -euo pipefail

here=$(realpath "$(dirname "$0")")
build=$(realpath "${1:-$here/../../build}")
# shellcheck source=../../examples/techniques/pairs.sh
source "$here/../../examples/techniques/pairs.sh"

bash "$here/../../examples/demo.sh" "$build"
for name in $(pair_names); do
    pair_load "$name"
    convert "$build/demo/$name-without/panel.png" "$build/demo/$name-with/panel.png" \
        -crop "${PAIR_WIDTH}x$PAIR_HEIGHT+$PAIR_X+$PAIR_Y" +repage \
        -level "$((100 * (PAIR_MIDDLE - 128 / PAIR_GAIN) / 255))%,$((100 * (PAIR_MIDDLE + 128 / PAIR_GAIN) / 255))%" \
        -scale 420x252 -bordercolor white -border 4 +append -strip "$here/$name.png"
done
