add_case_tests(techniques.cure cures.sh LABELS qemu)
add_case_tests(techniques.claim claims.sh)
add_case_tests(techniques.patent patent.sh LABELS quick)
add_case_tests(techniques.retrace retrace.sh)
add_case_tests(techniques.variant variants.sh)
add_case_tests(techniques.together together.sh)

add_unit_test(techniques.signals SOURCES signals_test.c LIBRARIES tcon hal_sequencer)
target_include_directories(techniques.signals PRIVATE ${PROJECT_SOURCE_DIR}/tcon/src)

add_executable(find_even_orders find_even_orders.c)
target_link_libraries(find_even_orders PRIVATE tcon m)
target_include_directories(find_even_orders PRIVATE ${PROJECT_SOURCE_DIR}/tcon/src)
add_to_quick(techniques.claim gate_has_three_levels flipping_lines_come_first
    precharge_under_every_inversion oscillating_signals masked_stops_before_the_frame)
add_to_quick(techniques.retrace unmasked_collides_when_the_retrace_wobbles masked_does_not
    guarded_drives_nearly_all_of_a_steady_retrace)
add_to_quick(techniques.together all_five_keep_their_cures)
add_to_quick(techniques.variant inversions automatic_dip sixty_four_levels_from_nine_references)
run_unsanitized(techniques.together.every_pair)
