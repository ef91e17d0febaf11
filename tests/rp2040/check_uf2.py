"""Checks a .uf2 file block by block against the ELF that it was made from."""
import struct
import subprocess
import sys

RP2040 = 0xE48BFF56


def flash_bytes(elf_path):
    """By address, from the segments that readelf lists."""
    listing = subprocess.check_output(
        ["arm-none-eabi-readelf", "--segments", "--wide", elf_path], text=True)
    with open(elf_path, "rb") as file:
        elf = file.read()
    flash = {}
    for fields in map(str.split, listing.splitlines()):
        if fields[:1] == ["LOAD"]:
            offset, _, address, size = (int(n, 16) for n in fields[1:5])
            flash.update(enumerate(elf[offset:offset + size], address))
    return flash


def crc32_mpeg2(data):
    """What the RP2040's boot ROM works out over the boot stage."""
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte << 24
        for _ in range(8):
            crc = (crc << 1 ^ (0x04C11DB7 if crc >> 31 else 0)) & 0xFFFFFFFF
    return crc


def check_boot_stage(stage):
    assert crc32_mpeg2(b"123456789") == 0x0376E6E7  # the published check value
    if crc32_mpeg2(stage[:252]) != int.from_bytes(stage[252:], "little"):
        sys.exit("the boot stage's checksum is wrong")
    print("the boot stage's checksum holds")


def main(elf_path, uf2_path, family_text):
    flash = flash_bytes(elf_path)
    family = int(family_text, 16)
    with open(uf2_path, "rb") as file:
        blocks = list(struct.iter_unpack("<4s7I256s220xI", file.read()))
    if family == RP2040:
        check_boot_stage(blocks[0][8])
    for number, (*header, data, end) in enumerate(blocks):
        address = 0x10000000 + 256 * number
        if [*header, end] != [b"UF2\n", 0x9E5D5157, 0x2000, address, 256,
                              number, len(blocks), family, 0x0AB16F30]:
            sys.exit(f"block {number}: wrong header")
        if any(flash.pop(at, byte) != byte
               for at, byte in enumerate(data, address)):
            sys.exit(f"block {number}: differs from the ELF")
    if flash:
        sys.exit(f"{len(flash)} bytes of the ELF are in no block")
    print(f"{len(blocks)} blocks match the ELF")


main(*sys.argv[1:])
