"""add_exif.py ORIENTATION ORDER PLACE [FLAW] <IN.png >OUT.png: adds an eXIf chunk."""
import struct
import sys
import zlib

orientation, order, place, *flaws = sys.argv[1:]
ends = {'II': '<', 'MM': '>'}[order]
exif = order.encode() + struct.pack(ends + 'HIH', 42, 8, 2)
exif += struct.pack(ends + 'HHI4s', 0x010f, 2, 4, b'cam')
exif += struct.pack(ends + 'HHIHHI', 0x0112, 3, 1, int(orientation), 0, 0)
if 'marked' in flaws:
    exif = b'Exif\0\0' + exif
if 'cut' in flaws:
    exif = exif[:12]
body = b'eXIf' + exif
chunk = struct.pack('>I', len(exif)) + body + struct.pack('>I', zlib.crc32(body))
png = sys.stdin.buffer.read()
at = png.index(b'IDAT') - 4 if place == 'before' else len(png) - 12
sys.stdout.buffer.write(png[:at] + chunk + png[at:])
