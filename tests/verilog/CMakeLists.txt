add_case_tests(verilog.dumps dumps.sh)
add_case_tests(verilog.icarus icarus.sh)
add_to_quick(verilog.dumps a_full_name_wins the_levels_of_vhdl)
