add_case_tests(calibration.gamma gamma.sh LABELS unsanitized)
add_case_tests(calibration.small small_panels.sh)
