/* newlib's glue: the system calls behind the standard streams and malloc(). */
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

#include <tconsim/board.h>

#include "layout.h"

int console_write(int file, const char *text, int bytes) __asm__("_write");
int console_read(void) __asm__("_read");
int console_is_terminal(void) __asm__("_isatty");
int console_close(void) __asm__("_close");
int console_seek(void) __asm__("_lseek");
int console_status(int file, struct stat *status) __asm__("_fstat");
void *grow_heap(ptrdiff_t bytes) __asm__("_sbrk");
void read_thread_pointer(void) __asm__("__aeabi_read_tp");

int console_write(int file, const char *text, int bytes)
{
    (void)file;
    for (int i = 0; i < bytes; i++) {
        board_write(TCON_REG_CONSOLE, (uint8_t)text[i]);
    }
    return bytes;
}

int console_read(void)
{
    return 0;
}

int console_is_terminal(void)
{
    return 1;
}

int console_close(void)
{
    return 0;
}

int console_seek(void)
{
    errno = ESPIPE;
    return -1;
}

int console_status(int file, struct stat *status)
{
    (void)file;
    *status = (struct stat){.st_mode = S_IFCHR};
    return 0;
}

void *grow_heap(ptrdiff_t bytes)
{
    static uint8_t *top = board_heap_start;

    if (bytes > board_heap_end - top) {
        errno = ENOMEM;
        return (void *)-1;
    }
    top += bytes;
    return top - bytes;
}

/* Thread-local storage for the one thread. The ABI lets this function change no register but r0. */
__attribute__((naked, weak)) void read_thread_pointer(void)
{
    __asm__("ldr r0, =board_thread_pointer\nbx lr\n.ltorg");
}

/* Unbuffered, so that the text before a crash is not lost. */
void board_start_libc(void)
{
    setvbuf(stdout, NULL, _IONBF, 0);
}
