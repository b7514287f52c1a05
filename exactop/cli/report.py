"""`exactop report`."""

import click

from exactop.cli.arguments import InputArguments, file_argument, level_option
from exactop.cli.common_options import command, printed_digits
from exactop.documents.report import report as report_on
from exactop.functional.derivation import derive
from exactop.functional.functional import for_printing
from exactop.results import Result


@command(
    "exactop report --lemma 3.50 --output first.tex",
    "exactop report examples/brick_32x32.csv --level 1,1 --digits 8 --output brick.tex",
    document=True,
)
@file_argument(
    level=level_option("The level. The default is the highest that FILE names, or else 1,1."),
)
@click.option(
    "--relations/--no-relations",
    default=None,
    help="Check the relations (3.14) to (3.55) on the results. The default is to, if quick.",
)
@click.option(
    "--lemma",
    multiple=True,
    metavar="NUMBER",
    help="End with this statement of the paper, such as 3.50, proved for all n and m.",
)
def report(given: InputArguments, relations: bool | None, lemma: tuple[str, ...]) -> Result:
    """Give the moments, positivity, parameters, polynomials and coefficients together.

    FILE holds moments or parameters; - is standard input. The LaTeX is a whole document. With
    symbols the report states the conditions for positivity, and the exit status is 0. With no
    FILE every parameter is a symbol, and the report gives the conditions in closed form.
    """
    subject = (
        for_printing(given.functional(), printed_digits())
        if given.has_entries
        else derive(
            level=given.level, constraints=given.constraints, real=given.real, assume=given.assumed
        )
    )
    return report_on(subject, relations=relations, lemma=lemma)
