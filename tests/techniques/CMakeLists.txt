add_case_tests(techniques.cure cures.sh LABELS qemu)
add_case_tests(techniques.claim claims.sh)
add_case_tests(techniques.patent patent.sh)
add_case_tests(techniques.retrace retrace.sh)
add_case_tests(techniques.variant variants.sh)
add_case_tests(techniques.together together.sh)

add_unit_test(techniques.signals SOURCES signals_test.c LIBRARIES tcon hal_sequencer)
target_include_directories(techniques.signals PRIVATE ${PROJECT_SOURCE_DIR}/tcon/src)

add_executable(find_even_orders find_even_orders.c)
target_link_libraries(find_even_orders PRIVATE tcon m)
target_include_directories(find_even_orders PRIVATE ${PROJECT_SOURCE_DIR}/tcon/src)
