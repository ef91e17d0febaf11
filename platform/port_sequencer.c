#include <tconsim/board.h>
#include <tconsim/hal_sequencer.h>

struct hal *board_open_hal(void)
{
    static struct hal hal;

    return hal_sequencer_init(&hal, (void *)TCON_REGISTER_BASE) ? &hal : NULL;
}
