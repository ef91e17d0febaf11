# Firmware for the tests. Each lands in tests/firmware/NAME.elf of the host's build folder.
