"""The bytes of a file or of standard input, and their decoding as text."""

from __future__ import annotations

import json
import os
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from typing import BinaryIO

from exactop.errors import ExactopError, InputError
from exactop.runtime import limits
from exactop.runtime.wording import option
from exactop.tables.cells import brief

_CHUNK = 1 << 20

_LINE_ENDS_AND_INVISIBLES = {
    **dict.fromkeys(("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"), "\n"),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f", ""),
}

_UNREADABLE = {
    b"PK\x03\x04": "a zip archive. Save the sheet as CSV or .xlsx, or the array as .npy",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook. Save it as .xlsx, with no password",
    b"\x1f\x8b": "compressed with gzip. Unpack it first",
    b"\x89HDF": "an HDF5 file. Save the array as .npy or CSV",
    b"Octave-1-": "in Octave's binary format. Save it with -text or -v7",
    b"\xff\xd8\xff": "a JPEG image. Save it as a grey PNG, and choose the layout 'data'",
    b"%PDF": "a PDF document. Give a JSON or CSV file",
    b"{\\rtf": "rich text. Save it as plain text",
    **{
        bytes([0x80, protocol]): "a pickle, which could run code. Save the array as .npy or CSV"
        for protocol in range(2, 6)
    },
}

# A heading P2 over a column of values has no row of two numbers below it.
_NETPBM = re.compile(rb"P[2356](\r?\n(#.*\n)*\d+ +\d+\r?\n(#.*\n)*\d+\r?\n| \d+ \d+ (255|65535)\s)")


@dataclass(frozen=True)
class Source:
    """A file's content, and the name by which messages call it."""

    name: str
    data: bytes

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Source:
        """Read the file at `path`; `-` is standard input."""
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"Give the path of a file, not a value of type {type(path).__name__}.")
        name = "standard input" if path == "-" else os.fsdecode(path)
        try:
            if path != "-":
                with open(path, "rb") as file:
                    return cls(name, _read_within_limit(file, name))
            if sys.stdin is None:
                raise InputError("Cannot read standard input: it is closed.")
            return cls(name, _read_within_limit(sys.stdin.buffer, name))
        except OSError as error:
            raise InputError(f"Cannot read {name}: {error.strerror}.") from None

    def text(self, encoding: str | None = None) -> str:
        """The content with plain line ends.

        Bytes of an unknown code page are kept as surrogates. They do no harm in a title or a
        comment, and `require_decoded` refuses them in a value.
        """
        for signature, kind in _UNREADABLE.items():
            if self.data.startswith(signature):
                raise InputError(f"{self.name} is {kind}.")
        if _NETPBM.match(self.data):
            raise InputError(f"{self.name} is a PGM or PPM image. Save it as a grey PNG or TIFF.")
        # This finds byte-order marks, and UTF-16 or UTF-32 without one, in any mostly ASCII text.
        detected = json.detect_encoding(self.data)
        chosen = encoding if encoding and detected == "utf-8" else detected
        try:
            text = self.data.decode(chosen, "surrogateescape")
        except LookupError:
            raise InputError(f"There is no text encoding {chosen!r}. Try cp1252.") from None
        except UnicodeError:
            raise InputError(f"{self.name} is not valid {chosen} text.") from None
        text = text.rstrip("\0\x1a")
        if "\0" in text:
            raise InputError(f"{self.name} is neither text, nor a kind of file that exactop reads.")
        for mark, plain in _LINE_ENDS_AND_INVISIBLES.items():
            # Looking for one character is far quicker than a replacement that finds nothing.
            if mark[0] in text:
                text = text.replace(mark, plain)
        if not text.strip():
            raise InputError(f"{self.name} is empty.")
        return text


def _read_within_limit(file: BinaryIO, name: str) -> bytes:
    # A pipe has no size to ask for, and may never end.
    data = bytearray()
    while chunk := file.read(_CHUNK):
        data += chunk
        if len(data) > limits.current().file_size:
            raise limits.refusal("file_size", f"{name} has {len(data)} bytes or more")
    return bytes(data)


def require_decoded(text: str) -> None:
    """Refuse text that holds a byte whose meaning depends on the code page."""
    if not text.isascii() and (byte := re.search("[\udc80-\udcff]", text)):
        raise InputError(
            f"The byte {ord(byte[0]) - 0xDC00:#x} is not UTF-8. Name the file's code page, "
            f"such as {option('encoding', 'cp1252')}, or save it as UTF-8."
        )


@contextmanager
def damaged_if_raising(kind: str) -> Iterator[None]:
    """Around a reader that answers a damaged file with any error at all, and an odd one noisily."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (ExactopError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"This {kind} is damaged ({brief(str(error))}).") from None


def require_library(module: str, need: str, extra: str) -> None:
    if find_spec(module) is None:
        raise InputError(f"{need}: pip install 'exactop[{extra}]'.")


def choose(names: Sequence[str], variable: str | None, kind: str) -> str:
    """The array or sheet that `variable` names, or else the only one."""
    if not names:
        raise InputError(f"It holds no {kind}.")
    if variable in names or (not variable and len(names) == 1):
        return variable or names[0]
    shown = ", ".join(repr(brief(name)) for name in names[:30])
    raise InputError(f"Choose one of its {kind} with {option('variable')}: {shown}.")
