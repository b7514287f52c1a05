"""The options that say how FILE is laid out, and the one that raises limits."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from exactop.formats.options import ARRAY_LAYOUTS, DECIMAL_MARKS, DELIMITERS, ROW_LAYOUTS, Reading
from exactop.runtime import limits

_LAYOUT_OPTIONS = (
    click.option(
        "--layout",
        type=click.Choice(ROW_LAYOUTS + ARRAY_LAYOUTS, case_sensitive=False),
        metavar="LAYOUT",
        help="What a table in FILE holds: rows i,j,value of moments (the default) or of "
        "parameters; a whole moment matrix; a centred grid of moments; a one-variable list; "
        "blocks C_0, C_1, ...; or raw data.",
    ),
    click.option(
        "--block-size",
        type=click.IntRange(min=1),
        metavar="K",
        help="The size m+1 of the blocks of a moment matrix.",
    ),
)
# By the names of the fields of Reading.
TABLE_OPTIONS = {
    "columns": click.option(
        "--columns",
        type=click.IntRange(min=1),
        metavar="K",
        help="The number of columns of an array in text, if empty cells pad its rows.",
    ),
    "column": click.option(
        "--column",
        multiple=True,
        metavar="NAME",
        help="A column that holds values, by its heading or its number from 1. Repeat it for more.",
    ),
    "variable": click.option(
        "--variable", metavar="NAME", help="The array or sheet to read, of several."
    ),
    "encoding": click.option(
        "--encoding", metavar="NAME", help="The code page of FILE, such as cp1252."
    ),
    "delimiter": click.option(
        "--delimiter",
        type=click.Choice(tuple(DELIMITERS), case_sensitive=False),
        metavar="NAME",
        help=f"What separates the columns: {', '.join(DELIMITERS)}.",
    ),
    "decimal": click.option(
        "--decimal",
        type=click.Choice(tuple(DECIMAL_MARKS), case_sensitive=False),
        help="The decimal mark, where 1,234 or 1.234 could mean two things.",
    ),
    "skip_rows": click.option(
        "--skip-rows",
        type=click.IntRange(min=0),
        metavar="K",
        help="The number of rows above the table.",
    ),
}


def file_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options about FILE. The command gets them as one argument, `reading`."""

    @functools.wraps(command)
    def gathered(*arguments: Any, **options: Any) -> Any:
        choices = {field.name: options.pop(field.name) for field in fields(Reading)}
        return command(*arguments, reading=Reading(**choices), **options)

    decorated: Callable[..., Any] = gathered
    for option in reversed((*_LAYOUT_OPTIONS, *TABLE_OPTIONS.values())):
        decorated = option(decorated)
    return decorated


def _raise_limits(context: click.Context, _: click.Parameter, settings: tuple[str, ...]) -> None:
    changes = {}
    for setting in settings:
        match = re.fullmatch(r"\s*([\w-]+)\s*=\s*([0-9]{1,18})\s*", setting)
        if not match:
            raise click.BadParameter(f"{setting!r} is not NAME=N, such as level=3000.")
        changes[match[1].replace("-", "_")] = int(match[2])
    # The root is closed even when a later option is refused, and this context is not.
    context.find_root().with_resource(limits.raised(**changes))


# Eager, so that the limits are in force when the other options are checked.
limit_option = click.option(
    "--limit",
    multiple=True,
    is_eager=True,
    expose_value=False,
    callback=_raise_limits,
    metavar="NAME=N",
    help=f"Raise a limit: {', '.join(limits.meanings())}.",
)
