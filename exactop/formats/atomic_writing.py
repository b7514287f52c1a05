"""Writing a file so that a failure leaves the old one whole."""

from __future__ import annotations

import os
import secrets
import shutil
from pathlib import Path

from exactop.errors import InputError


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace the file at `path` in one step. Text is written as UTF-8."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    target = Path(path)
    if "\0" in str(target):
        raise InputError(f"Cannot write {str(target)!r}: a name cannot hold a null character.")
    try:
        if _is_stream(target):
            with target.open("ab") as stream:
                stream.write(data)
        else:
            _replace(Path(os.path.realpath(target)), data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}.") from None


def _is_stream(target: Path) -> bool:
    """A pipe or a device is written to, not replaced. So is a log that /dev/stdout leads to."""
    is_descriptor = str(target).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/"))
    return is_descriptor or (target.exists() and not target.is_file())


def _replace(target: Path, data: bytes) -> None:
    if target.exists():
        # Renaming would get past a file's write protection; opening it does not.
        target.open("ab").close()
    draft = target.with_name(f".exactop-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
