/* picolibc's glue: the standard streams and thread-local storage. */
#include <picolibc.h>
#include <picotls.h>
#include <stdio.h>

#include <tconsim/board.h>

#include "layout.h"

static int put_character(char character, FILE *stream)
{
    (void)stream;
    board_write(TCON_REG_CONSOLE, (uint8_t)character);
    return (uint8_t)character;
}

static FILE console = FDEV_SETUP_STREAM(put_character, NULL, NULL, _FDEV_SETUP_WRITE);

FILE *const stdin = &console;
FILE *const stdout = &console;
FILE *const stderr = &console;

void board_start_libc(void)
{
    _set_tls(board_tls_start);
}
