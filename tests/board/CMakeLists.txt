add_executable(register_tables register_tables.c)
target_link_libraries(register_tables PRIVATE panel_model hal_headers)
set(page_arguments $<TARGET_FILE:register_tables> ${PROJECT_SOURCE_DIR}/docs/registers.md)
add_script_test(board.register_page register-page.sh ARGS check ${page_arguments} LABELS quick)
add_custom_target(update_register_page
    bash ${CMAKE_CURRENT_SOURCE_DIR}/register-page.sh update ${page_arguments} VERBATIM)

add_executable(random_host random_host.c random_accesses.c)
target_link_libraries(random_host PRIVATE panel_model hal_headers)
add_script_test(board.random_accesses_host random.sh ARGS host)
add_script_test(board.random_accesses_qemu random.sh ARGS qemu LABELS qemu)

add_case_tests(board.recipe recipe.sh LABELS unsanitized)
add_case_tests(board.toolchains toolchains.sh LABELS qemu)
foreach(topic endings runs machine)
    add_case_tests(board ${topic}.sh LABELS qemu)
endforeach()
add_to_quick(board crash stack_overflow lock_up reset_request sleep c_libraries
    engines_and_c_libraries_agree guest_reads_the_meter stack_stays_under_the_reported_bound
    scan_without_tcon runs_by_itself reset_repeats_the_run trace_points_and_guest_errors
    bad_jobs_are_refused)
