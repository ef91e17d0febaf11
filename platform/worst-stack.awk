# Reads `objdump -s -d` of Thumb code and prints the deepest stack from reset, in bytes. Working on
# the linked code takes in the C library, for which the compiler's figures are not at hand.
# A call through a pointer may reach any function whose address is stored somewhere. Recursion
# counts once.

function hex(text,    i, value) {
    for (i = 1; i <= length(text); i++)
        value = value * 16 + index("0123456789abcdef", substr(text, i, 1)) - 1
    return value
}

function deepest(name,    callees, count, i, depth, most) {
    if (name in known)
        return known[name]
    if (name in entered)
        return 0
    entered[name] = 1
    count = split(calls[name], callees, " ")
    for (i = 1; i <= count; i++)
        if ((depth = deepest(callees[i])) > most)
            most = depth
    return known[name] = frame[name] + most
}

/^Disassembly/ { in_code = 1 }

!in_code && /^ [0-9a-f]+ / {
    for (i = 2; i <= 5; i++)
        if ($i ~ /^[0-9a-f]+00$/ && length($i) == 8)
            stored[hex(substr($i, 5, 2) substr($i, 3, 2) substr($i, 1, 2))] = 1
}

/^[0-9a-f]+ <.*>:$/ {
    current = hex($1)
    if ($2 == "<board_reset>:")
        reset = current
    if ((current + 1) in stored)
        calls["pointer"] = calls["pointer"] " " current
}

$2 ~ /^push/ || ($2 ~ /^stmdb/ && $3 == "sp!,") {
    frame[current] += 4 * split(substr($0, index($0, "{")), registers, ",")
}
$2 ~ /^sub/ && $3 == "sp," && match($0, /#[0-9]+/) {
    frame[current] += substr($0, RSTART + 1, RLENGTH - 1)
}
$2 ~ /^str/ && match($0, /\[sp, #-[0-9]+\]!/) {
    frame[current] += substr($0, RSTART + 7, RLENGTH - 9)
}
# ARMv6-M makes a large frame by adding a negative constant from the function's literals.
$2 == "add" && $3 == "sp," && $4 ~ /^r/ { adds_literal[current] = 1 }
$2 == ".word" && $3 ~ /^0xffff/ && adds_literal[current] == 1 {
    frame[current] += 65536 - hex(substr($3, 7))
    adds_literal[current] = 2
}
$2 ~ /^b/ && $4 ~ /^<[^+]*>$/ { calls[current] = calls[current] " " hex($3) }
$2 ~ /^bl?x/ && $3 != "lr" { calls[current] = calls[current] " pointer" }

END { print deepest(reset) }
