add_unit_test(meter.known_signals SOURCES known_signals_test.c LIBRARIES panel_model m)
target_include_directories(meter.known_signals PRIVATE ${PROJECT_SOURCE_DIR}/panel-model/src)
add_case_tests(meter.run runs.sh LABELS quick)
add_script_test(meter.pulsed_backlight backlight.sh LABELS qemu quick)
