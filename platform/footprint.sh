#!/usr/bin/env bash
# Prints a firmware's flash, static RAM and worst stack, and fails if the stack cannot hold that.
set -euo pipefail

objdump=${1:?usage: footprint.sh OBJDUMP ELF}
elf=$2

declare -A bytes=([.vectors]=0 [.tcon]=0 [.text]=0 [.data]=0 [.tdata]=0 [.bss]=0 [.stack]=0)
while read -r _ section size _; do
    bytes[$section]=$((16#$size))
done < <("$objdump" -h "$elf" | grep -E '^ *[0-9]+ \.')

data=$((bytes[.data] + bytes[.tdata]))
flash=$((bytes[.vectors] + bytes[.tcon] + bytes[.text] + data))
stack=$("$objdump" -s -d --no-show-raw-insn -j .tcon -j .text -j .data "$elf" |
    awk -f "$(dirname "$0")/worst-stack.awk")

echo "${elf##*/}: flash $flash bytes (tcon ${bytes[.tcon]})," \
    "static RAM $((data + bytes[.bss])), worst stack $stack"
if ((stack > bytes[.stack])); then
    echo "error: the stack has only ${bytes[.stack]} bytes" >&2
    exit 1
fi
