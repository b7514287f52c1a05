"""The arguments that say which functional a command is about."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import click

from exactop.cli.input_options import file_options
from exactop.errors import InputError
from exactop.expressions.parser import parse
from exactop.expressions.tree import Symbol
from exactop.formats.file_contents import Contents
from exactop.formats.options import Reading
from exactop.formats.reading import read_contents
from exactop.functional import Functional
from exactop.regions.assumptions import Assumptions, read_assumptions, with_ordered
from exactop.runtime import limits

Command = Callable[..., Any]


@dataclass(frozen=True)
class InputArguments:
    """FILE, and what the options say about it. `real` is True, or names the real symbols."""

    path: str | None
    level: tuple[int, int] | None
    real: bool | tuple[str, ...]
    reading: Reading
    assumed: Assumptions = ()

    def contents(self) -> Contents:
        if self.path is None:
            raise InputError("This needs a FILE of moments or parameters.")
        return read_contents(self.path, self.level, self.real, reading=self.reading)

    def functional(self) -> Functional:
        return self.contents().functional(self.assumed)


def _level(_: click.Context, __: click.Parameter, typed: str | None) -> tuple[int, int] | None:
    if typed is None:
        return None
    found = re.fullmatch(
        r"[(\[]?\s*([+-]?[0-9]{1,30})\s*,\s*([+-]?[0-9]{1,30})\s*[)\]]?", typed.strip()
    )
    if not found:
        raise click.BadParameter(f"{typed!r} is not two integers n,m, such as 2,3.")
    return limits.check_level((int(found[1]), int(found[2])))


def level_option(meaning: str, required: bool = False) -> Callable[[Command], Command]:
    """Add --level. The command gets `level`, a pair or None."""
    return click.option("--level", metavar="N,M", callback=_level, required=required, help=meaning)


def _names(_: click.Context, __: click.Parameter, typed: tuple[str, ...]) -> tuple[str, ...]:
    def name(text: str) -> str:
        with suppress(InputError):
            if isinstance(symbol := parse(text), Symbol):
                return symbol.name
        raise click.BadParameter(f"{text!r} is not one symbol. Give the option once for each.")

    return tuple(map(name, typed))


def symbol_options(command: Command) -> Command:
    """Add --real and --real-symbol. The command gets `real`: True, False or a tuple of names."""

    @click.option("--real", is_flag=True, help="All symbols are real.")
    @click.option(
        "--real-symbol", multiple=True, metavar="NAME", callback=_names, help="This symbol is real."
    )
    @functools.wraps(command)
    def gathered(real: bool, real_symbol: tuple[str, ...], **options: Any) -> Any:
        return command(real=real or real_symbol or False, **options)

    return gathered


def file_argument(
    required: bool = True,
    level: Callable[[Command], Command] | None = None,
    assumes_without_file: bool = False,
) -> Callable[[Command], Command]:
    """Add FILE with --level and the options on symbols and layout. The command gets `given`."""
    level_choice = level or level_option("The level. The default is the highest that FILE names.")

    def decorate(command: Command) -> Command:
        @click.argument("file", required=required)
        @level_choice
        @symbol_options
        @click.option(
            "--assume",
            multiple=True,
            metavar="INEQUALITY",
            help="What is known of the symbols, such as 't > 0' or '|a| < 1'.",
        )
        @file_options
        @functools.wraps(command)
        def gathered(file: str | None, level: Any, real: Any, reading: Reading, **rest: Any) -> Any:
            assumed = read_assumptions(rest.pop("assume"))
            if assumed and file is None and not assumes_without_file:
                raise InputError("--assume is about the symbols of a FILE, and none is given.")
            if assumed and not isinstance(names := with_ordered(real, assumed), bool):
                real = tuple(sorted(names))
            return command(given=InputArguments(file, level, real, reading, assumed), **rest)

        return gathered

    return decorate
