#!/usr/bin/env python3
"""Prints zone-names.txt from a folder of compiled IANA zone files: zone_names.py FOLDER."""
import pathlib
import struct
import sys


def periods(data):
    """Yields (start, offset, abbreviation) from the 64-bit part of a TZif file."""
    utc, std, leaps, times, types, chars = struct.unpack(">6l", data[20:44])
    data = data[44 + times * 5 + types * 6 + chars + leaps * 8 + std + utc:]
    times, types = struct.unpack(">2l", data[32:40])
    starts = struct.unpack(f">{times}q", data[44:44 + times * 8])
    kinds = data[44 + times * 8:44 + times * 9]
    table = data[44 + times * 9:]
    for start, kind in zip((None, *starts), (0, *kinds)):
        offset, _, index = struct.unpack_from(">lBB", table, kind * 6)
        yield start, offset, table[types * 6 + index:].split(b"\0")[0].decode()


root = pathlib.Path(sys.argv[1])
print("# What each zone calls its offsets, from the IANA time zone database (public domain).")
print("# Made by src/build/zone_names.py. An entry is seconds east, name and, for a change, when.")
for path in sorted(root.rglob("*")):
    zone = path.relative_to(root).as_posix()
    if zone[0].isupper() and path.is_file() and path.read_bytes().startswith(b"TZif"):
        names, entries = {}, []
        for start, offset, name in periods(path.read_bytes()):
            if names.get(offset) != name and (offset in names or name[0].isalpha()):
                entries.append(f"{offset},{name}" + (f",{start}" if offset in names else ""))
            names[offset] = name
        print(zone, *entries)
