# Given two files like pixels.csv, finds where the first lies furthest from the second. Fails if
# that is past limit_mv, or a row of the second is missing from the first, or is no number.
function compare(name, found, wanted,    off_mv) {
    off_mv = 1000 * (found > wanted ? found - wanted : wanted - found)
    if (found !~ /^-?[0-9]/ || wanted !~ /^-?[0-9]/) {
        off_mv = 1e9
    }
    if (off_mv >= worst_mv) {
        worst_mv = off_mv
        place = name " of frame " $1 ", row " $2 ", column " $3 ": " found " for " wanted
    }
}

FNR == 1 { next }
NR == FNR { mean[$1, $2, $3] = $4; rms[$1, $2, $3] = $5; next }
{ holds++; compare("v_mean", mean[$1, $2, $3], $4); compare("v_rms", rms[$1, $2, $3], $5) }

END {
    printf "worst of %d holds: %.2f mV, in %s\n", holds, worst_mv, place
    exit !(holds > 0 && worst_mv <= limit_mv)
}
