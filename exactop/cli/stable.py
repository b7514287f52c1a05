"""`exactop stable`."""

import click

from exactop.cli.common_options import command
from exactop.documents.figure import check_plot_path
from exactop.documents.filter_plots import plot_roots
from exactop.fields.fallback import DEFAULT_DIGITS
from exactop.results import Result
from exactop.stability.stability_test.stable import stable as decide_stability


@command("exactop stable '1 - 3*z/4 - 3*w/4 + 3*z*w/4'", takes_formula=True)
@click.argument("polynomial")
@click.option("--plot", metavar="PATH", help="Draw the roots in w as z goes round the circle.")
def stable(polynomial: str, plot: str | None) -> Result:
    """Decide whether a polynomial has a zero in the closed bidisk.

    POLYNOMIAL is in z and w, with rational or algebraic coefficients. The exit status is 0 if it is
    stable, and 1 if it is not, with a zero.
    """
    if plot is not None:
        check_plot_path(plot)
    digits = click.get_current_context().params["digits"] or DEFAULT_DIGITS
    result = decide_stability(polynomial, digits)
    if plot is not None:
        plot_roots(result.p, plot)
    return result
