add_case_tests(faults.field field.sh LABELS faults qemu)
add_case_tests(faults.deadlines deadlines.sh LABELS faults qemu)
foreach(topic config input power random self_care)
    add_case_tests(faults.${topic} ${topic}.sh LABELS faults)
endforeach()
add_unit_test(config_image_test SOURCES config_image_test.c LIBRARIES tcon LABELS faults)
target_compile_definitions(config_image_test PRIVATE
    STORED_IMAGE="${CMAKE_CURRENT_SOURCE_DIR}/version-1.bin")
