"""Polynomials as users give them: in z and w, or in the angles theta and phi; scalar or matrix."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

from flint import fmpq

from exactop.errors import InputError
from exactop.expressions import tree
from exactop.expressions.floats import floats, other_reading, watching_floats
from exactop.expressions.reading import as_expression
from exactop.expressions.tree import (
    Call,
    Expression,
    Number,
    Symbol,
    add,
    multiply,
    power,
    rebuilt,
)
from exactop.linalg.matrix import Matrix
from exactop.linalg.reading import rows_of
from exactop.moments.from_floats import averaged, given_value, note_other_verdict
from exactop.moments.reading import read_index
from exactop.moments.sources import entry_of
from exactop.notes import Noted
from exactop.polynomials.laurent import Polynomial
from exactop.polynomials.reading import polynomial
from exactop.printing.formula_text import text
from exactop.runtime.limits import check
from exactop.scalars.scalar import ZERO
from exactop.stability.slices import nonzero_terms

_VARIABLE_OF = {"theta": Symbol("z"), "phi": Symbol("w")}
_CONSTANT_MATRIX = "For a constant matrix, give xo.Matrix.from_rows(…)."
_HALF = Number(fmpq(1, 2))
_MINUS_ONE = Number(fmpq(-1))
_MINUS_I = multiply(_MINUS_ONE, tree.IMAGINARY_UNIT)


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
    p = _square(value, polynomial)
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
    return _square(value, lambda entry: polynomial(_on_torus(as_expression(entry))))


def from_coefficients(table: object) -> Polynomial:
    """Entry [i][j] goes with z^i w^j, and entry [i] of a flat list with z^i."""
    rows = rows_of(table, "the coefficients")
    check("degree", max(len(rows), len(rows[0])) - 1, "The degree of the polynomial")
    terms = {
        (i, j): entry_of(c, f"Coefficient [{i}][{j}]", False)
        for i, row in enumerate(rows)
        for j, c in enumerate(row)
    }
    return Polynomial.from_terms({key: c for key, c in terms.items() if c.terms} or {(0, 0): ZERO})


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
    if seen.floats and not any(c.symbols for c in given.stacked.entries()):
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


def checked_digits(digits: object) -> int:
    if not isinstance(digits, int) or digits < 1:
        raise InputError(f"digits must be a positive integer, not {digits!r}.")
    check("digits", digits, "The number of digits")
    return digits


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
    return not _mentions(as_expression(entry), "z", "w", *_VARIABLE_OF)


def _square(value: object, read: Callable[[object], Polynomial]) -> Polynomial:
    p = _read(value, read)
    if p.shape[0] != p.shape[1] or not len(p):
        raise InputError("A matrix polynomial must be square, not {}×{}.".format(*p.shape))
    return p


def _read(value: object, read: Callable[[object], Polynomial]) -> Polynomial:
    if isinstance(value, Polynomial | Matrix | Mapping):
        return polynomial(value)
    if not isinstance(value, list | tuple):
        expression = as_expression(value)
        if not isinstance(expression, tree.Array):
            return read(expression)
        value = expression.rows
    if not all(isinstance(row, list | tuple) and len(row) == len(value) for row in value):
        raise InputError("A matrix polynomial must be square: a list of k rows of k entries.")
    column = polynomial([only_scalar(_read(x, read), "An entry") for row in value for x in row])
    return replace(column, shape=(len(value), len(value)))


def _on_torus(node: Expression) -> Expression:
    """The same function, written with z, w and conjugates alone."""
    if not _mentions(node, "z", "w", *_VARIABLE_OF):
        return node
    match node:
        case Symbol(name) if name in _VARIABLE_OF:
            raise InputError(f"The angle {name} may stand only inside cos, sin or exp.")
        case Call("exp", (argument,)):
            return _wave(multiply(_MINUS_I, argument), node)
        case Call("cos" | "sin" as function, (angle,)):
            forth, back = _wave(angle, node), _wave(multiply(_MINUS_ONE, angle), node)
            if function == "cos":
                return multiply(_HALF, add(forth, back))
            return multiply(_HALF, _MINUS_I, add(forth, multiply(_MINUS_ONE, back)))
        case Call("re", (argument,)):
            return _real_part(_on_torus(argument))
        case Call("im", (argument,)):
            return _real_part(multiply(_MINUS_I, _on_torus(argument)))
        case tree.Power(Call("Abs", (argument,)), Number(count)) if (count / 2).q == 1:
            inside = _on_torus(argument)
            return power(multiply(inside, Call("conjugate", (inside,))), count / 2)
    return rebuilt(node, _on_torus)


def _real_part(node: Expression) -> Expression:
    return multiply(_HALF, add(node, Call("conjugate", (node,))))


def _wave(angle: Expression, whole: Expression) -> Expression:
    """exp(i·angle), for an angle k·theta + l·phi + a constant."""
    refusal = InputError(
        f"{text(whole)} is not a trigonometric polynomial: an angle must be whole multiples of "
        "theta and phi, plus a constant."
    )
    if _mentions(angle, "z", "w"):
        raise refusal
    try:
        terms = nonzero_terms(polynomial(_with_variables(angle)))
    except InputError:
        raise refusal from None
    factors = []
    for exponents, variable in zip(((1, 0), (0, 1)), _VARIABLE_OF.values(), strict=True):
        count = terms.pop(exponents, ZERO).as_rational()
        if count is None or count.q != 1:
            raise refusal
        factors.append(power(variable, count))
    phase = terms.pop((0, 0), ZERO)
    if terms:
        raise refusal
    if phase.terms:
        factors.append(Call("exp", (multiply(tree.IMAGINARY_UNIT, _at_origin(angle)),)))
    return multiply(*factors)


def _with_variables(node: Expression) -> Expression:
    if isinstance(node, Symbol):
        return _VARIABLE_OF.get(node.name, node)
    return rebuilt(node, _with_variables)


def _at_origin(node: Expression) -> Expression:
    if isinstance(node, Symbol) and node.name in _VARIABLE_OF:
        return tree.ZERO
    return rebuilt(node, _at_origin)


def _mentions(node: Expression, *names: str) -> bool:
    return any(isinstance(part, Symbol) and part.name in names for part in tree.walk(node))
