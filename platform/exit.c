/* How a firmware ends, with either C library. */
#include <stdlib.h>
#include <unistd.h>

#include <tconsim/board.h>

/* What a shell reports for SIGABRT. */
#define ABORT_CODE 134

void _exit(int status)
{
    for (;;) {
        board_write(TCON_REG_EXIT, (uint32_t)status);
    }
}

/* A failed assert() ends here. The libraries' own abort() would need signals. */
void abort(void)
{
    _exit(ABORT_CODE);
}
