add_case_tests(parts.gamma gamma.sh)
