add_case_tests(port.gpio gpio.sh LABELS port qemu)
add_case_tests(port.conformance conformance.sh LABELS port qemu)
add_case_tests(port.cpus cpus.sh LABELS port qemu)
add_case_tests(port.replay replay.sh LABELS port)
set_up_test(port.replay.gpio_trace "port;qemu" "")
add_case_tests(port.captures captures.sh LABELS port)
add_script_test(port.export export.sh LABELS port)

target_compile_definitions(hal_gpio PRIVATE HAL_GPIO_STORE=wired_board_store)
add_unit_test(port.gpio.wiring SOURCES gpio_wiring_test.c wired_board.c
    LIBRARIES hal_conformance hal_gpio LABELS port)

add_executable(self_test_host self_test/self_test.c self_test/recording_hal.c)
target_link_libraries(self_test_host PRIVATE tcon)
add_script_test(port.self_test library.sh ARGS sends_what_the_release_sent
    LABELS port quick)
add_script_test(port.no_ring library.sh ARGS has_no_ring LABELS port quick)
add_to_quick(port.captures saleae bad_captures)
add_to_quick(port.conformance sequencer_port_passes gpio_port_passes)
add_to_quick(port.gpio rgb888 all_five_techniques)
add_to_quick(port.replay demux_dip_and_precharge a_missing_latch_is_reported_with_its_time)
