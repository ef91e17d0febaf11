# Part of the cross build.
foreach(port sequencer gpio)
    tconsim_add_firmware(conformance-${port} PORT board_port_${port} LIBRARIES board_conformance)
endforeach()

tconsim_add_firmware(conformance-broken SOURCES broken_port.c LIBRARIES board_conformance
    WRAP hal_now_ns hal_sleep_until hal_read_inputs hal_queue_line hal_set_gray
         hal_video_configure hal_video_next)

tconsim_add_firmware(self-test SOURCES ../self_test/self_test.c ../self_test/recording_hal.c)
