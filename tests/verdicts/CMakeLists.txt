add_case_tests(verdicts.settling settling.sh)
add_case_tests(verdicts.figure figures.sh)
add_case_tests(verdicts.gui gui.sh LABELS qemu)
add_to_quick(verdicts.settling default_run_is_as_it_was fast_panel vcom_under_dither
    short_run_says_what_would_do saved_frames_of_a_shorter_run)
add_to_quick(verdicts.figure light_of_a_relaxing_crystal luminance_weighs_the_colours
    voltages_that_cannot_be dimming_is_no_error crosstalk_is_not_shading)
add_to_quick(verdicts.gui motion_is_no_fault tearing blinking_is_found)
run_unsanitized(verdicts.settling.cold_panel verdicts.settling.phase_swap
    verdicts.settling.dither_on_the_default_panel verdicts.figure.response_time_of_a_data_sheet)

foreach(part 0 1)
    add_script_test(verdicts.seeded.${part} seeded.sh ARGS ${part} 2 LABELS unsanitized TIMEOUT 1200)
endforeach()
start_early(100 verdicts.seeded.0 verdicts.seeded.1)
