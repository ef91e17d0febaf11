add_case_tests(app requests.sh LABELS app qemu)
add_case_tests(app.gauge gauge.sh LABELS app qemu)
