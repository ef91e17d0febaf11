"""Writes one test picture as PPM for the bench, and as RGB565 for the chip.

Ramps use every code, noise moves every data wire at every clock, and the
border shows a picture that has slipped by a row or a column.
"""
import random
import struct
import sys


def colour(x, y, width, height, noise):
    if x in (0, width - 1) or y in (0, height - 1):
        return (255, 255, 255)
    band = 5 * y // height
    level = 256 * x // width
    if band == 4:
        return tuple(noise.randrange(256) for _ in range(3))
    return tuple(level if band in (channel, 3) else 0 for channel in range(3))


def main(width, height, ppm_path, packed_path):
    noise = random.Random(1)
    pixels = [colour(x, y, width, height, noise)
              for y in range(height) for x in range(width)]
    with open(ppm_path, "wb") as ppm, open(packed_path, "wb") as packed:
        ppm.write(b"P6 %d %d 255\n" % (width, height))
        for red, green, blue in pixels:
            ppm.write(bytes((red, green, blue)))
            packed.write(struct.pack(
                "<H", red >> 3 << 11 | green >> 2 << 5 | blue >> 3))


main(int(sys.argv[1]), int(sys.argv[2]), *sys.argv[3:])
