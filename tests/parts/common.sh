# shellcheck shell=bash
# shellcheck source=../support/e2e.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/e2e.sh"

# A 16x12 panel with a line of 40 us, whose picture has no symmetry.
cat >panel.ini <<'TEXT'
[run]
frames = 4
[video]
modeline = 0.5 16 17 18 20 12 13 14 16
image = noise.ppm
[panel]
model = linear
r_on = 500kohm
[drive]
guard = 1us
TEXT

# paint ORDER: noise whose pixel at x, y and colour c comes from the place that the awk code gives
paint() {
    awk "BEGIN {
        print \"P3 16 12 255\"
        for (at = 0; at < 16 * 12 * 3; at++) {
            c = at % 3; x = int(at / 3) % 16; y = int(at / 48); $1
            place = (y * 16 + x) * 3 + c
            print (place * place * 31 + place * 97) % 251
        }
    }"
}
paint '' >noise.ppm

# shellcheck disable=SC2034
THREE_LANES=(--set source.codes_per_clock=3 --set source.polarity=alternate
    --set source.first_data_clock=2 --set source.start_in_latch=violation)
# shellcheck disable=SC2034
SIX_LANES=(--set source.codes_per_clock=6 --set source.polarity=alternate
    --set source.clock_edge=falling --set source.start_in_latch=violation)

# expect_picture OUT PICTURE LEVELS
expect_picture() {
    tconsim compare "$1" "$2" --tolerance "$3" --out "$1-compared" >compared.txt 2>&1 ||
        fail "$1 is not within $3 levels of $2: $(<compared.txt)"
}

# expect_only OUT VIOLATION: that one, and no other
expect_only() {
    expect_metric "$1" "violation_$2" "| . > 0 and . == $(metric "$1" violations)"
}
