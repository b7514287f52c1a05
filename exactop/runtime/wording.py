"""How a message names an option: as a flag of the running command, or as Python spells it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# None when the caller is Python.
_flags: ContextVar[frozenset[str] | None] = ContextVar("flags", default=None)


def command_flags() -> frozenset[str] | None:
    """The flags of the running command, if a command is running."""
    return _flags.get()


@contextmanager
def in_command(flags: frozenset[str] | None) -> Iterator[None]:
    """Word the messages of a block for a command that has these flags."""
    token = _flags.set(flags)
    try:
        yield
    finally:
        _flags.reset(token)


def either(command: str, python: str) -> str:
    """The words for this caller. They are empty if they name a flag that the command lacks.

    >>> with in_command(frozenset({"--real"})):
    ...     either("--real", "real=True"), either(" Use --set.", " Use substitute.")
    ('--real', '')
    """
    if (flags := _flags.get()) is None:
        return python
    named = {word.rstrip(".,:;") for word in command.split() if word.startswith("--")}
    return command if named <= flags else ""


def option(name: str, value: object = None) -> str:
    """An option that has one name in both places, with its value if one is given.

    >>> option("layout", "grid"), option("skip_rows")
    ('layout="grid"', 'skip_rows=')
    >>> with in_command(frozenset({"--skip-rows"})):
    ...     option("skip_rows", 2)
    '--skip-rows 2'
    """
    if _flags.get() is None:
        return f'{name}="{value}"' if isinstance(value, str) else f"{name}={_bare(value)}"
    typed = ",".join(map(str, value)) if isinstance(value, tuple) else _bare(value)
    return f"--{name.replace('_', '-')} {typed}".rstrip()


def _bare(value: object) -> str:
    return "" if value is None else str(value)
