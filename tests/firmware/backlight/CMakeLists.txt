tconsim_add_firmware(pulsed-backlight SOURCES pulsed.c WRAP hal_queue_line)
