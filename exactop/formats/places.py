"""Where in a file a fault is. Every message about a file names its place through this."""

from __future__ import annotations

from typing import NamedTuple

from exactop.errors import InputError


class FilePlace(NamedTuple):
    """A file, or a row, a cell or a JSON key in it. Rows and columns count from 1."""

    file: str
    row: int | None = None
    column: int | None = None
    key: str | None = None

    def __str__(self) -> str:
        return f"{self.file}, {self.inside}" if self.inside else self.file

    @property
    def inside(self) -> str:
        """Without the file, for the second place that a message names."""
        parts = zip(("row", "column", "key"), self[1:], strict=True)
        return ", ".join(f"{word} {value}" for word, value in parts if value is not None)

    def error(self, cause: object) -> InputError:
        return InputError(f"{self}: {cause}")
