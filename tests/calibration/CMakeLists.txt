add_case_tests(calibration.gamma gamma.sh LABELS unsanitized)
add_case_tests(calibration.small small_panels.sh)
run_unsanitized(calibration.small.overdrive_halves_the_response_time)
start_early(30 calibration.gamma.ips)
