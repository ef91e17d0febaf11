/* With -bios none, the board starts at the bottom of its RAM. picolibc's script does the rest. */
__flash = 0x80000000;
__flash_size = 1M;
__ram = 0x80100000;
__ram_size = 1M;
__stack_size = 32K;

INCLUDE picolibc.ld
