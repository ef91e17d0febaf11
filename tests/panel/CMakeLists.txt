add_unit_test(panel.solver.closed_forms SOURCES solver_test.c LIBRARIES panel_model hal_headers m)
add_case_tests(panel.physics physics.sh LABELS quick)
add_case_tests(panel.solver solver.sh)

# The tool again, with the solver and the meter under ThreadSanitizer. These objects take the place
# of the library's own at link time.
include(CheckLinkerFlag)
check_linker_flag(C -fsanitize=thread TCONSIM_HAS_THREAD_SANITIZER)
if(TCONSIM_HAS_THREAD_SANITIZER AND NOT TCONSIM_SANITIZE)
    set(model ${PROJECT_SOURCE_DIR}/panel-model/src)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${model}/solver/*.c ${model}/meter/*.c)
    add_executable(tconsim_threads ${PROJECT_SOURCE_DIR}/cli/main.c ${sources})
    target_compile_definitions(tconsim_threads PRIVATE TCONSIM_VERSION="${PROJECT_VERSION}"
        $<TARGET_PROPERTY:panel_kernel_portable,COMPILE_DEFINITIONS>)
    set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "-fsanitize=thread;-O1;-g1")
    target_link_options(tconsim_threads PRIVATE -fsanitize=thread)
    target_link_libraries(tconsim_threads PRIVATE cli_commands panel_model_options)
    # The linter takes each file's command from its ordinary build.
    set_target_properties(tconsim_threads PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endif()
add_script_test(panel.threads_do_not_race threads.sh LABELS unsanitized)
add_to_quick(panel.solver any_thread_count avx2_path avx512_path strips_leave_no_seam
    coarse_steps_agree_with_fine_ones)
