foreach(reader image ini quantity sheet)
    add_unit_test(input.${reader} SOURCES ${reader}_test.c LIBRARIES cli_input)
endforeach()

add_executable(decode_image decode_image.c)
target_link_libraries(decode_image PRIVATE cli_input)

add_case_tests(input.images images.sh)
add_case_tests(input.limits limits.sh LABELS unsanitized)
add_case_tests(input.scenarios scenarios.sh LABELS quick)
add_case_tests(input.tables tables.sh LABELS quick)
add_case_tests(input.timing timing.sh)
start_early(60 input.limits.every_real_timing_runs)
add_to_quick(input.images arrives_bit_for_bit sequence_is_shown_in_turn truncated_files_are_refused)
add_to_quick(input.timing samples modelines bad_modelines cvt edid_modes damaged_edid device_tree
    edid_extensions)
