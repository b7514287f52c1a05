"""The arguments that give a command its polynomial: a formula, or a file of coefficients."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import click

from exactop.cli.arguments import Command
from exactop.cli.input_options import TABLE_OPTIONS
from exactop.errors import InputError
from exactop.formats.coefficient_files import read_coefficients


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
            return command(**rest)

        decorated: Command = gathered
        for add_option in reversed(TABLE_OPTIONS.values()):
            decorated = add_option(decorated)
        decorated = click.option("--coefficients", metavar="FILE", help=table)(decorated)
        return click.argument(name, required=False)(decorated)

    return decorate
