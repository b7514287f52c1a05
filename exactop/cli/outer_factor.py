"""`exactop outer-factor`."""

import re

import click

from exactop.cli.common_options import command
from exactop.cli.polynomial_argument import polynomial_argument
from exactop.errors import InputError
from exactop.expressions.parser import parse
from exactop.expressions.tree import Array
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
    digits = click.get_current_context().params["digits"] or DEFAULT_DIGITS
    if isinstance(trig_polynomial, str):
        trig_polynomial = _matrix_or_formula(trig_polynomial)
    return find_outer_factor(trig_polynomial, digits)


def _matrix_or_formula(text: str) -> object:
    """A matrix if it is written [[a, b], [c, d]], and otherwise the text itself."""
    if not text.lstrip().startswith("["):
        return text
    outer = re.fullmatch(r"\s*\[\s*\[(.*)\]\s*\]\s*", text, re.DOTALL)
    if not outer:
        raise InputError("Write a matrix as a list of rows, such as [[2, z], [1/z, 2]].")
    rows = [tuple(map(parse, _entries(row))) for row in re.split(r"\]\s*,\s*\[", outer[1])]
    return Array(tuple(rows), len(rows[0]))


def _entries(row: str) -> list[str]:
    """Cut at the commas that stand outside all brackets."""
    entries, depth = [""], 0
    for character in row:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and not depth:
            entries.append("")
        else:
            entries[-1] += character
    return entries
