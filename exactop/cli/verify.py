"""`exactop verify`."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import click

from exactop import identities
from exactop.cli.arguments import InputArguments, file_argument, level_option
from exactop.cli.common_options import command
from exactop.cli.statement_options import statement_options
from exactop.errors import InputError
from exactop.formats.atomic_writing import write_atomically
from exactop.functional import Functional
from exactop.printing.json_values import jsonable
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
@click.option("--appendix", is_flag=True, help="Show each statement in full, not a table.")
@click.option(
    "--counterexamples", metavar="FOLDER", help="Write each counterexample to a file of moments."
)
def verify(
    given: InputArguments,
    identity: list[str] | None,
    only: tuple[str, ...],
    as_printed: bool,
    seed: int,
    proved_only: bool,
    appendix: bool,
    counterexamples: str | None,
) -> Result:
    """Check the statements of the paper, or identities of your own.

    They are checked on the moments or parameters of FILE. With no FILE they are proved for generic
    complex moments; where that is out of reach, they are sampled at random points, which is no
    proof, and the answer says so.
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
    found = replace(found, constraints=given.constraints)
    if counterexamples is not None:
        _write_counterexamples(found, Path(counterexamples))
    return found.as_appendix() if appendix else found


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


def _write_counterexamples(found: identities.Verification, folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    taken: list[str] = []
    for outcome in found:
        if (contents := outcome.counterexample_file()) is not None:
            stem = re.sub(r"[()]", "", outcome.label).replace(" ", "-").lower()
            taken.append(stem)
            name = stem if taken.count(stem) == 1 else f"{stem}-{taken.count(stem)}"
            write_atomically(
                folder / f"{name}.json", json.dumps(jsonable(contents), indent=1) + "\n"
            )
