"""What the user may say about a file that the file does not say itself."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

from exactop.errors import InputError, WrongTypeError
from exactop.runtime.wording import option

ROW_LAYOUTS = ("moments", "parameters")
ARRAY_LAYOUTS = ("matrix", "grid", "list", "blocks", "data")
DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
DECIMAL_MARKS = {"point": ".", "comma": ","}


def layout_advice() -> str:
    return (
        f"Say what it holds with {option('layout')}: matrix (a whole moment matrix), grid "
        "(moments, c[0,0] in the centre), list (one variable), blocks (C_0, C_1, ...) or data "
        "(raw samples)."
    )


@dataclass(frozen=True)
class Reading:
    """How to read a file. None leaves a choice to the file, where the file settles it."""

    layout: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    skip_rows: int | None = None
    block_size: int | None = None
    columns: int | None = None
    variable: str | None = None
    column: str | int | Sequence[str | int] | None = None

    @staticmethod
    def of(options: Mapping[str, Any]) -> Reading:
        """From the keyword arguments of a user."""
        names = [field.name for field in fields(Reading)]
        if unknown := sorted(options.keys() - names):
            raise WrongTypeError(f"There is no option {unknown[0]}. There are {', '.join(names)}.")
        return Reading(**{name: _plain(value) for name, value in options.items()})

    def __post_init__(self) -> None:
        for name, choices in (
            ("layout", ROW_LAYOUTS + ARRAY_LAYOUTS),
            ("delimiter", tuple(DELIMITERS)),
            ("decimal", tuple(DECIMAL_MARKS)),
        ):
            if (choice := getattr(self, name)) not in (None, *choices):
                raise InputError(f"The {name} is one of {', '.join(choices)}, not {choice!r}.")
        for name, least in (("skip_rows", 0), ("block_size", 1), ("columns", 1)):
            count = getattr(self, name)
            if count is not None and not (isinstance(count, int) and count >= least):
                raise InputError(f"{name} must be an integer, {least} or more, not {count!r}.")
        for name in ("encoding", "variable"):
            if not isinstance(getattr(self, name), str | None):
                raise InputError(f"The {name} is given by its name, as a string.")
        if not all(isinstance(choice, str) or type(choice) is int for choice in self.chosen):
            raise InputError("A column is given by its heading, or by its number counted from 1.")
        if self.columns is not None and self.layout not in ARRAY_LAYOUTS:
            layouts = ", ".join(ARRAY_LAYOUTS)
            raise InputError(f"{option('columns')} goes with these layouts only: {layouts}.")
        if self.block_size is not None and self.layout != "matrix":
            raise InputError(f"{option('block_size')} goes with {option('layout', 'matrix')} only.")

    @property
    def chosen(self) -> tuple[str | int, ...]:
        """The columns asked for, if any."""
        if isinstance(self.column, Sequence) and not isinstance(self.column, str):
            return tuple(self.column)
        return () if self.column is None else (self.column,)


def _plain(value: Any) -> Any:
    """With Python's integers for NumPy's."""
    value = value.tolist() if hasattr(value, "tolist") else value
    return list(map(_plain, value)) if isinstance(value, list | tuple) else value
