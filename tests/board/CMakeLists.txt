add_executable(register_tables register_tables.c)
target_link_libraries(register_tables PRIVATE panel_model hal_headers)
set(page_arguments $<TARGET_FILE:register_tables> ${PROJECT_SOURCE_DIR}/docs/registers.md)
add_script_test(board.register_page register-page.sh ARGS check ${page_arguments})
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
