"""`exactop report`."""

import click

from exactop.cli.arguments import InputArguments, file_argument
from exactop.cli.common_options import command, printed_digits
from exactop.documents.report import report as report_on
from exactop.functional.functional import for_printing
from exactop.results import Result


@command("exactop report examples/brick_32x32.csv --level 1,1 --output brick.tex", document=True)
@file_argument()
@click.option(
    "--relations/--no-relations",
    default=None,
    help="Check the relations (3.14) to (3.55) on the results. The default is to, if quick.",
)
def report(given: InputArguments, relations: bool | None) -> Result:
    """Give the moments, positivity, parameters, polynomials and coefficients together.

    FILE holds moments or parameters; - is standard input. The LaTeX is a whole document. With
    symbols the report states the conditions for positivity, and the exit status is 0.
    """
    return report_on(for_printing(given.functional(), printed_digits()), relations=relations)
