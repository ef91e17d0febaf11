# Each scenario here has ngspice's answer beside it, from a netlist that is not `tconsim spice`'s.
# The limits are in millivolts: 5 when healthy, 20 in a fault, 50 when the gate never turns off.
set(limit_5 nominal crystal ten-hertz gate-tail-guarded storage-line storage-dip-after
    storage-dip-before)
set(limit_20 gate-on-low gate-on-saturates gate-off-high gate-off-deep gate-tail source-track)
set(limit_50 gate-off-conducts gate-off-conducts-tall)
foreach(limit 5 20 50)
    foreach(name IN LISTS limit_${limit})
        add_script_test(glass.${name} stored.sh ARGS answer ${name} ${limit}
            LABELS circuit quick)
        add_script_test(glass.${name}.without_shortcuts stored.sh
            ARGS without_shortcuts ${name} ${limit} LABELS circuit unsanitized)
    endforeach()
endforeach()
# The netlist itself, against an answer that it had no part in. It takes half a minute for each.
add_script_test(glass.netlist stored.sh ARGS netlist gate-off-deep LABELS circuit unsanitized)
add_case_tests(glass.seeded seeded.sh LABELS circuit unsanitized TIMEOUT 900)
add_case_tests(glass.sweeps sweeps.sh LABELS unsanitized)
add_case_tests(glass.work work.sh LABELS quick)
add_case_tests(glass effects.sh LABELS quick)
start_early(30 glass.netlist glass.seeded.oscillating_gray glass.seeded.tall
    glass.seeded.gates_never_off)
