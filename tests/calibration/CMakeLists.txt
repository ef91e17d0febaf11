add_case_tests(calibration.gamma gamma.sh LABELS unsanitized)
add_case_tests(calibration.small small_panels.sh)
run_unsanitized(calibration.small.overdrive_halves_the_response_time)
start_early(30 calibration.gamma.ips)
add_to_quick(calibration.small dither_is_not_locked_to_the_polarity srgb
    overdrive_leaves_a_still_picture_alone tiny_panel_is_refused)
