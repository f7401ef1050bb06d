"""Archives and compressed files, known by their content and unpacked in memory."""

import bz2
import gzip
import io
import lzma
import math
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from measurements.readers import limits
from measurements.readers.packing import seven_zip, workbooks
from measurements.readers.packing.isolation import isolated
from measurements.readers.reading import Refused
from measurements.readers.source import Source

MOST_MEMBERS = 10_000
MOST_DEPTH = 4
# Measurements pack to a tenth or a fiftieth. With this bound, a small file is refused before it has cost much.
MOST_GROWTH, FREE_BYTES = 200, 2**28
_CHUNK_BYTES = 2**22
_STREAMS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b\x08": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
    # Bare LZMA has no signature: these are its usual settings, and a size that is unknown or under a terabyte.
    rb"(?s)\x5d\0\0..(\xff{8}|.{5}\0\0\0)\0": lzma.open,
}
_OTHERS = {
    b"Rar!\x1a\x07": "RAR",
    b"\x28\xb5\x2f\xfd": "Zstandard",
    b"\x1f\x9d": "Unix .Z",
}
_LITTER = re.compile(r"(?i)(^|/)(__MACOSX/|\._|~\$|\.DS_Store$|Thumbs\.db$|desktop\.ini$)")
_FAULTS = (
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError),
    *(OSError, EOFError, ValueError, NotImplementedError, OverflowError, IndexError, RecursionError),
)


class Budget:
    """What one upload may unpack to, over all its levels."""

    def __init__(self, packed_bytes: int, most: float = math.inf) -> None:
        self.most = min(most, limits.MOST_UNPACKED_BYTES, FREE_BYTES + MOST_GROWTH * packed_bytes)
        self.used = self.members = 0

    def check_growth(self, size: int, packed_bytes: int) -> None:
        """Of the start of a stream, whose whole size is known only at its end."""
        if size > (most := FREE_BYTES + MOST_GROWTH * packed_bytes):
            raise Refused(
                f"The file's first {packed_bytes:,} bytes unpack to more than {most:,}, as no measurements do. "
                "Unpack it, and check what it holds."
            )

    def spend(self, size: int, members: int = 0) -> None:
        self.used, self.members = self.used + max(size, 0), self.members + members
        if self.used > self.most:
            raise Refused(
                f"The file unpacks to more than {self.most:,} bytes, the limit for its size. "
                "Unpack it, and send the data in parts."
            )
        if self.members > MOST_MEMBERS:
            raise Refused(f"The archive holds more than {MOST_MEMBERS:,} files. Send them in several archives.")


def unpacked(source: Source, budget: Budget, depth: int = 0) -> Iterator[Source]:
    """The files in an archive at any level, or the file itself if it is none."""
    with _refusing_damage():
        members = _members(source, budget)
    if members is None:
        yield source
        return
    if depth >= MOST_DEPTH:
        raise Refused(f"The archives are nested more than {MOST_DEPTH} deep. Unpack the outer ones.")
    if not members and not depth:
        raise Refused("The archive holds no files. Pack the data again.")
    for member in members:
        member.encoding = source.encoding
        if depth and member.name != _without_suffix(source.name):
            member.name = f"{source.name}/{member.name}"
        yield from unpacked(member, budget, depth + 1)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise Refused("The file unpacks to more than the server's memory holds. Send the data in parts.") from None
    except _FAULTS:
        raise Refused("The archive or workbook is damaged or cut short. Fetch or save it again.") from None


def _members(source: Source, budget: Budget) -> list[Source] | None:
    data = source.data
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_members(data, budget)
    if data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
        return _tar_members(data, budget)
    if data.startswith(b"7z\xbc\xaf\x27\x1c"):
        return _seven_zip_members(data, budget)
    for magic, opened in _STREAMS.items():
        if re.match(magic, data):
            return [Source(_drained(opened, io.BytesIO(data), budget), _without_suffix(source.name))]
    for magic, kind in _OTHERS.items():
        if data.startswith(magic):
            raise Refused(f"Windsite does not open {kind} archives. Unpack it, or pack the files as zip.")
    return None


def _without_suffix(name: str) -> str:
    return re.sub(r"(?i)\.(gz|bz2|xz|lzma|7z)$", "", name)


def _drained(opened: Callable[[IO[bytes]], Any], packed: IO[bytes], budget: Budget) -> bytes:
    unpacked = io.BytesIO()
    with opened(packed) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            budget.spend(len(chunk))
            unpacked.write(chunk)
            budget.check_growth(unpacked.tell(), packed.tell())
    return unpacked.getvalue()


def _zip_members(data: bytes, budget: Budget) -> list[Source] | None:
    """None for a workbook, once it has passed the same checks."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
        budget.spend(sum(entry.file_size for entry in entries), len(entries))
        if any(entry.flag_bits & 1 for entry in entries):
            raise Refused("The archive is encrypted. Pack the files again with no password.")
        # Only these two methods can be stopped at the size that the archive states.
        if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
            raise Refused("The zip archive uses a rare method. Pack the files again with the usual one, Deflate.")
        members = (Source(_zip_entry(archive, entry), entry.filename) for entry in entries)
        if not workbooks.is_workbook(data):
            return [member for member in members if not _LITTER.search(member.name)]
        for member in members:
            workbooks.check_extent(member)
    return None


def _zip_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """An entry that is longer than it states is cut there, and then fails its checksum."""
    with archive.open(entry) as stream:
        return b"".join(iter(lambda: stream.read(_CHUNK_BYTES), b""))


def _seven_zip_members(data: bytes, budget: Budget) -> list[Source]:
    room = int(budget.most - budget.used)
    entries = isolated(seven_zip.entries_of, data, room, MOST_MEMBERS, size=min(room, 30 * len(data)))
    budget.spend(sum(len(content) for _, content in entries), len(entries))
    return [Source(content, name) for name, content in entries if not _LITTER.search(name)]


def _tar_members(data: bytes, budget: Budget) -> list[Source]:
    # The members take the place of the tar file, which was counted if it was compressed.
    budget.used = max(budget.used - len(data), 0)
    members = []
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:", errors="replace") as archive:
        for entry in archive:
            budget.spend(entry.size, 1)
            if entry.isfile() and not _LITTER.search(entry.name) and (stream := archive.extractfile(entry)):
                members.append(Source(stream.read(), entry.name.removeprefix("./")))
        # The library takes a damaged header for the end, which is really marked by a block of zeros.
        if data[archive.offset : archive.offset + tarfile.BLOCKSIZE] != bytes(tarfile.BLOCKSIZE):
            raise EOFError
    return members
