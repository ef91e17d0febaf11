#!/usr/bin/env bash
# report.html, as a browser sees it.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

# render PAGE: the document after its script has run
render() {
    need_program chromium
    local sandbox=()
    ((EUID != 0)) || sandbox=(--no-sandbox)
    chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync --user-data-dir="$SCRATCH/profile" "${sandbox[@]}" \
        --dump-dom "file://$SCRATCH/$1" >page.html 2>browser.log
}

test_has_every_part() {
    need_program pngtopnm
    local id x y seen
    expect_run 1 out small.ini "${COLLIDING[@]}" --probe 1,1
    ! grep -oP '(src|href)="(?!data:)|url\(|@import' out/report.html || fail "it needs another file"
    mv out/report.html alone.html
    render 'alone.html#worst'
    for id in verdict pictures error-map luminance timing settings; do
        expect_text "id=\"$id\"" page.html
    done
    expect_text '<title>Failed' page.html
    expect_text 'Pins around the first violation' page.html
    expect_text 'GATE_CLOCK</text><path class="wire" d="M[0-9 .M]*H[0-9.]*V' page.html
    expect_text 'drive.blanking</span><span>unmasked' page.html
    expect_text "frame_crc</span><span>$(metric out frame_crc)<" page.html
    x=$(($(metric out worst_column) / 3))
    y=$(metric out worst_row)
    seen=$(pngtopnm out/panel.png | pamcut "$x" "$y" 1 1 | pnmtoplainpnm | tail -1 | xargs)
    expect_text "<output>row $y, x $x .* seen $seen</output>" page.html
}

test_names_stay_text() {
    local odd="a, \"b\" 'c' & <script>document.title=1<x> <img src=x>"
    mkdir "$odd"
    expect_run 0 "$odd" small.ini
    cp small.ini "$odd.ini"
    TMPDIR="$SCRATCH/$odd" expect_run 0 out "$odd.ini" --set "video.image=$odd/input.png" \
        --set expect.min_frames=1
    render out/report.html
    expect_text '<title>[A-Za-z0-9 ]+: a, "b" .c. &amp; &lt;script&gt;' page.html
    expect_true "$(grep -c '<script' out/report.html) == 1 and $(grep -c '<canvas' page.html) == 2"
    expect_no_text '<x>|<img src=x' out/report.html
}

test_steps_through_the_last_frames() {
    expect_run 0 out small.ini --set run.frames=6
    render out/report.html
    expect_text '<output>The glass in frame 5</output>' page.html
    render 'out/report.html#earlier'
    expect_text '<output>The glass in frame 4</output>' page.html
}

run_case "$@"
