# The stock firmware, each with one fault. docs/faults.md says what they show.
foreach(fault backlight-early enable-inverted gate-early keeps-vgh no-discharge polarity-stuck
        port-refuses start-wide)
    tconsim_add_firmware(fault-${fault} SOURCES ${fault}.c WRAP hal_queue_line)
endforeach()
tconsim_add_firmware(fault-stops-with-video SOURCES stops-with-video.c
    WRAP hal_queue_line hal_video_next tcon_run)
