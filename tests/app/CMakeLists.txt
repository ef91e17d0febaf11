add_case_tests(app requests.sh LABELS app qemu)
add_case_tests(app.gauge gauge.sh LABELS app qemu)
add_to_quick(app tear_never_when_presenting refresh brightness_at_run_time mirror_and_flip
    bad_requests_are_refused)
