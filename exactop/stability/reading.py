"""Polynomials as users give them: in z and w, or in the angles theta and phi; scalar or matrix."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from exactop.errors import InputError
from exactop.expressions import tree
from exactop.expressions.floats import floats, other_reading, watching_floats
from exactop.expressions.reading import as_expression
from exactop.expressions.symbols import free_symbols
from exactop.linalg.matrix import Matrix
from exactop.moments.constraints import Constraint, with_symbols_set
from exactop.moments.from_floats import averaged, given_value, note_other_verdict
from exactop.moments.reading import read_index
from exactop.notes import Noted, note
from exactop.polynomials.laurent import Polynomial, nonzero_terms
from exactop.polynomials.reading import PolynomialEvaluator
from exactop.polynomials.trigonometric import TrigonometricEvaluator
from exactop.regions.assumptions import Assumptions, made_real
from exactop.scalars.reading import RealSymbols
from exactop.stability.coefficient_checks import symbols_of
from exactop.stability.coefficient_tables import from_centred, from_coefficients, holds_coefficients
from exactop.stability.variables import VARIABLE_NAMES, Variables, in_z_and_w, inverted, trees

_CONSTANT_MATRIX = "For a constant matrix, give xo.Matrix(rows)."


def read_analytic(value: object, real: RealSymbols = False) -> tuple[Polynomial, Variables]:
    """A polynomial proper, or a square matrix of them, and what its z and w stand for."""
    if holds_coefficients(value):
        return from_coefficients(value, real), Variables()
    if _is_table(value):
        raise InputError(
            "A list of numbers could be coefficients, or a constant matrix. For coefficients, "
            "where entry [i][j] goes with z^i w^j, give a NumPy array or use "
            f"xo.stable(coefficients=…). {_CONSTANT_MATRIX}"
        )
    value, variables = in_z_and_w(value)
    p = _square(PolynomialEvaluator(real).read(value))
    if real and symbols_of(p):
        p = p.map(lambda c: made_real(c, real))
    _note_lookalikes(p)
    powers = {
        (name, k)
        for entry in p
        for exponents in nonzero_terms(entry)
        for name, k in zip(variables.names, exponents, strict=True)
    }
    if negative := [f"{name}^{k}" for name, k in sorted(powers) if k < 0]:
        if any(map(_conjugates_a_variable, trees(value))):
            raise InputError("The conjugate of a variable has no place in this polynomial.")
        if positive := [f"{name}^{k}".removesuffix("^1") for name, k in sorted(powers) if k > 0]:
            raise InputError(
                f"The polynomial has both {positive[0]} and {negative[0]}, so it is unclear "
                "which powers are the delays. Write every delay with a negative power, or every "
                "delay with a positive one."
            )
        return inverted(p), replace(variables, delays=True)
    return p, variables


def _note_lookalikes(p: Polynomial) -> None:
    """Of symbols that were probably meant as the variables, such as x and y, or zw."""
    names = symbols_of(p)
    if names and not any(any(key) for entry in p for key in nonzero_terms(entry)):
        note(
            f"It was read as a constant that depends on {', '.join(names)}. The variables must be "
            "called z and w, or z1 and z2."
        )
    elif joined := [name for name in names if re.fullmatch(r"(z_?[12]|z|w){2,}", name)]:
        note(f"{joined[0]} was read as one symbol. A product of variables needs a * or a blank.")


def under_constraints(
    p: Polynomial, constraints: list[Constraint], real: RealSymbols, stated: Assumptions
) -> tuple[Polynomial, Assumptions]:
    """With values in place of some symbols, and what is then still assumed."""
    if not constraints:
        return p, stated
    for each in constraints:
        if tree.has_symbols(each.value, *VARIABLE_NAMES):
            raise InputError(f"In the constraint {each.typed!r}: a value cannot hold a variable.")
    values = {(k, 1): c for k, c in enumerate(p.stacked.entries())}
    values, stated, others = with_symbols_set(values, constraints, real, stated)
    if others:
        known = ", ".join(symbols_of(p)) or "none"
        raise InputError(
            f"The constraint {others[0].typed!r} sets no symbol that is left. "
            f"The symbols are: {known}."
        )
    return replace(p, stacked=Matrix(p.stacked.shape, list(values.values()))), stated


def of_same_modulus(value: object) -> Polynomial:
    """A polynomial proper with the modulus of this one at each point of the torus."""
    p, variables = read_analytic(value)
    if not variables.delays:
        variables.announce()
        return p
    note(
        "It was read as a polynomial in the delays {} and {}. Its modulus is taken at "
        "{} = exp(i·theta) and {} = exp(i·phi).".format(*variables.meanings, *variables.names)
    )
    return inverted(p).conj()


def read_trigonometric(value: object) -> tuple[Polynomial, Variables]:
    """A function on the torus, or a matrix of them, and the names of its variables."""
    if holds_coefficients(value):
        return from_centred(value), Variables()
    if _is_table(value):
        raise InputError(
            "A list of numbers could be coefficients, or a constant matrix. Give the coefficient "
            "of z^i w^j in a mapping, such as {(-1, 0): 1, (0, 0): 3, (1, 0): 1}, or give a NumPy "
            "array with the constant term in its centre. " + _CONSTANT_MATRIX
        )
    if isinstance(value, Mapping):
        terms = [(read_index(key, "f"), given_value(c, False)) for key, c in value.items()]
        value = dict(zip((key for key, _ in terms), averaged(terms), strict=True))
    value, variables = in_z_and_w(value)
    _require_known_angles(value)
    variables.announce()
    return _square(TrigonometricEvaluator().read(value)), variables


def _require_known_angles(value: object) -> None:
    nodes = (node for whole in trees(value) for node in tree.walk(whole))
    for node in nodes:
        if isinstance(node, tree.Call) and node.function in ("cos", "sin", "exp"):
            names = {symbol.name for symbol in free_symbols(node)}
            if names and names.isdisjoint(TrigonometricEvaluator.variables):
                raise InputError(
                    f"{min(names)} stands inside {node.function}. The angles must be called theta "
                    "and phi. For a coefficient, put a new symbol for all of it."
                )


def trigonometric(value: object) -> Polynomial:
    """A function on the torus, where z = exp(i·theta) and w = exp(i·phi), or a matrix of them.

    >>> trigonometric("2*cos(theta - 2*phi)") == trigonometric("z/w^2 + w^2/z")
    True
    """
    return read_trigonometric(value)[0]


def decided_by_both_readings(
    value: object,
    read: Callable[[object], tuple[Polynomial, Variables]],
    decide: Callable[[Polynomial, Variables], Noted],
    word: str,
    status: Callable[[Polynomial, Noted], int],
) -> Noted:
    """`decide(*read(value))`, with a note if its floats, read otherwise, give another `status`.

    `word` names the answer yes. `status` also gets the first answer, which may save it work.
    """
    with watching_floats() as seen:
        given, variables = read(value)
    answer = decide(given, variables)
    if seen.floats and not symbols_of(given):
        words, reading = {0: word, 1: f"not {word}", 3: "undecided"}, other_reading()

        def other_verdict() -> str:
            with floats(reading):
                other, _ = read(value)
            return words[answer.status if other == given else status(other, answer)]

        note_other_verdict(reading, words[answer.status], other_verdict)
    return answer


def read_and_compared(
    value: object, read: Callable[[object], Polynomial], verdict: Callable[[Polynomial], str]
) -> Polynomial:
    """`read(value)`, with a note if the other reading of its floats has another `verdict`."""
    with watching_floats() as seen:
        given = read(value)
    if seen.floats and not symbols_of(given):
        reading = other_reading()

        def other_verdict() -> str:
            with floats(reading):
                return verdict(read(value))

        note_other_verdict(reading, verdict(given), other_verdict)
    return given


def only_scalar(p: Polynomial, name: str) -> Polynomial:
    if p.shape != (1, 1):
        raise InputError(f"{name} must be one polynomial, not a matrix of them.")
    return p[0]


def _conjugates_a_variable(node: tree.Expression) -> bool:
    """The evaluator would take it on the torus, and so for a delay."""
    calls = (x for x in tree.walk(node) if isinstance(x, tree.Call))
    return any(x.function == "conjugate" and tree.has_symbols(x, "z", "w") for x in calls)


def _is_table(value: object) -> bool:
    """Whether it is a list of several constants, or of rows of them."""
    if not isinstance(value, list | tuple):
        return False
    rows = [
        row if isinstance(row, list | tuple) or holds_coefficients(row) else [row] for row in value
    ]
    entries = [entry for row in rows for entry in row]
    # Zeros are the zero polynomial either way.
    return len(entries) > 1 and all(map(_is_constant, entries)) and any(x != 0 for x in entries)


def _is_constant(entry: object) -> bool:
    if isinstance(entry, Polynomial | Matrix | Mapping | list | tuple):
        return False
    return not tree.has_symbols(as_expression(entry), *VARIABLE_NAMES)


def _square(p: Polynomial) -> Polynomial:
    if p.shape[0] != p.shape[1] or not len(p):
        raise InputError("A matrix polynomial must be square, not {}×{}.".format(*p.shape))
    return p
