"""`exactop factor`."""

import click

from exactop.cli.common_options import command, printed_digits
from exactop.cli.polynomial_argument import polynomial_argument
from exactop.documents.figure import check_plot_path
from exactop.documents.filter_plots import plot_density
from exactop.fields.fallback import DEFAULT_DIGITS
from exactop.results import Result
from exactop.stability.fejer_riesz import factorisation


@command(
    "exactop factor '3 + z + 1/z'",
    "exactop factor '5 + 2*cos(theta) + 2*cos(phi)'",
    takes_formula=True,
)
@polynomial_argument(
    "trig_polynomial", "A centred table: z^-n to z^n down its rows, w^-m to w^m along them."
)
@click.option("--plot", metavar="PATH", help="Draw the spectral density 1/f on the torus.")
def factor(trig_polynomial: object, plot: str | None) -> Result:
    """Find the stable p with |p|^2 = f on the torus, or prove there is none.

    TRIG_POLYNOMIAL is f, in z and w or in cosines and sines of theta and phi. The exit status is 0
    if there is such a p, 1 if there is none, with the reason, and 3 if neither could be proved.
    """
    if plot is not None:
        check_plot_path(plot)
    digits = printed_digits() or DEFAULT_DIGITS
    result = factorisation.factor(trig_polynomial, digits)
    if plot is not None:
        plot_density(f=result.f, path=plot)
    return result
