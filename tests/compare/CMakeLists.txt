add_case_tests(compare compare.sh LABELS quick)
