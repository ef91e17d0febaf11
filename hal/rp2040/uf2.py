"""Wraps a flash image in UF2 blocks, so that a build needs no picotool."""
import struct
import sys

FAMILIES = {"rp2040": 0xE48BFF56, "rp2350-arm-s": 0xE48BFF59}
FLASH_BASE = 0x10000000
PAGE_BYTES = 256
DATA_BYTES = 476
START_MAGIC = (0x0A324655, 0x9E5D5157)
END_MAGIC = 0x0AB16F30
HAS_FAMILY = 0x2000


def blocks(image, family):
    starts = range(0, len(image), PAGE_BYTES)
    for number, start in enumerate(starts):
        header = struct.pack("<8I", *START_MAGIC, HAS_FAMILY,
                             FLASH_BASE + start, PAGE_BYTES, number,
                             len(starts), family)
        data = image[start:start + PAGE_BYTES].ljust(DATA_BYTES, b"\0")
        yield header + data + struct.pack("<I", END_MAGIC)


def main(arguments):
    if len(arguments) != 3 or arguments[0] not in FAMILIES:
        sys.exit(f"usage: uf2.py {'|'.join(FAMILIES)} IMAGE.bin OUT.uf2")
    platform, source, target = arguments
    with open(source, "rb") as image, open(target, "wb") as out:
        out.writelines(blocks(image.read(), FAMILIES[platform]))


if __name__ == "__main__":
    main(sys.argv[1:])
