add_unit_test(scenario_test SOURCES scenario_test.c LIBRARIES cli_scenario)
add_case_tests(cli.scenario scenario.sh LABELS quick)
add_case_tests(cli.commands commands.sh)
add_case_tests(cli.results results.sh LABELS quick)
add_case_tests(cli.output output.sh)
add_case_tests(cli.report report.sh)
add_case_tests(cli.trace trace.sh)
add_case_tests(cli.layers layers.sh LABELS unsanitized quick)
add_case_tests(cli.qemu qemu.sh LABELS qemu)
# parts.files.presets_show_a_clean_picture runs a strip of each.
run_unsanitized(cli.commands.every_preset_runs_at_full_size)
add_to_quick(cli.commands help docs_name_every_command_and_option key_reference_is_current init
    export_forms_agree exported_image_drives_the_panel results_do_not_replace_an_input)
add_to_quick(cli.output stale_files_go_and_the_users_stay full_disk failed_swap_is_undone)
add_to_quick(cli.qemu missing_parts what_is_no_firmware crash_leaves_earlier_results
    slow_cpu_is_named)
add_to_quick(cli.trace span)
