"""`exactop reflections`."""

import click

from exactop.cli.arguments import InputArguments, file_argument
from exactop.cli.common_options import command, printed_digits
from exactop.functional.functional import for_printing
from exactop.functional.one_variable import levinson, verblunsky
from exactop.results import Result


@command("exactop reflections examples/moments.json --convention levinson")
@file_argument()
@click.option(
    "--convention",
    type=click.Choice(("verblunsky", "levinson"), case_sensitive=False),
    default="verblunsky",
    show_default=True,
    help="Verblunsky coefficients as in Simon's book, or [a, e, k] as from MATLAB's levinson.",
)
def reflections(given: InputArguments, convention: str) -> Result:
    """Give the one-variable results in another field's convention.

    They are those of the moments c[0,0], c[1,0], ..., c[n,0].
    """
    functional = given.functional()
    if not functional.degree[1]:
        functional = for_printing(functional, printed_digits())
    return (levinson if convention == "levinson" else verblunsky)(functional)
