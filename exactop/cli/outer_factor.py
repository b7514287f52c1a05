"""`exactop outer-factor`."""

from exactop.cli.common_options import command, printed_digits
from exactop.cli.polynomial_argument import polynomial_argument
from exactop.fields.fallback import DEFAULT_DIGITS
from exactop.results import Result
from exactop.stability.matrix_fejer_riesz.outer_factor import outer_factor as find_outer_factor


@command(
    "exactop outer-factor '2 + 2*cos(theta)'",
    "exactop outer-factor '[[5 + 2*z + 2/z, 1 + 2/z], [1 + 2*z, 2]]'",
    takes_formula=True,
)
@polynomial_argument(
    "trig_polynomial",
    "The coefficients of z^-n to z^n: numbers, or square blocks one below the other.",
    layout="blocks",
)
def outer_factor(trig_polynomial: object) -> Result:
    """Find the outer P with P P^H = Q on the circle, where Q may be singular.

    TRIG_POLYNOMIAL is Q, or a square matrix Q, in z or in cosines and sines of theta. The exit
    status is 0 with P, 1 if Q is not positive semidefinite, and 3 if P is only estimated.
    """
    digits = printed_digits() or DEFAULT_DIGITS
    return find_outer_factor(trig_polynomial, digits)
