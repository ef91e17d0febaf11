/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef TCON_BOARD_H
#define TCON_BOARD_H

/* QEMU's pages, which the guest never sees. The registers fill exactly one. */
#define TCON_BOARD_PAGE_BITS 13

/* These end the run, unless it has ended. They need the big lock. */
void tcon_board_crash(const char *reason);
void tcon_board_exit(uint32_t code);

#endif
