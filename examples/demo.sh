#!/usr/bin/env bash
# demo.sh BUILD_DIR: a picture through the default panel, then each artefact beside its cure.
# demo.sh BUILD_DIR --preview: the picture alone, from the host engine, which needs no QEMU.
set -euo pipefail

build=$(realpath "${1:?name the build folder}")
out=$build/demo
PATH=$build/bin:$PATH
# shellcheck source=techniques/pairs.sh
source "$(dirname "$0")/techniques/pairs.sh"

page_top() {
    cat <<'HTML'
<!doctype html>
<html lang="en"><meta charset="utf-8"><title>tconsim: five artefacts and their cures</title>
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 980px; margin: 2em auto; padding: 0 1em; color: #1c2230 }
h2 { margin: 1.6em 0 .4em } a { color: #1558b0 } figure { margin: 0 } img { max-width: 100% }
.pair { display: flex; flex-wrap: wrap; gap: 20px }
.view { width: 480px; height: 288px; overflow: hidden }
.view img { max-width: none; image-rendering: pixelated; transform-origin: 0 0 }
figcaption, small { color: #566074 }
</style>
<h1>Five artefacts and their cures</h1>
<p>The ARM firmware drove each of these under QEMU. Nothing is painted on: every artefact comes out of the panel's circuit.</p>
<figure><img src="picture/panel.png" alt="The test card on the default panel">
<figcaption>The test card as the glass shows it. <a href="picture/report.html">Full report</a></figcaption></figure>
HTML
}

# page_view without|with CAPTION
page_view() {
    cat <<HTML
<figure><div class="view"><img src="$PAIR_NAME-$1/panel.png" alt="$2" style="transform: scale(calc(480 / $PAIR_WIDTH)) translate(-${PAIR_X}px, -${PAIR_Y}px); filter: brightness(calc(128 / $PAIR_MIDDLE)) contrast(calc($PAIR_GAIN * $PAIR_MIDDLE / 128))"></div>
<figcaption>$2: <code>$PAIR_METRIC</code> is <b>$(pair_figure "$out" "$1")</b>. <a href="$PAIR_NAME-$1/report.html">Report</a></figcaption></figure>
HTML
}

page_pair() {
    echo "<h2>$PAIR_ARTEFACT: ${PAIR_CURE,}</h2><div class=\"pair\">"
    page_view without Without
    page_view with With
    echo "</div><small>$PAIR_WIDTH x $PAIR_HEIGHT pixels of <code>examples/techniques/$PAIR_NAME.ini</code>, contrast x $PAIR_GAIN</small>"
}

mkdir -p "$out"
if [[ ${2:-} == --preview ]]; then
    printf '\nA first result, with the firmware compiled for this machine:\n'
    tconsim run --engine host --out "$out/preview"
    printf '\nLook at %s while QEMU builds.\n\n' "$out/preview/panel.png"
    exit
fi
tconsim run --out "$out/picture"
page=$(page_top)
printf '\n%-32s %-28s %8s %8s\n' technique metric without with
for name in $(pair_names); do
    pair_load "$name"
    pair_run "$out"
    printf '%-32s %-28s %8s %8s\n' "$PAIR_CURE" "$PAIR_METRIC" "$(pair_figure "$out" without)" \
        "$(pair_figure "$out" with)"
    page+=$(page_pair)
done
echo "$page" >"$out/report.html"
printf '\nThe picture: %s\nThe report:  %s\n' "$out/picture/panel.png" "$out/report.html"
