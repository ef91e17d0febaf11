#!/usr/bin/env bash
# Value change dumps as HDL simulators write them. In each, the right signal rises at 1 us and
# again at 3 us, which is far too soon for a gate clock.
# shellcheck disable=SC2016 # VCD's keywords start with $
# shellcheck source=../support/e2e.sh
source "$(dirname "$0")/../support/e2e.sh"
panel=(--set 'video.modeline=0.08 4 5 6 8 4 5 6 8' --out out)
pulses='#0 0! 0" #1000 1! #2000 0! #3000 1! #4000'

# dump DECLARATIONS CHANGES: `tb { 1 ! clk }` is a scope with one variable
dump() {
    {
        echo '$timescale 1 ns $end'
        sed -E 's/([0-9]+ [!"%]+ [^ ]+( \[[^ ]*)?)/$var reg \1 $end\n/g
            s/(\w+) \{/$scope module \1 $end\n/g; s/\}/$upscope $end\n/g' <<<"$1"
        echo '$enddefinitions $end'
        echo "$2"
    } >dump.vcd
}

# replay STATUS CHANNEL ARGUMENT...: the channel is the gate clock; without one, the map is empty
replay() {
    printf '[pins]\n%s\n' "${2:+gate_clock = \"$2\"}" >pins.ini
    expect_status "$1" tconsim replay dump.vcd "${panel[@]}" --pins pins.ini "${@:3}"
}

expect_clock() {
    replay 1 "$@"
    expect_metric out violation_gate_clock_short '== 1'
    expect_metric out first_violation_us '- 3 | fabs < 0.001'
}

test_one_identifier_is_one_signal() {
    dump 'a { 1 ! gate_clock } b { 1 ! gate_clock 1 " other }' "$pulses"
    expect_clock ''
    expect_clock gate_clock
    dump 'a { 1 ! gate_clock } b { 1 " gate_clock }' "$pulses"
    replay 2 ''
    expect_output 'they are: a.gate_clock, b.gate_clock'
}

test_a_full_name_wins() {
    dump 'TOP { top { 1 " clk } 1 ! clk }' "$pulses"
    expect_clock TOP.clk
    expect_clock top.clk
    dump 'dut { 1 " gate_clock } 1 ! gate_clock' "$pulses"
    expect_clock ''
    dump 'tb { 1 " CLK 1 ! clk }' "$pulses"
    expect_clock clk
    expect_clock tb.clk
}

test_a_net_and_its_port_must_agree() {
    dump 'tb { dut { 1 " gate_clock } 1 ! gate_clock }' \
        '#0 0! 0" #1000 1" 1! #2000 0! 0" #3000 1! 1" #4000'
    expect_clock ''
    dump 'tb { 1 ! gate_clock dut { 1 " gate_clock } }' "$pulses"
    replay 2 ''
    expect_output 'tb.gate_clock differs from tb.dut.gate_clock'
    expect_clock tb.gate_clock
}

test_the_levels_of_vhdl() {
    dump '1 ! gate_clock 2 " other[1:0]' \
        '#0 U! bUU " #1 L! #1000 H! bW- " #1500 W! #1600 h! #2000 l! #2500 -! #2600 u! #3000 H! #4000'
    expect_clock ''
    expect_output 'a level is unknown'
    dump '3 ! pins[2:0]' '#0 bH ! #1000 bUHL ! #2000 b-LH ! #3000 bHW ! #4000'
    expect_clock 'pins[1]'
    dump '1 ! gate_clock' '#0 0! #1000 b2 !'
    replay 2 ''
    expect_output '"2" is not a level'
}

test_strings_and_reals_are_skipped() {
    dump '1 ! gate_clock 1 " other $var string 1 s gate_start $end $var real 1 r state $end' \
        "sIDLE s s s SRUN r r1.5 r $pulses"
    expect_clock ''
    replay 2 gate_start
    expect_output 'no channel called "gate_start"'
}

test_large_designs() {
    local long
    long=$(printf 'block%.0s' {1..30})
    dump "$(seq -f '32 % word%g [31:0]' 6000) $long { 1 \" ${long}_a 1 ! ${long}_b }" "$pulses"
    expect_clock "$long.${long}_b"
    local zeros
    zeros=$(printf '0%.0s' {1..200})
    dump '4096 ! wide [4095:0]' "#0 b1 ! #1000 b1$zeros ! #2000 b0 ! #3000 b11$zeros ! #4000"
    expect_clock 'wide[200]'
    replay 2 'wide[4096]'
    expect_output 'its channels: wide\[4095:0\]'
}

test_the_names_of_bits() {
    local name
    dump '1 ! \top/clk [0:0] 1 " other' "$pulses"
    for name in '\top/clk[0:0]' 'top/clk' 'top/clk [0]'; do
        expect_clock "$name"
    done
    dump '2 ! up [4:5]' '#0 b01 ! #1000 b10 ! #2000 b01 ! #3000 b10 ! #4000'
    expect_clock 'up[4]'
}

test_loose_headers_and_times() {
    echo '$var wire 1 ! gate_clock $end $dumpvars $end #0 0! #1000.0 1! #2e3 0! #3000.0 1!' >dump.vcd
    expect_clock ''
    expect_output 'no .timescale, so a step of time is taken to be 1 ns'
    echo '$var wire 1 ! gate_clock $end #0 0! #0.5 1! #1 0! #1.5 1!' >dump.vcd
    expect_clock '' --sample-rate 500kHz
    dump '1 ! gate_clock' '#0 0! #1 1! #2 0! #3 1! #4'
    sed -i 's/1 ns/1 ps/' dump.vcd
    replay 1 ''
    expect_metric out violation_gate_clock_short '== 1'
    expect_output 'less than 1 ns apart'
}

# The full names of the first and last one-bit variables that take both levels; without any, of
# the lowest bit of such a vector.
moving_channels() {
    tr -s ' \t\r' '\n' <"$1" | awk '
        $0 == "$end" && keyword {
            if (keyword == "$scope") { depth++; scope[depth] = scope[depth - 1] (count > 1 ? word[2] "." : "") }
            if (keyword == "$upscope") depth--
            if (keyword == "$var") {
                id[++variables] = word[3]; width[variables] = word[2]
                name[variables] = scope[depth] word[4] (count > 4 ? word[5] : "")
            }
            keyword = ""; next
        }
        keyword { word[++count] = $0; next }
        vector { seen[substr(vector, length(vector)) $0]; vector = ""; next }
        /^\$/ && !/^\$(dump|end$)/ { keyword = $0; count = 0; next }
        /^[bsr]/ { vector = $0; next }
        { seen[$0] }
        END {
            for (i = 1; i <= variables; i++) if (("0" id[i]) in seen && ("1" id[i]) in seen) {
                if (width[i] == 1) { last = name[i]; if (!first) first = last }
                else if (sub(/\[[0-9]+:0\]$/, "[0]", name[i])) bit = name[i]
            }
            print first ? first "\n" last : bit
        }'
}

test_samples() {
    need_shared samples/vcd
    local file name status count=0
    for file in "$TCONSIM_SHARED"/samples/vcd/*.vcd; do
        while read -r name; do
            printf '[pins]\ngate_clock = "%s"\n' "$name" >pins.ini
            status=0
            rm -rf out
            tconsim replay "$file" "${panel[@]}" --pins pins.ini >log 2>&1 || status=$?
            [[ $status -le 1 && -e out/metrics.json ]] || fail "$file, $name: $(<log)"
            count=$((count + 1))
        done < <(moving_channels "$file")
    done
    echo "$count replays"
    expect_true "$count > 60"
}

run_case "$@"
