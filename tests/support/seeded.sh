# shellcheck shell=bash
# Seeded choices. Set STATE first; they gather section.key=value in the array VALUES.

# draw LEAST MOST: the next seeded whole number, in DRAWN
draw() {
    STATE=$(((STATE * 1103515245 + 12345) % 2147483648))
    DRAWN=$(($1 + STATE / 256 % ($2 - $1 + 1)))
}

# vary KEY LEAST MOST UNIT
vary() {
    draw "$2" "$3"
    VALUES+=("$1=$DRAWN$4")
}

# pick KEY CHOICE...
pick() {
    draw 2 $#
    VALUES+=("$1=${!DRAWN}")
}
