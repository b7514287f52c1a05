"""`exactop coefficients`."""

from exactop.cli.arguments import InputArguments, file_argument
from exactop.cli.common_options import command, printed_digits
from exactop.documents.sections import coefficients_of, with_premises
from exactop.functional.functional import for_printing
from exactop.results import Result


@command("exactop coefficients examples/moments.json --format latex")
@file_argument()
def coefficients(given: InputArguments) -> Result:
    """Give the matrices of the recurrences at a level.

    FILE holds moments or parameters; - is standard input. The matrices are E, A, K, Gamma, K1,
    Gamma1, I and I1. A trailing t is the tilde, which exchanges z and w.
    """
    functional = for_printing(given.functional(), printed_digits(), coefficients_of)
    return with_premises(coefficients_of(functional), functional)
