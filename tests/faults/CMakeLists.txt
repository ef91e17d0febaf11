add_case_tests(faults.field field.sh LABELS faults qemu)
add_case_tests(faults.deadlines deadlines.sh LABELS faults qemu)
foreach(topic config input power self_care)
    add_case_tests(faults.${topic} ${topic}.sh LABELS faults)
endforeach()
foreach(case steady_input broken_input)
    add_script_test(faults.random.${case} random.sh ARGS ${case} LABELS faults)
endforeach()
foreach(case engines_agree slow_cpu)
    add_script_test(faults.random.${case} random.sh ARGS ${case} LABELS faults qemu)
endforeach()
# faults.input.settings_change_between_frames trims too, and VGH drops in the same code as the others.
run_unsanitized(faults.self_care.trim_tn faults.self_care.trim_tn_demux faults.self_care.trim_ips
    faults.self_care.trim_ips_demux faults.power.vdd_drops faults.power.avdd_drops
    faults.power.vgl_drops)
start_early(30 faults.random.steady_input faults.random.broken_input)
add_unit_test(faults.port_failures SOURCES port_failures_test.c LIBRARIES tcon LABELS faults)
add_unit_test(config_image_test SOURCES config_image_test.c LIBRARIES tcon LABELS faults)
target_compile_definitions(config_image_test PRIVATE
    STORED_IMAGE="${CMAKE_CURRENT_SOURCE_DIR}/version-1.bin")
add_to_quick(faults.config damaged_image_is_refused version_1_image_still_drives_its_panel)
add_to_quick(faults.field gate_start_early interrupt_lost backlight_early port_breaks_down)
add_to_quick(faults.input lost_and_back standby_and_back other_line_time_is_followed clock_wraps
    settings_change_between_frames)
add_to_quick(faults.power short_delays rail_never_falls)
add_to_quick(faults.self_care trim_without_a_sensor defeating_pictures_switch_the_inversion
    phase_swap_evens_out_alternating_retraces)
