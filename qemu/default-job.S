/* SPDX-License-Identifier: GPL-2.0-or-later
 *
 * The job that tcon-board runs when it is given none, as `tconsim export --job` wrote it. */
    .section .rodata
    .globl tcon_default_job, tcon_default_job_bytes
    .balign 4
tcon_default_job_bytes:
    .long 1f - tcon_default_job
tcon_default_job:
    .incbin "default.job"
1:
    .section .note.GNU-stack, "", %progbits
