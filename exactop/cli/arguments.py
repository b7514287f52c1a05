"""The arguments that say which functional a command is about."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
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
from exactop.functional.measure_reading import read_measure
from exactop.moments.constraints import constrained, generic_for, read_constraints
from exactop.moments.families import Rule
from exactop.moments.formula import formula_moments
from exactop.moments.given import PARAMETER
from exactop.moments.table import Index
from exactop.regions.assumptions import Assumptions, read_assumptions, with_ordered
from exactop.runtime import limits
from exactop.stability.reciprocal_moments.reciprocal_weight import ReciprocalWeight

Command = Callable[..., Any]


@dataclass(frozen=True)
class InputArguments:
    """FILE or a family, and what the options say of it. `real` is True, or names symbols."""

    path: str | None
    level: tuple[int, int] | None
    real: bool | tuple[str, ...]
    reading: Reading
    assumed: Assumptions = ()
    constraints: tuple[str, ...] = ()
    formula: str | None = None
    weight: str | None = None
    reciprocal: ReciprocalWeight | None = None

    @property
    def has_entries(self) -> bool:
        """Whether there is a FILE or a family. Without one the entries are generic."""
        return any(x is not None for x in (self.path, self.formula, self.weight, self.reciprocal))

    def contents(self) -> Contents:
        """The entries before --set. A moment that only --set gives is a symbol."""
        name, rule, degree = self._family()
        if self.path is not None:
            found = read_contents(self.path, self.level, self.real, reading=self.reading)
        elif rule is None:
            raise InputError(
                "This needs a FILE of moments or parameters, or one of --formula, --weight and "
                "--reciprocal."
            )
        elif (level := self.level or degree) is None:
            raise InputError(f"{name} needs --level, such as --level 2,2.")
        else:
            found = Contents(name, level, moments={})
        return found.completed(rule, read_constraints(self.constraints))

    def _family(self) -> tuple[str, Rule | None, Index | None]:
        """Its flag, its moments, and the level that it suggests."""
        if self.formula is not None:
            rule = functools.partial(formula_moments, self.formula, real=self.real)
            return "--formula", rule, None
        if self.weight is not None:
            measure = read_measure((), self.weight, self.real)
            return "--weight", measure.moments, measure.degree
        if self.reciprocal is not None:
            return "--reciprocal", self.reciprocal.moments, self.reciprocal.degree
        return "", None, None

    def with_reciprocal(self, p: str) -> InputArguments:
        """The symbols of p are set at once, and what makes it stable joins the assumptions."""
        weight = ReciprocalWeight.read(
            p, read_constraints(self.constraints), self.real, self.assumed
        )
        left = tuple(each.typed for each in weight.constraints)
        return replace(self, reciprocal=weight, assumed=weight.assumed, constraints=left)

    def functional(self, contents: Contents | None = None) -> Functional:
        """The functional under --set and --assume, from `contents` if they are read already."""
        if self.reciprocal is not None and self.path is None:
            return Functional(self.reciprocal.given(self.level, self.real))
        constraints = read_constraints(self.constraints)
        if constraints and self.level and not self.has_entries:
            generic = generic_for(self.level, constraints, PARAMETER, self.real)
            return Functional(constrained(generic, constraints, self.real, self.assumed))
        return (contents or self.contents()).functional(self.assumed, constraints, self.real)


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


def assume_option(command: Command) -> Command:
    meaning = "What is known of the symbols, such as 't > 0' or '|a| < 1'."
    return click.option("--assume", multiple=True, metavar="INEQUALITY", help=meaning)(command)


_FAMILIES = {
    "formula": "The moments c[k,l] that nothing else gives, such as 'q^(k^2+l^2)' or 0.",
    "weight": "Likewise, the moments of a weight such as '2+cos(theta)+cos(phi)'.",
    "reciprocal": "Likewise, the moments of 1/|p|^2 for a stable p such as '4-z-w'.",
}


def _family_options(command: Command) -> Command:
    for name, meaning in reversed(_FAMILIES.items()):
        command = click.option(f"--{name}", metavar="TEXT", help=meaning)(command)
    return command


def file_argument(
    level: Callable[[Command], Command] | None = None,
) -> Callable[[Command], Command]:
    """Add FILE, the families, --level and the options on symbols and layout, as `given`."""
    level_choice = level or level_option("The level. The default is the highest that FILE names.")

    def decorate(command: Command) -> Command:
        @click.argument("file", required=False)
        @level_choice
        @_family_options
        @click.option(
            "--set",
            "constraints",
            multiple=True,
            metavar="NAME=VALUE",
            help="Set an entry or a symbol, such as 'c[1,0]=t', 'u[0,1]=u[1,0]' or 't=1/2'.",
        )
        @symbol_options
        @assume_option
        @file_options
        @functools.wraps(command)
        def gathered(file: str | None, level: Any, real: Any, reading: Reading, **rest: Any) -> Any:
            assumed, constraints = read_assumptions(rest.pop("assume")), rest.pop("constraints")
            families = {name: text for name in _FAMILIES if (text := rest.pop(name)) is not None}
            if len(families) > 1:
                raise InputError("Give only one of --{} and --{}.".format(*families))
            if assumed and not isinstance(names := with_ordered(real, assumed), bool):
                real = tuple(sorted(names))
            p = families.pop("reciprocal", None)
            given = InputArguments(file, level, real, reading, assumed, constraints, **families)
            return command(given=given if p is None else given.with_reciprocal(p), **rest)

        return gathered

    return decorate
