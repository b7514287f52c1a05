"""Results as objects of NumPy, mpmath and python-flint.

Lists and mappings keep their form, and an answer becomes the dict of its facts.
"""

from __future__ import annotations

import cmath
from collections.abc import Callable, Mapping
from typing import Any

from flint import acb, acb_mat, arb, arb_mat, fmpq_mat

from exactop.errors import InputError
from exactop.fields.balls import Approximations
from exactop.fields.fallback import DEFAULT_DIGITS, bits_for
from exactop.linalg.matrix import Matrix
from exactop.polynomials.laurent import Polynomial
from exactop.printing.json_values import converted
from exactop.printing.values import check_digits
from exactop.scalars.reading import scalar
from exactop.scalars.rounding import accurate_ball
from exactop.scalars.scalar import Scalar

_DOUBLE_DIGITS = 20


def to_numpy(value: object) -> Any:
    """Round to doubles, which are real unless an entry is complex.

    Parameters
    ----------
    value
        A number, a Matrix, a Polynomial, a result, or a list or mapping of these. Lists and
        mappings keep their form, and a result becomes the dict of its facts.

    Returns
    -------
    float, complex, numpy.ndarray, list or dict
        A polynomial becomes an array whose last two axes are the powers of z and w.

    Raises
    ------
    InputError
        If a value depends on symbols, is outside the range of a double, or has negative powers.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.to_numpy(xo.Matrix.from_rows([["1/4", "sqrt(2)"]]))
    array([[0.25      , 1.41421356]])
    """
    import numpy as np

    def matrix(source: Matrix) -> Any:
        return np.array([_double(x) for row in source.rows() for x in row]).reshape(source.shape)

    def polynomial(source: Polynomial) -> Any:
        terms = {key: matrix(coefficient) for key, coefficient in source.terms().items()}
        if any(min(key) < 0 for key in terms):
            raise InputError("An array has no place for negative powers. Convert p.terms().")
        sizes = [1 + max((key[axis] for key in terms), default=0) for axis in (0, 1)]
        is_complex = any(map(np.iscomplexobj, terms.values()))
        array = np.zeros((*source.shape, *sizes), complex if is_complex else float)
        for (i, j), coefficient in terms.items():
            array[..., i, j] = coefficient
        return array.squeeze(tuple(axis for axis in (0, 1) if source.shape[axis] == 1))

    return _export(value, _double, matrix, polynomial)


def to_mpmath(value: object, digits: int | None = None) -> Any:
    """Round to the numbers of mpmath, whose working precision is left alone.

    Parameters
    ----------
    value
        A number, a Matrix, a Polynomial, a result, or a list or mapping of these. Lists and
        mappings keep their form, and a result becomes the dict of its facts.
    digits : int, optional
        How many are right. The default is mpmath's working precision.

    Returns
    -------
    mpf, mpc, mpmath.matrix, list or dict
        A polynomial becomes the dict of its coefficients, by the powers (i, j) of z and w.

    Raises
    ------
    InputError
        If a value depends on symbols, or `digits` is no positive integer, or a value from
        `Functional.approximate` has fewer.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.to_mpmath(xo.scalar("sqrt(2)"))
    mpf('1.4142135623730951')
    """
    import mpmath

    digits = check_digits(digits)
    bits = mpmath.mp.prec if digits is None else bits_for(digits)

    def rounded(part: arb) -> Any:
        mantissa, exponent = (0, 0) if part.contains(0) else part.mid().man_exp()
        return mpmath.libmp.from_man_exp(int(mantissa), int(exponent), bits, "n")

    def number(source: Scalar) -> Any:
        wanted = digits or mpmath.mp.dps
        ball = _ball(source, wanted + 5)
        is_short = not ball.contains(acb(0)) and ball.rad() * 10**wanted > abs(ball)
        if is_short and isinstance(source.field, Approximations):
            raise InputError(
                f"A value from approximate({source.field.digits}) does not have {wanted} digits. "
                "Ask approximate for more."
            )
        if ball.imag.contains(0):
            return mpmath.mp.make_mpf(rounded(ball.real))
        return mpmath.mp.make_mpc((rounded(ball.real), rounded(ball.imag)))

    def matrix(source: Matrix) -> Any:
        rows = [[number(x) for x in row] for row in source.rows()]
        return mpmath.matrix(rows) if all(source.shape) else mpmath.matrix(*source.shape)

    return _export(value, number, matrix)


def to_flint(value: object, digits: int | None = None) -> Any:
    """Convert to python-flint: exactly what is rational, and all else to balls that hold it.

    Parameters
    ----------
    value
        A number, a Matrix, a Polynomial, a result, or a list or mapping of these. Lists and
        mappings keep their form, and a result becomes the dict of its facts.
    digits : int, optional
        The accuracy of the balls. If it is given, rationals become balls too.

    Returns
    -------
    fmpq, arb, acb, a matrix of these, list or dict
        A polynomial becomes the dict of its coefficients, by the powers (i, j) of z and w.

    Raises
    ------
    InputError
        If a value depends on symbols, or `digits` is no positive integer.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.to_flint(xo.Matrix.from_rows([["1/4", 2]]))
    [1/4, 2]
    """
    digits = check_digits(digits)
    accuracy = digits or DEFAULT_DIGITS

    def number(source: Scalar) -> Any:
        if digits is None and (rational := source.as_rational()) is not None:
            return rational
        ball = _ball(source, accuracy)
        return ball.real if ball.imag.is_zero() else ball

    def matrix(source: Matrix) -> Any:
        entries = [x for row in source.rows() for x in row]
        rationals: list[Any] = [x.as_rational() for x in entries]
        if digits is None and all(x is not None for x in rationals):
            return fmpq_mat(*source.shape, rationals)
        balls = [_ball(x, accuracy) for x in entries]
        if all(ball.imag.is_zero() for ball in balls):
            return arb_mat(*source.shape, [ball.real for ball in balls])
        return acb_mat(*source.shape, balls)

    return _export(value, number, matrix)


def _export(
    value: object,
    number: Callable[[Scalar], Any],
    matrix: Callable[[Matrix], Any],
    polynomial: Callable[[Polynomial], Any] | None = None,
) -> Any:
    """Unless `polynomial` says otherwise, one becomes its coefficients by (i, j)."""

    def convert(item: object) -> Any:
        match item:
            case Matrix():
                return matrix(item)
            case Polynomial() if polynomial:
                return polynomial(item)
            case Polynomial() if item.shape == (1, 1):
                return {key: number(x[0, 0]) for key, x in item.terms().items()}
            case Polynomial():
                return {key: matrix(x) for key, x in item.terms().items()}
        return number(scalar(item))

    return converted(dict(value) if isinstance(value, Mapping) else value, convert, lambda key: key)


def _ball(value: Scalar, digits: int) -> acb:
    if value.symbols:
        names = ", ".join(sorted(symbol.name for symbol in value.symbols))
        raise InputError(f"A value depends on {names}. Substitute numbers, or use to_sympy().")
    return accurate_ball(value, digits)


def _double(value: Scalar) -> float | complex:
    ball = _ball(value, _DOUBLE_DIGITS)
    double = complex(*(0 if part.contains(0) else float(part) for part in (ball.real, ball.imag)))
    if cmath.isinf(double) or (double == 0 and not ball.contains(acb(0))):
        raise InputError(f"{ball.str(5, radius=False)} is outside the range of a double.")
    return double if double.imag else double.real
