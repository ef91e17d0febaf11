add_case_tests(lost_work.held_inputs held_inputs.sh)
add_case_tests(lost_work.own_files own_files.sh)
add_case_tests(lost_work.orientation orientation.sh)
add_script_test(lost_work.held_firmware held_firmware.sh LABELS qemu)
