"""`exactop stable`."""

import click

from exactop.cli.arguments import assume_option, symbol_options
from exactop.cli.common_options import command, printed_digits
from exactop.cli.polynomial_argument import polynomial_argument
from exactop.documents.figure import check_plot_path
from exactop.documents.filter_plots import roots_figure
from exactop.documents.region_plots import plot_region
from exactop.fields.fallback import DEFAULT_DIGITS
from exactop.results import Result
from exactop.stability.coefficient_checks import symbols_of
from exactop.stability.stability_test.stable import MARGIN_DIGITS
from exactop.stability.stability_test.stable import stable as decide_stability


@command(
    "exactop stable '1 - 3*z/4 - 3*w/4 + 3*z*w/4'",
    "exactop stable '1 - 0.5*z1^-1 - 0.25*z2^-1' --margin",
    "exactop stable '1 + a*z + a*w + k*z*w + z^2/4 + w^2/4' --real",
    takes_formula=True,
)
@polynomial_argument("polynomial", "A table whose entry [i][j], from 0, goes with z^i w^j.")
@click.option(
    "--set",
    "constraints",
    multiple=True,
    metavar="NAME=VALUE",
    help="Set a symbol, such as 'a=1/2' or 'b=2*a'.",
)
@symbol_options
@assume_option
@click.option("--margin", is_flag=True, help="Find the largest r with no zero in |z|, |w| < r.")
@click.option("--certificate", is_flag=True, help="If it is stable, give the sum of squares (7.1).")
@click.option(
    "--plot", metavar="PATH", help="Draw the region of the symbols, or else the roots in w."
)
def stable(
    polynomial: object,
    constraints: tuple[str, ...],
    real: bool | tuple[str, ...],
    assume: tuple[str, ...],
    margin: bool,
    certificate: bool,
    plot: str | None,
) -> Result:
    """Decide whether a polynomial has a zero in the closed bidisk.

    POLYNOMIAL is in z and w, or z1 and z2, or their delays z^-1 and so on, with rational or
    algebraic coefficients. The exit status is 0 if it is stable, and 1 if it is not, with a zero.
    With symbols the answer is the region in which it is stable, with the status 3.
    """
    if plot is not None:
        check_plot_path(plot)
    digits = printed_digits()
    result = decide_stability(
        polynomial,
        digits or DEFAULT_DIGITS,
        constraints=constraints,
        real=real,
        assume=assume,
        margin=margin,
        margin_digits=digits or MARGIN_DIGITS,
        certificate=certificate,
    )
    if plot is not None and symbols_of(result.p):
        plot_region(result, plot)
    elif plot is not None:
        roots_figure(result.p, result.variables, plot)
    return result
