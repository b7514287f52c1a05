"""`exactop prove`."""

from __future__ import annotations

import click

from exactop import identities
from exactop.cli.common_options import command
from exactop.cli.statement_options import outcome_options, statement_options
from exactop.errors import InputError
from exactop.formats.saved_proofs import read_saved_proofs
from exactop.identities.replaying import replay_all
from exactop.results import Result


@command(
    "exactop prove --only 'Lemma 3.14' --output proofs.json",
    "exactop prove --check proofs.json",
    "exactop prove --identity 'Gamma[n,m] @ Phi[n,m] == Phi[n,m-1]' --assume 'K[n,m] == 0'",
)
@statement_options
@click.option("--assume", multiple=True, metavar="TEXT", help="A hypothesis, as 'K[n,m] == 0'.")
@click.option("--check", "saved", metavar="FILE", help="Replay the certificates of a saved JSON.")
@outcome_options
def prove(
    identity: list[str] | None,
    only: tuple[str, ...],
    as_printed: bool,
    assume: tuple[str, ...],
    saved: str | None,
) -> Result:
    """Prove the statements of the paper, or identities of your own, for all n and m.

    A false one gets an exact counterexample at the least level that has one.
    The exit status is 1 if one is false, and 3 if one is undecided. With --check it is 1 if a
    certificate is wrong or missing.
    """
    if saved is None:
        return identities.prove(identity, only=only, as_printed=as_printed, assume=assume)
    if identity or only or as_printed or assume:
        raise InputError("--check takes its statements from FILE. Give no others with it.")
    return replay_all(*read_saved_proofs(saved))
