"""The options that choose statements of the paper, or give identities of the user's own."""

from __future__ import annotations

import functools
from typing import Any

import click

from exactop.cli.arguments import Command
from exactop.errors import InputError
from exactop.formats.source import Source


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


def _lines(path: str) -> list[str]:
    lines = (line.partition("#")[0].strip() for line in Source.load(path).text().splitlines())
    texts = [line for line in lines if line]
    if not texts:
        raise InputError(f"{path} holds no identity.")
    return texts
