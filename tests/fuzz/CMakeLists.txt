# The ordinary build only compiles the targets. run.sh makes a second build, with TCONSIM_FUZZ and
# clang, in which everything is instrumented and they are linked with libFuzzer.
set(targets capture config_image device_tree edid scenario)
find_package(ZLIB REQUIRED)

add_library(fuzz_support STATIC timing_file.c)
target_link_libraries(fuzz_support PUBLIC cli_replay ZLIB::ZLIB)
add_custom_target(fuzzers)
if(TCONSIM_FUZZ)
    # No target runs the solver, and its kernels take longest to optimise and instrument.
    target_compile_options(panel_model_options INTERFACE
        "$<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,OBJECT_LIBRARY>,-O0;-fno-sanitize=all,-O1>")
endif()

add_script_test(fuzz.build run.sh ARGS build LABELS fuzz unsanitized TIMEOUT 900)
set_tests_properties(fuzz.build PROPERTIES FIXTURES_SETUP fuzzers)
start_early(50 fuzz.build)

foreach(target IN LISTS targets)
    if(TCONSIM_FUZZ)
        add_executable(fuzz_${target} ${target}.c)
        target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)
        add_dependencies(fuzzers fuzz_${target})
    else()
        add_library(fuzz_${target} OBJECT ${target}.c)
    endif()
    target_link_libraries(fuzz_${target} PRIVATE fuzz_support)
    add_script_test(fuzz.${target} run.sh ARGS ${target} -seed=1 -runs=2000 LABELS fuzz unsanitized)
    set_tests_properties(fuzz.${target} PROPERTIES FIXTURES_REQUIRED fuzzers)
endforeach()
