"""Zip archives, which .npz files and workbooks are, unpacked within the size limit."""

from __future__ import annotations

import io
from collections.abc import Sequence

from exactop.errors import InputError
from exactop.formats.source import damaged_if_raising
from exactop.runtime import limits


def member_names(data: bytes) -> list[str]:
    """The files in an archive. What is no archive has none."""
    if not data.startswith(b"PK\x03\x04"):
        return []
    import zipfile

    with damaged_if_raising("zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return archive.namelist()


def unpack(data: bytes, names: Sequence[str]) -> dict[str, bytes]:
    """The members `names`. None is unpacked past the size that the archive declares for it."""
    import zipfile

    with damaged_if_raising("zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [archive.getinfo(name) for name in names]
        limits.check("file_size", sum(x.file_size for x in members), "Unpacked, its size in bytes")
        unpacked = {}
        for member in members:
            # The other methods cannot be stopped at a size.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("Its compression is not that of NumPy or of a spreadsheet.")
            with archive.open(member) as stream:
                unpacked[member.filename] = stream.read(member.file_size + 1)
        return unpacked


def repack(members: dict[str, bytes]) -> io.BytesIO:
    """An archive without compression, which a library can read with no risk of a surprise."""
    import zipfile

    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream
