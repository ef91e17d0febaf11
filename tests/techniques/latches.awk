# Turns trace.vcd into JSON, one object for each rise of SOURCE_LATCH after the first STV:
#   frame, row   scans since the trace began, and lines since row 0; STV's own line is row -1
#   us           its time
#   select       the demux select that conducts
#   vm           1 or -1 if the driver adds or subtracts its offset, else 0
#   volts        of the probed source line against v_mid = 5 V, at the next latch.
function rose(name) { return level[name] && !before[name] }

function end_moment(name) {
    if (rose("GATE_CLOCK")) {
        frame += level["GATE_START"]
        row = level["GATE_START"] ? -1 : row + 1
    }
    if (rose("SOURCE_LATCH") && frame) {
        if (begun) printf "%s, \"volts\": %.4f}\n", begun, volts - 5
        select = 0
        for (name in level) if (name ~ /^SELECT/ && level[name]) select = substr(name, 7)
        begun = sprintf("{\"frame\": %d, \"row\": %d, \"us\": %.3f, \"select\": %d, \"vm\": %d", frame - 1,
            row, ns / 1000, select, level["SOURCE_OFFSET"] * (1 - 2 * level["SOURCE_OFFSET_NEGATIVE"]))
    }
    for (name in level) before[name] = level[name]
}

$1 == "$var" { names[$4] = $5 }
/^#/ { end_moment(); ns = substr($0, 2) }
/^[01]/ { level[names[substr($0, 2)]] = substr($0, 1, 1) + 0 }
/^r/ { volts = substr($1, 2) }
