# Part of the cross build.
foreach(port sequencer gpio)
    tconsim_add_firmware(conformance-${port} PORT board_port_${port} LIBRARIES board_conformance)
endforeach()

tconsim_add_firmware(conformance-broken SOURCES broken_port.c LIBRARIES board_conformance
    WRAP hal_now_ns hal_sleep_until hal_read_inputs hal_queue_line hal_set_gray
         hal_video_configure hal_video_next)

tconsim_add_firmware(self-test SOURCES ../self_test/self_test.c ../self_test/recording_hal.c)

# cpus.sh links this for RISC-V. It is listed here so that the linter learns its C library.
add_library(riscv_console OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/platform/riscv-virt/console.c)
target_link_libraries(riscv_console PRIVATE board_picolibc)
