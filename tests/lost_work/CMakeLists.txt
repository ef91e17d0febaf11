add_case_tests(lost_work.orientation orientation.sh)
