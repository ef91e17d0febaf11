# shellcheck shell=bash
# What store.sh asks of a release, and kept.sh of today's tconsim.

# shellcheck disable=SC2034
SWEEP=(--set 'video.modeline=0.2112 64 65 66 68 48 49 50 52' --set run.frames=4
    --vary 'supply.vcom=4.4V,4.6V' --vary 'panel.cgs=normal(20fF,5%)' --samples 2 --plot dc_mean_mv)

# Every name that a user's script may hold, one on each line.
list_interface() {
    local command
    {
        tconsim keys | sed -nE 's/^([a-z0-9_]+\.[^ ]+).*/key \1/p'
        tconsim presets | sed -nE 's/^([^ ]+).*/preset \1/p'
        tconsim patterns | sed -nE 's/^([^ :[]+).*/pattern \1/p'
        for command in $(tconsim --help | sed -nE 's/^  ([a-z]+)  .*/\1/p'); do
            tconsim "$command" --help | sed -nE "s/^  (-., )?(--[a-z-]+).*/flag $command \\2/p"
        done
    } | LC_ALL=C sort -u
}
