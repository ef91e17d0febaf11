add_unit_test(input.ini SOURCES ini_test.c LIBRARIES cli_input)
add_unit_test(input.quantity SOURCES quantity_test.c LIBRARIES cli_input)
add_case_tests(input.timing timing.sh)
