"""`exactop verify`."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

import click

from exactop import identities
from exactop.cli.arguments import InputArguments, file_argument, level_option
from exactop.cli.common_options import command
from exactop.cli.statement_options import outcome_options, statement_options
from exactop.errors import InputError
from exactop.functional import Functional
from exactop.results import Result


@command(
    "exactop verify --level 1,2 --only 'Lemma 3.14'",
    "exactop verify examples/moments.json --identity 'E[n,m] == E[n,m].T'",
)
@file_argument(level=level_option("The level. The default is that of FILE, or else 1,1."))
@statement_options
@click.option("--seed", type=int, default=0, help="The seed of the random points. Default: 0.")
@click.option(
    "--proved-only", is_flag=True, help="Call a statement undecided if it is only sampled."
)
@outcome_options
def verify(
    given: InputArguments,
    identity: list[str] | None,
    only: tuple[str, ...],
    as_printed: bool,
    seed: int,
    proved_only: bool,
) -> Result:
    """Check the statements of the paper, or identities of your own.

    They are checked on the moments or parameters of FILE. With no FILE they are proved, as by prove
    or by expansion in generic moments; where neither reaches, they are sampled at random points,
    which is no proof, and the answer says so.
    The exit status is 1 if one is false, and 3 if one is undecided.
    """
    if given.assumed and not given.has_entries:
        raise InputError("--assume is about the symbols of a FILE, and none is given.")
    found = identities.verify(
        identity,
        _functional(given, identity or []) if given.has_entries else None,
        level=given.level,
        only=only,
        as_printed=as_printed,
        constraints=() if given.has_entries else given.constraints,
        real=given.real,
        seed=seed,
        proved_only=proved_only,
    )
    return replace(found, constraints=given.constraints)


def _functional(given: InputArguments, typed: list[str]) -> Functional:
    """A typed identity may look past its level, as E[n+1,m] does, so it gets all that FILE has."""
    steps = [int(k) for x in typed for k in re.findall(r"\b[nm]\s*\+\s*([0-9]{1,2})\b", x)]
    if steps and given.level and given.path is None:
        # A family has no end, so it is taken as far as the identities look.
        n, m = given.level
        return replace(given, level=(n + max(steps), m + max(steps))).functional()
    if typed and given.level and given.path not in (None, "-"):
        with suppress(InputError):
            functional = replace(given, level=None).functional()
            if all(have >= want for have, want in zip(functional.degree, given.level, strict=True)):
                return functional
    return given.functional()
