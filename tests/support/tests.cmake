# Registers tests. Three labels have a meaning:
#   qemu         needs QEMU and the firmware, and is disabled in a build without them
#   quick        is in `./dev check`, as every unit test is. Give it to tests of a second or two
#   unsanitized  is disabled in a sanitizer build: too slow there, or it limits memory

function(set_up_test name labels timeout_s)
    if(TCONSIM_WITH_QEMU AND TCONSIM_WITH_FIRMWARE)
        set(engine qemu)
    else()
        set(engine host)
    endif()
    if(NOT timeout_s)
        set(timeout_s 300)
    endif()
    set(environment
        TCONSIM_SOURCE=${PROJECT_SOURCE_DIR} TCONSIM_BUILD=${PROJECT_BINARY_DIR}
        TCONSIM_TEST_ENGINE=${engine} TCONSIM_SANITIZE=$<BOOL:${TCONSIM_SANITIZE}>)
    set_tests_properties(${name} PROPERTIES
        LABELS "${labels}" TIMEOUT ${timeout_s} SKIP_RETURN_CODE 77 ENVIRONMENT "${environment}")
    if(("qemu" IN_LIST labels AND engine STREQUAL "host")
       OR ("unsanitized" IN_LIST labels AND TCONSIM_SANITIZE))
        set_tests_properties(${name} PROPERTIES DISABLED ON)
    endif()
endfunction()

# add_script_test(NAME SCRIPT [ARGS ...] [LABELS ...] [TIMEOUT seconds]): bash, with e2e.sh
function(add_script_test name script)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "TIMEOUT" "ARGS;LABELS")
    cmake_path(ABSOLUTE_PATH script)
    add_test(NAME ${name} COMMAND bash ${script} ${arg_ARGS})
    set_up_test(${name} "${arg_LABELS}" "${arg_TIMEOUT}")
endfunction()

# add_case_tests(PREFIX SCRIPT [LABELS ...] [TIMEOUT seconds]): PREFIX.NAME for each function
# test_NAME in a script that ends with `run_case "$@"`
function(add_case_tests prefix script)
    cmake_path(ABSOLUTE_PATH script)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${script})
    file(STRINGS ${script} cases REGEX "^test_[a-z0-9_]+\\(\\)")
    list(TRANSFORM cases REPLACE "^test_([a-z0-9_]+).*" "\\1")
    foreach(case IN LISTS cases)
        add_script_test(${prefix}.${case} ${script} ARGS ${case} ${ARGN})
    endforeach()
endfunction()

# add_unit_test(NAME SOURCES ... [LIBRARIES ...] [LABELS ...] [TIMEOUT seconds]): cmocka
function(add_unit_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "TIMEOUT" "SOURCES;LIBRARIES;LABELS")
    add_executable(${name} ${arg_SOURCES})
    target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} PkgConfig::CMOCKA)
    add_test(NAME ${name} COMMAND ${name})
    set_up_test(${name} "unit;quick;${arg_LABELS}" "${arg_TIMEOUT}")
endfunction()

# run_unsanitized(NAME...): for slow tests whose code the sanitizers see in quicker ones
function(run_unsanitized)
    set_property(TEST ${ARGN} APPEND PROPERTY LABELS unsanitized)
    if(TCONSIM_SANITIZE)
        set_tests_properties(${ARGN} PROPERTIES DISABLED ON)
    endif()
endfunction()

# add_to_quick(PREFIX CASE...): the label quick, for some of the cases of add_case_tests
function(add_to_quick prefix)
    list(TRANSFORM ARGN PREPEND ${prefix}. OUTPUT_VARIABLE names)
    set_property(TEST ${names} APPEND PROPERTY LABELS quick)
endfunction()

# start_early(SECONDS NAME...): a fresh build folder knows no test's duration, and a long test that
# starts last leaves the other cores idle
function(start_early seconds)
    set_tests_properties(${ARGN} PROPERTIES COST ${seconds})
endfunction()
