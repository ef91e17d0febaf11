#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# QEMU's C compiler. Most of QEMU must be linked although tcon-board never runs it: disks, networks,
# migration, and vector instructions that a Cortex-M7 lacks. Those files are not optimised, which
# about halves the time to compile them. configure.sh puts the real compiler's name beside this.
read -r compiler <"${0%/*}/compiler"
for source; do :; done

# shellcheck disable=SC2086
case ${source#../src/} in
audio/* | authz/* | backends/* | block* | crypto/* | dump/* | job*.c | migration/* | nbd/* | \
    net/* | qemu-io-cmds.c | scsi/* | trace/trace-*.c | qapi/qapi-*-*.c | qapi/qapi-introspect.c | \
    target/arm/*mve*.c | target/arm/*neon*.c | target/arm/*iwmmxt*.c | target/arm/*crypto*.c | \
    target/arm/*vec_helper.c | *tcg-op-gvec.c | *tcg-runtime-gvec.c)
    exec $compiler "$@" -O0 -U_FORTIFY_SOURCE
    ;;
*)
    exec $compiler "$@"
    ;;
esac
