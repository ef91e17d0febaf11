add_script_test(install.package package.sh LABELS qemu)
add_case_tests(install installed.sh LABELS qemu)
add_case_tests(install fetched.sh LABELS qemu)

set_tests_properties(install.package PROPERTIES FIXTURES_SETUP package)
get_directory_property(users TESTS)
list(FILTER users EXCLUDE REGEX "package$|fetch")
set_tests_properties(${users} PROPERTIES FIXTURES_REQUIRED package)

add_case_tests(install.download download.sh LABELS unsanitized)
