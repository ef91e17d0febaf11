/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef TCON_BOARD_H
#define TCON_BOARD_H

/* Ends the run because the CPU cannot go on. Needs the big lock. */
void tcon_board_crash(const char *reason);

#endif
