"""`exactop discover`."""

from __future__ import annotations

import click

from exactop.cli.common_options import command
from exactop.identities.discovery import discover as discovery
from exactop.results import Result


@command("exactop discover", "exactop discover --about 'K[n,m]' --format latex")
@click.option("--about", metavar="MATRIX", help="Only the relations that have it, as 'K[n,m]'.")
def discover(about: str | None) -> Result:
    """List the relations among products of up to three coefficient matrices.

    Each is proved for all n and m, and marked if the paper has it. The shortest come first. One
    stands for its family under adjoint, conjugate, tilde and shift, and sums of multiples of
    shorter ones are left out.
    """
    return discovery.discover(about)
