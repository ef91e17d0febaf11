add_case_tests(verilog.dumps dumps.sh)
add_case_tests(verilog.icarus icarus.sh)
