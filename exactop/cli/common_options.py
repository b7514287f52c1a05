"""What every command shares. A command is a function from its own arguments to a Result."""

from __future__ import annotations

import functools
import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from typing import Any

import click

from exactop.cli.input_options import limit_option
from exactop.cli.job_options import job_options
from exactop.cli.output import FORMATS, FallenBack, Output
from exactop.cli.terminal import showing_progress
from exactop.expressions.floats import READINGS, floats
from exactop.fields import fallback
from exactop.notes import keeps_notes, noted
from exactop.printing.long_output import at_any_length
from exactop.printing.values import check_digits
from exactop.results import Result

# These come last in the help.
_RARELY_WANTED = ("limit", "jobs", "scheduler")
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def _checked_digits(_: click.Context, __: click.Parameter, digits: int | None) -> int | None:
    check_digits(digits)
    return digits


def _checked_width(_: click.Context, __: click.Parameter, width: str | None) -> float | None:
    if width is None:
        return None
    from exactop.printing.latex import line_width

    try:
        return line_width(float(width))
    except ValueError:
        return line_width(width)


def _checked_key(_: click.Context, __: click.Parameter, key: str | None) -> str | None:
    if key is None:
        return None
    from exactop.printing.latex import checked_key

    return checked_key(key)


def _renamings(_: click.Context, __: click.Parameter, settings: tuple[str, ...]) -> dict[str, str]:
    pairs = [setting.partition("=") for setting in settings]
    for name, equals, _new in pairs:
        if not (name and equals):
            raise click.BadParameter(rf"{name!r} is not NAME=LATEX, such as 'K=\kappa'.")
    return {name.strip(): new for name, _equals, new in pairs}


def _output_options(document: bool) -> list[click.Option]:
    return [
        click.Option(
            ["--format"],
            type=click.Choice(FORMATS, case_sensitive=False),
            metavar="FORMAT",
            help=f"{', '.join(FORMATS)}. The default is text, or what the suffix of --output says.",
        ),
        click.Option(
            ["--output", "path"],
            metavar="PATH",
            help="Write to PATH. After an error the old file is still whole.",
        ),
        click.Option(
            ["--digits"],
            type=click.IntRange(min=1),
            metavar="D",
            callback=_checked_digits,
            help="Print decimals of D significant digits, right to one unit in the last.",
        ),
        click.Option(
            ["--exact"],
            is_flag=True,
            help="Stop rather than fall back on interval arithmetic, and print exact numbers "
            "however long they are.",
        ),
        click.Option(
            ["--floats"],
            type=click.Choice(READINGS, case_sensitive=False),
            default="decimal",
            help="Read a float as its shortest decimal (the default), or as the value it stores. "
            "With binary, a decimal in text is the nearest double.",
        ),
        click.Option(
            ["--document/--fragment"],
            default=document,
            show_default=True,
            help=r"LaTeX that compiles alone, or LaTeX for \input.",
        ),
        click.Option(
            ["--rename", "names"],
            multiple=True,
            metavar="NAME=LATEX",
            callback=_renamings,
            help=r"Your own LaTeX for a name, such as 'K=\kappa' or 'u[1,0]=a'.",
        ),
        click.Option(
            ["--width"],
            metavar="WIDTH",
            callback=_checked_width,
            help="The width of the LaTeX: amsart, IEEEtran, revtex, SIAM, or a number in em.",
        ),
        click.Option(["--numbered"], is_flag=True, help="Number and label the equations in LaTeX."),
        click.Option(
            ["--label-prefix"],
            metavar="PREFIX",
            callback=_checked_key,
            help="Likewise, with labels that start with PREFIX and not with eq.",
        ),
        click.Option(
            ["--cite"],
            metavar="KEY",
            callback=_checked_key,
            help=r"Cite the paper in LaTeX as \cite{KEY}, and not as [GW].",
        ),
    ]


def command(
    *examples: str, document: bool = False, takes_formula: bool = False
) -> Callable[[Callable[..., Result]], click.Command]:
    """Make a command, with the options for output, limits and jobs. Put this decorator first.

    `document` makes whole documents the default for LaTeX. `takes_formula` lets an argument start
    with a minus sign.
    """

    def decorate(function: Callable[..., Result]) -> click.Command:
        options = _output_options(document)

        @functools.wraps(function)
        def run(**arguments: Any) -> None:
            chosen = {option.name: arguments.pop(option.name) for option in options if option.name}
            exact = chosen.pop("exact")
            with floats(chosen.pop("floats")):
                output = Output(**chosen)
                with nullcontext() if output.may_round else at_any_length():
                    status = _answer(functools.partial(function, **arguments), output, exact)
            click.get_current_context().exit(status)

        built = click.command(
            epilog="\b\nExample:" + "".join(f"\n  {example}" for example in examples),
            context_settings={"ignore_unknown_options": takes_formula},
        )(limit_option(job_options(run)))
        built.params += options
        built.params.sort(key=lambda parameter: parameter.name in _RARELY_WANTED)
        return built

    return decorate


def printed_digits() -> int | None:
    """The --digits of the running command, which may spare it the exact answer."""
    digits: int | None = click.get_current_context().params["digits"]
    return digits


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """A large answer is millions of objects without cycles, which Python would search often."""
    before = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def _answer(compute: Callable[[], Result], output: Output, exact: bool) -> int:
    with showing_progress(), _collecting_seldom(), fallback.watching(exact=exact) as reasons:
        result = keeps_notes(compute)()
        # Results are lazy, so the fallback may first show while one is being written.
        content = "" if reasons else output.render(result)
        if reasons:
            rounding = replace(output, digits=output.digits or fallback.DEFAULT_DIGITS)
            content = rounding.render(noted(FallenBack(result, reasons[0]), result.notes))
        status = result.status
    output.write(content)
    return status
