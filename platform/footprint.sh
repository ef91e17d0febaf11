#!/usr/bin/env bash
# Prints a firmware's flash, static RAM and worst stack, and fails if the stack cannot hold that.
set -euo pipefail

objdump=${1:?usage: footprint.sh OBJDUMP ELF}
elf=$2

# By their flags, so that a firmware's own sections count too.
flash=0 ram=0
declare -A bytes=([.tcon]=0 [.stack]=0)
while read -r _ section size address _ _ _ flags; do
    bytes[$section]=$((16#$size))
    [[ $flags != *LOAD* ]] || flash=$((flash + bytes[$section]))
    if [[ $flags == *ALLOC* && $address == 2* && ! $section =~ ^\.(stack|heap|tbss)$ ]]; then
        ram=$((ram + bytes[$section]))
    fi
done < <("$objdump" -h -w "$elf" | grep -E '^ *[0-9]+ ')

stack=$("$objdump" -s -d --no-show-raw-insn -j .tcon -j .text -j .rodata -j .init_array -j .data "$elf" |
    awk -f "$(dirname "$0")/worst-stack.awk")

echo "${elf##*/}: flash $flash bytes (tcon ${bytes[.tcon]/#0/inlined})," \
    "static RAM $ram, worst stack $stack"
if ((stack > bytes[.stack])); then
    echo "error: the stack has only ${bytes[.stack]} bytes" >&2
    exit 1
fi
