"""`exactop polynomials`."""

import click

from exactop.cli.arguments import InputArguments, file_argument
from exactop.cli.common_options import command
from exactop.documents.sections import polynomials_of
from exactop.results import Result


@command("exactop polynomials examples/moments.json --digits 6")
@file_argument()
@click.option("--monic", is_flag=True, help="Leading coefficients 1, which needs no square roots.")
def polynomials(given: InputArguments, monic: bool) -> Result:
    """Give the orthonormal polynomials Phi and Phit of a level.

    FILE holds moments or parameters; - is standard input. Phi is in lexicographic order and Phit in
    the reverse one. In each, the polynomial of z^n w^m comes first.
    """
    functional = given.functional()
    return polynomials_of(functional.level(*functional.degree), monic)
