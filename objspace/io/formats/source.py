"""From a path or a stream to bytes of a known encoding."""

import codecs
import gzip
import os
import sys
import unicodedata
import zipfile
import zlib
from io import BytesIO
from pathlib import Path
from typing import IO, Any, TypeAlias

from objspace import kit
from objspace.errors import InvalidSeriesError
from objspace.runtime.memory import require_memory

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

LARGEST_FILE = 500_000_000  # bytes, after decompression
MEMORY_A_BYTE = 8  # at the peak of reading text
MARKS = {  # UTF-32's little-endian mark starts with UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
BINARY = "this is a binary file of an unknown format; save the data as CSV, xlsx, Parquet, NetCDF or npy"


def read_bytes(source: Source) -> bytes:
    """The content of a file, a stream, or standard input ("-"), gunzipped if need be."""
    if isinstance(source, str) and source == "-":
        source = sys.stdin.buffer
    if isinstance(source, str | os.PathLike):
        check_size(size := Path(source).stat().st_size)
        require_room(size)
        with Path(source).open("rb") as file:
            content = _read_all(file)
    else:
        content = _read_all(source)
    if content.startswith(b"\x1f\x8b"):
        try:
            content = _read_all(gzip.GzipFile(fileobj=BytesIO(content)))
        except (OSError, EOFError, zlib.error) as error:
            raise InvalidSeriesError(f"the gzip file is damaged: {error}") from None
    require_room(len(content))
    return content


def _read_all(stream: IO[bytes] | IO[str] | gzip.GzipFile) -> bytes:
    parts, size = [], 0
    while part := stream.read(1 << 25):
        parts.append(part.encode() if isinstance(part, str) else part)
        check_size(size := size + len(parts[-1]))
    return b"".join(parts)


def require_room(size: int) -> None:
    advice = "Cut it down to the rows and columns that you need, or use a larger machine."
    require_memory(size * MEMORY_A_BYTE // 8, f"Reading {size / 1e6:,.0f} MB", advice)


def check_size(size: int) -> None:
    if size > LARGEST_FILE:
        raise InvalidSeriesError(
            f"the file is larger than the limit of {LARGEST_FILE // 10**6} MB, uncompressed; "
            "cut it down, or load it yourself and call objspace.test. With --landmarks, an npy file of any size is "
            "read in chunks, if it has no time column and no flag selects from it"
        )


def check_cells(count: int) -> None:
    """For values that are still packed, and will each be a float."""
    check_size(8 * count)
    require_room(8 * count)


def library(module: str, of_format: str, packages: str) -> Any:
    """A library that only this format needs."""
    try:
        return kit.require(module, packages)
    except ImportError as error:
        raise ImportError(f"{of_format} files need a library that cannot be imported: {error}", name=module) from error


def archive_members(content: bytes) -> list[str]:
    """The names in a zip archive, as xlsx and npz files are, once its unpacked size has passed."""
    try:
        members = zipfile.ZipFile(BytesIO(content)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise InvalidSeriesError(f"the archive is damaged: {error}") from None
    check_size(sum(member.file_size for member in members))
    return [member.filename for member in members]


def as_utf8(content: bytes, encoding: str | None, notes: list[str]) -> bytes:
    """Text in any usual encoding as UTF-8, with plain line ends."""
    if encoding is None and content.isascii() and b"\0" not in content:
        text = content
    else:
        chosen = encoding or _encoding_of(content, notes)
        try:
            decoded = _with_stray_bytes(content) if chosen is None else content.decode(chosen)
            text = unicodedata.normalize("NFC", decoded.lstrip("\ufeff")).encode()
        except LookupError:
            raise ValueError(f"there is no encoding called {chosen!r}") from None
        except UnicodeError as error:
            if encoding is None and not content.startswith(tuple(MARKS)):  # its zeros only looked like UTF-16
                raise InvalidSeriesError(BINARY) from None
            raise InvalidSeriesError(f"the file is not {chosen} text ({error}); give --encoding") from None
        if b"\0" in text:
            raise InvalidSeriesError(BINARY)
    if b"\r" in text:
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return text.removesuffix(b"\x1a")  # DOS's end of file


def _with_stray_bytes(content: bytes) -> str:
    """UTF-8 where it is valid and Windows-1252 elsewhere, so that a name is one name in a file that mixes them.

    Digits are the same in every code page, so a wrong guess can only garble names.
    """
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    return content.decode("utf-8", "surrogateescape").translate(strays)


def _encoding_of(content: bytes, notes: list[str]) -> str | None:
    """None for text that is in no Unicode encoding."""
    for mark, name in MARKS.items():
        if content.startswith(mark):
            return name
    head = content[:2000]
    for name, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > 0.7 * len(high_bytes):
            return name
    try:
        content.decode()
    except UnicodeDecodeError:
        notes.append("The text is not UTF-8 and was read as Windows-1252; if names look wrong, give --encoding.")
        return None
    return "utf-8"
