# Writes three frames of a controller's pins as VCD, for 16x12 pixels on three lanes. Times are in ns
# from the line's start. The picture is that of common.sh, in the top `bits` bits of 6.
function set(time, wire, level) {
    printf "%d %d %s\n", start + time, level, wire | "sort -s -n -k1,1 >edges"
}

function pulse(from, to, wire, level) {
    set(from, wire, level)
    set(to, wire, 1 - level)
}

function shift_row(row,    x, lane, bit, at, place, code) {
    pulse(sth, sth + period, "STH", 1)
    for (x = -1; x < 16; x++) {
        at = sth + (x + 1) * period
        pulse(at + edge, at + edge + high, "CLK", !falling)
        for (lane = 0; x >= 0 && lane < 3; lane++) {
            place = (row * 16 + x) * 3 + lane
            code = int((place * place * 31 + place * 97) % 251 / 4)
            for (bit = 6 - bits; bit < 6; bit++) {
                set(at, "D" lane bit, int((rev && x % 2 ? 63 - code : code) / 2^bit) % 2)
            }
        }
        set(at, "REV", rev && x >= 0 && x % 2)
    }
}

# Line 6 has the first gate clock that sees STV, and line 7 latches row 0.
function game_boy_line(frame, line,    at) {
    set(1000, "VCOM", (frame + line + 1) % 2)
    pulse(2100, 3200, "LD", 1)
    if (line < 5) {
        for (at = 0; at < 72000; at += 4000) {
            pulse(at, at + 2000, "CPV", 1)
        }
    } else {
        pulse(0, 63100, "CPV", 1)
    }
    set(70000, "STV", line != 5 && line != 6)
}

function plain_line(frame, line) {
    set(pol, "POL", (frame + line + 1) % 2)
    if (line >= 7 && line < 19) {
        pulse(2000, 2000 + ld, "LD", 1)
    }
    if (line == 6) {
        pulse(stv, stv_end, "STV", 1)
    }
    pulse(1900, 1900 + cpv, "CPV", 1)
    pulse(1950 - oe, 1950, "OE", 1)
}

BEGIN {
    set(0, "CLK", falling)
    set(0, "STV", game_boy)
    for (frame = 0; frame < 3; frame++) {
        for (line = 0; line < 22; line++) {
            start = 1000 + (frame * 22 + line) * 73500
            if (game_boy) {
                game_boy_line(frame, line)
            } else {
                plain_line(frame, line)
            }
            if (line >= 6 && line < 18) {
                shift_row(line - 6)
            }
        }
    }
    close("sort -s -n -k1,1 >edges")
    print "$timescale 1 ns $end"
    while ((getline <"edges") > 0) {
        if (!($3 in first)) {
            first[$3] = $1 == 0 ? $2 : 0
            print "$var wire 1", $3, $3, "$end"
        }
    }
    close("edges")
    print "$enddefinitions $end\n#0"
    for (wire in first) {
        print first[wire] wire
    }
    while ((getline <"edges") > 0) {
        print ($1 != now ? "#" $1 "\n" : "") $2 $3
        now = $1
    }
}
