add_unit_test(sweep.axis SOURCES axis_test.c LIBRARIES cli_sweep)
add_case_tests(sweep sweep.sh)
