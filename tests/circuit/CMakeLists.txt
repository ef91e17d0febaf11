# Each scenario here has ngspice's answer beside it, from a netlist that is not `tconsim spice`'s.
file(GLOB answers CONFIGURE_DEPENDS *.csv)
foreach(answer IN LISTS answers)
    cmake_path(GET answer STEM name)
    add_script_test(circuit.${name}.qemu reference.sh ARGS engine ${name} qemu
        LABELS circuit qemu quick)
    add_script_test(circuit.${name}.host reference.sh ARGS engine ${name} host
        LABELS circuit quick)
endforeach()
# ngspice takes seconds for each. `reference.sh netlist NAME` checks any of the others.
foreach(name demux-fixed dip-after precharge)
    add_script_test(circuit.${name}.netlist reference.sh ARGS netlist ${name}
        LABELS circuit unsanitized)
endforeach()
add_case_tests(circuit ngspice.sh LABELS circuit)
# These spend their time in ngspice.
run_unsanitized(circuit.full_model_capacitance circuit.full_model_transistor
    circuit.seeded_circuits)
add_to_quick(circuit narrowest_panel retrace_driving_and_common_swing drive_follows_the_definitions
    heavy_leakage absurd_netlists_are_refused)
