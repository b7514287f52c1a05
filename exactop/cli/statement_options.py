"""The options that verify and prove share: which statements, and what is done with outcomes."""

from __future__ import annotations

import functools
import json
import re
from pathlib import Path
from typing import Any

import click

from exactop.cli.arguments import Command
from exactop.errors import InputError
from exactop.formats.atomic_writing import write_atomically
from exactop.formats.source import Source
from exactop.identities import Verification
from exactop.printing.json_values import jsonable


def statement_options(command: Command) -> Command:
    """Add them. The command gets the arguments of `selected_statements`, by the same names."""

    @click.option("--identity", multiple=True, metavar="TEXT", help="An identity to check.")
    @click.option(
        "--identity-file", metavar="PATH", help="Identities, one a line; # starts a comment."
    )
    @click.option(
        "--only",
        multiple=True,
        metavar="NUMBER",
        help="Select from the paper: 3.46, 3.14-3.55, 'Lemma 3.14' or 'Section 4'.",
    )
    @click.option(
        "--as-printed", is_flag=True, help="Check the paper's wording, misprints and all."
    )
    @functools.wraps(command)
    def gathered(identity: tuple[str, ...], identity_file: str | None, **options: Any) -> Any:
        texts = [*identity, *(_lines(identity_file) if identity_file else ())]
        return command(identity=texts or None, **options)

    return gathered


def outcome_options(command: Command) -> Command:
    """Add the options for what is done with the outcomes that the command returns."""

    @click.option("--appendix", is_flag=True, help="Show each statement in full, not a table.")
    @click.option(
        "--counterexamples",
        metavar="FOLDER",
        help="Write each counterexample to a file of moments.",
    )
    @functools.wraps(command)
    def shown(*given: Any, appendix: bool, counterexamples: str | None, **options: Any) -> Any:
        found = command(*given, **options)
        if not isinstance(found, Verification):
            return found
        if counterexamples is not None:
            _write_counterexamples(found, Path(counterexamples))
        return found.as_appendix() if appendix else found

    return shown


def _write_counterexamples(found: Verification, folder: Path) -> None:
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


def _lines(path: str) -> list[str]:
    lines = (line.partition("#")[0].strip() for line in Source.load(path).text().splitlines())
    texts = [line for line in lines if line]
    if not texts:
        raise InputError(f"{path} holds no identity.")
    return texts
