add_case_tests(techniques.cure cures.sh LABELS qemu)
add_case_tests(techniques.patent patent.sh)
add_case_tests(techniques.retrace retrace.sh)
add_case_tests(techniques.variant variants.sh)

add_unit_test(techniques.signals SOURCES signals_test.c LIBRARIES tcon hal_sequencer)
target_include_directories(techniques.signals PRIVATE ${PROJECT_SOURCE_DIR}/tcon/src)
