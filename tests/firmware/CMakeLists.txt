# Firmware for the tests. Each lands in tests/firmware/NAME.elf of the host's build folder.

foreach(ending crash lock_up overflow reset spin poll doze task_fault interrupt call_null)
    tconsim_add_firmware(ending-${ending} SOURCES endings.c)
    target_compile_definitions(ending-${ending} PRIVATE ENDING=${ending})
endforeach()
foreach(libc newlib picolibc)
    tconsim_add_firmware(libc-${libc} LIBC ${libc} SOURCES libc.c)
endforeach()
# toolchains.sh builds this in many ways. It is listed here so that the linter knows it.
tconsim_add_firmware(hosted SOURCES hosted.c)
tconsim_add_firmware(meter SOURCES meter.c WRAP tcon_run)
tconsim_add_firmware(meter-wrong SOURCES meter.c wrong_picture.c WRAP tcon_run hal_queue_line)
tconsim_add_firmware(random-guest SOURCES random_guest.c ../board/random_accesses.c)
tconsim_add_firmware(semihosting SOURCES semihosting.c)
add_subdirectory(backlight)
add_subdirectory(faults)

add_subdirectory(../port/firmware port)
add_subdirectory(../app/firmware app)
add_subdirectory(../verdicts/firmware verdicts)
