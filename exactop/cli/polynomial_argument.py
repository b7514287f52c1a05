"""The arguments that give a command its polynomial: a formula, or a file of coefficients."""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Callable
from typing import Any

import click

from exactop.cli.arguments import Command
from exactop.cli.input_options import TABLE_OPTIONS
from exactop.errors import InputError
from exactop.expressions.parser import parse
from exactop.expressions.symbols import free_symbols
from exactop.expressions.tree import Array
from exactop.formats.coefficient_files import read_coefficients
from exactop.stability.variables import VARIABLE_NAMES

_FOR_TABLES = "For a table of coefficients, use --coefficients FILE."


def polynomial_argument(
    name: str, table: str, layout: str | None = None
) -> Callable[[Command], Command]:
    """Add the argument `name`, and --coefficients whose help is `table`. Either gives `name`."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def gathered(coefficients: str | None, **rest: Any) -> Any:
            options = {key: rest.pop(key) for key in TABLE_OPTIONS}
            if (rest[name] is None) == (coefficients is None):
                both = ", but not both" if coefficients else ""
                raise InputError(f"Give {name.upper()} as a formula, or --coefficients FILE{both}.")
            if coefficients is not None:
                rest[name] = read_coefficients(coefficients, layout=layout, **options)
            elif given := [key for key, value in options.items() if value not in (None, ())]:
                raise InputError(f"--{given[0].replace('_', '-')} goes with --coefficients FILE.")
            else:
                rest[name] = _matrix_or_formula(rest[name], may_be_constant=layout == "blocks")
            return command(**rest)

        decorated: Command = gathered
        for add_option in reversed(TABLE_OPTIONS.values()):
            decorated = add_option(decorated)
        decorated = click.option("--coefficients", metavar="FILE", help=table)(decorated)
        return click.argument(name, required=False)(decorated)

    return decorate


def _matrix_or_formula(text: str, may_be_constant: bool) -> object:
    """A matrix if it is written [[a, b], [c, d]], and otherwise the text itself."""
    if re.search(r"\.[A-Za-z]", text) and os.path.isfile(text):
        raise InputError(f"{text} is a file, and a formula is expected here. {_FOR_TABLES}")
    if not text.lstrip().startswith("["):
        return text
    outer = re.fullmatch(r"\s*\[\s*\[(.*)\]\s*\]\s*", text, re.DOTALL)
    if not outer:
        raise InputError(
            f"Write a matrix as a list of rows, such as [[2, z], [1/z, 2]]. {_FOR_TABLES}"
        )
    rows = [tuple(map(parse, _entries(row))) for row in re.split(r"\]\s*,\s*\[", outer[1])]
    names = {symbol.name for row in rows for entry in row for symbol in free_symbols(entry)}
    if not may_be_constant and names.isdisjoint(VARIABLE_NAMES):
        raise InputError(f"Without a variable this could be a constant matrix. {_FOR_TABLES}")
    return Array(tuple(rows), len(rows[0]))


def _entries(row: str) -> list[str]:
    """Cut at the commas that stand outside all brackets."""
    entries, depth = [""], 0
    for character in row:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and not depth:
            entries.append("")
        else:
            entries[-1] += character
    return entries
