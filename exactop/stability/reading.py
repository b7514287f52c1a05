"""Polynomials as users give them: in z and w, or in the angles theta and phi; scalar or matrix."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from exactop.errors import InputError
from exactop.expressions import tree
from exactop.expressions.floats import floats, other_reading, watching_floats
from exactop.expressions.reading import as_expression
from exactop.linalg.matrix import Matrix
from exactop.linalg.reading import rows_of
from exactop.moments.from_floats import averaged, given_value, note_other_verdict
from exactop.moments.reading import read_index
from exactop.moments.sources import entry_of
from exactop.notes import Noted
from exactop.polynomials.laurent import Polynomial, nonzero_terms, scalar_sum
from exactop.polynomials.reading import PolynomialEvaluator
from exactop.polynomials.trigonometric import TrigonometricEvaluator
from exactop.runtime.limits import check
from exactop.stability.coefficient_checks import symbols_of

_CONSTANT_MATRIX = "For a constant matrix, give xo.Matrix(rows)."


def analytic(value: object) -> Polynomial:
    """A polynomial proper, or a square matrix of them. A NumPy array holds coefficients."""
    if _is_array(value):
        return from_coefficients(value)
    if _is_table(value):
        raise InputError(
            "A list of numbers could be coefficients, or a constant matrix. For coefficients, "
            "where entry [i][j] goes with z^i w^j, give a NumPy array or use "
            f"xo.stable(coefficients=…). {_CONSTANT_MATRIX}"
        )
    p = _square(PolynomialEvaluator().read(value))
    for i, j in (exponents for entry in p for exponents in nonzero_terms(entry)):
        if i < 0 or j < 0:
            raise InputError(
                f"The polynomial has the power {f'z^{i}' if i < 0 else f'w^{j}'}. Negative powers "
                "and conjugates have no place here; for a filter in 1/z, write z in place of 1/z."
            )
    return p


def trigonometric(value: object) -> Polynomial:
    """A function on the torus, where z = exp(i·theta) and w = exp(i·phi), or a matrix of them.

    >>> trigonometric("2*cos(theta - 2*phi)") == trigonometric("z/w^2 + w^2/z")
    True
    """
    if _is_array(value) or _is_table(value):
        raise InputError(
            "A table of numbers does not say which powers it goes with. Give the coefficient of "
            "z^i w^j in a mapping, such as {(-1, 0): 1, (0, 0): 3, (1, 0): 1}. " + _CONSTANT_MATRIX
        )
    if isinstance(value, Mapping):
        terms = [(read_index(key, "f"), given_value(c, False)) for key, c in value.items()]
        value = dict(zip((key for key, _ in terms), averaged(terms), strict=True))
    return _square(TrigonometricEvaluator().read(value))


def from_coefficients(table: object) -> Polynomial:
    """Entry [i][j] goes with z^i w^j, and entry [i] of a flat list with z^i."""
    rows = rows_of(table, "the coefficients")
    check("degree", max(len(rows), len(rows[0])) - 1, "The degree of the polynomial")
    terms = {
        (i, j): entry_of(c, f"Coefficient [{i}][{j}]", False)
        for i, row in enumerate(rows)
        for j, c in enumerate(row)
    }
    return scalar_sum(terms.items())


def decided_by_both_readings(
    value: object,
    read: Callable[[object], Polynomial],
    decide: Callable[[Polynomial], Noted],
    word: str,
    status: Callable[[Polynomial, Noted], int],
) -> Noted:
    """`decide(read(value))`, with a note if the other reading of its floats has another `status`.

    `word` names the answer yes. `status` also gets the first answer, which may save it work.
    """
    with watching_floats() as seen:
        given = read(value)
    answer = decide(given)
    if seen.floats and not symbols_of(given):
        words, reading = {0: word, 1: f"not {word}", 3: "undecided"}, other_reading()

        def other_verdict() -> str:
            with floats(reading):
                other = read(value)
            return words[answer.status if other == given else status(other, answer)]

        note_other_verdict(reading, words[answer.status], other_verdict)
    return answer


def only_scalar(p: Polynomial, name: str) -> Polynomial:
    if p.shape != (1, 1):
        raise InputError(f"{name} must be one polynomial, not a matrix of them.")
    return p[0]


def _is_array(value: object) -> bool:
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    return kind in ("i", "u", "f", "c") and getattr(value, "ndim", 0) > 0


def _is_table(value: object) -> bool:
    """Whether it is a list of several constants, or of rows of them."""
    if not isinstance(value, list | tuple):
        return False
    rows = [row if isinstance(row, list | tuple) or _is_array(row) else [row] for row in value]
    entries = [entry for row in rows for entry in row]
    # Zeros are the zero polynomial either way.
    return len(entries) > 1 and all(map(_is_constant, entries)) and any(x != 0 for x in entries)


def _is_constant(entry: object) -> bool:
    if isinstance(entry, Polynomial | Matrix | Mapping | list | tuple):
        return False
    return not tree.has_symbols(as_expression(entry), *TrigonometricEvaluator.variables)


def _square(p: Polynomial) -> Polynomial:
    if p.shape[0] != p.shape[1] or not len(p):
        raise InputError("A matrix polynomial must be square, not {}×{}.".format(*p.shape))
    return p
