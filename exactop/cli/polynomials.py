"""`exactop polynomials`."""

from functools import partial

import click

from exactop.cli.arguments import InputArguments, file_argument
from exactop.cli.common_options import command, printed_digits
from exactop.documents.sections import polynomials_of, with_premises
from exactop.functional.functional import for_printing
from exactop.results import Result


@command("exactop polynomials examples/moments.json --digits 6")
@file_argument()
@click.option("--monic", is_flag=True, help="Leading coefficients 1, which needs no square roots.")
def polynomials(given: InputArguments, monic: bool) -> Result:
    """Give the orthonormal polynomials Phi and Phit of a level.

    FILE holds moments or parameters; - is standard input. Phi is in lexicographic order and Phit in
    the reverse one. In each, the polynomial of z^n w^m comes first.
    """
    part = partial(polynomials_of, monic=monic)
    functional = for_printing(given.functional(), printed_digits(), part)
    return with_premises(part(functional), functional)
