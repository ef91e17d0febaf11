# The first test gets the SDK and the emulator, so that a plain build needs neither.
add_script_test(rp2040.build build.sh LABELS rp2040 unsanitized TIMEOUT 900)
add_case_tests(rp2040 pictures.sh LABELS rp2040 unsanitized)
add_case_tests(rp2040 port.sh LABELS rp2040 unsanitized)
add_case_tests(rp2040 example.sh LABELS rp2040 unsanitized TIMEOUT 600)

get_directory_property(tests TESTS)
list(REMOVE_ITEM tests rp2040.build)
set_tests_properties(rp2040.build PROPERTIES FIXTURES_SETUP rp2040)
set_tests_properties(${tests} PROPERTIES FIXTURES_REQUIRED rp2040)
start_early(40 rp2040.build)
