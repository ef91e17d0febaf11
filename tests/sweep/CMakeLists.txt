add_unit_test(sweep.axis SOURCES axis_test.c LIBRARIES cli_sweep)
add_case_tests(sweep sweep.sh)
add_to_quick(sweep grid failed_jobs_are_rows shards_merge)
