"""The functions of the language that are about a measure 1/|p|². All are exact."""

from __future__ import annotations

from typing import TYPE_CHECKING

from exactop.errors import InputError, UndecidedError
from exactop.identities.language import values
from exactop.identities.language.failures import Undefined, require_level
from exactop.identities.language.values import VARIABLES, Value
from exactop.linalg.matrix import Matrix
from exactop.linalg.scales import rescaled
from exactop.moments.table import Moments
from exactop.polynomials.laurent import Polynomial, product
from exactop.scalars.scalar import Scalar
from exactop.stability.coefficient_checks import require_numbers
from exactop.stability.fejer_riesz.factorisation import factor
from exactop.stability.reciprocal_moments.exact_moments import one_variable_moments
from exactop.stability.stability_test.stable import stable

if TYPE_CHECKING:
    from exactop.functional import Functional


def is_stable(value: Value) -> bool:
    polynomial = _analytic(value)
    try:
        normalised = _normalised(polynomial)
    except ZeroDivisionError:
        return False
    verdict = stable(normalised).stable
    if verdict is None:
        raise UndecidedError("Stability could not be decided.")
    return verdict


def matches(functional: Functional, value: Value, n: int, m: int) -> bool:
    """Whether 1/|p|² has the moments of level (n,m), though its own may be irrational.

    For z on the circle, the Christoffel-Darboux formula in w gives the inverse of the matrix weight
    of 1/|p|² from p alone. That inverse has degree n, so the weight matches C_0, …, C_n exactly
    when it is the weight (2.26).
    """
    p = _analytic(value)
    if p.shape != (1, 1) or any(i > n or j > m for i, j in p.terms()):
        raise InputError(f"the polynomial must be a scalar of degree at most ({n},{m})")
    require_level(functional, (n, m))
    z, w, w1 = (values.monomial(VARIABLES[name]) for name in ("z", "w", "w1"))

    def square(row: Polynomial) -> Polynomial:
        return row @ Polynomial.of(values.substituted(row, z, w1)).H

    cross = w * w1.conj()
    weight = square(functional.level(n, m).Phi.reversed((n, m)))
    return square(p) - cross * square(p.reversed((n, m))) == (1 - cross) * weight and is_stable(p)


def fourier_series(P: Polynomial, n: int, m: int) -> Polynomial:
    """The terms of (P P†)⁻¹ up to the powers ±n and ±m, for a stable P in one variable."""
    if any(j for _, j in P.terms()):
        if any(i for i, _ in P.terms()):
            raise InputError("the polynomial must be in z alone or in w alone")
        return fourier_series(P.swapped(), m, n).swapped()
    origin, unit = rescaled(P.coefficient(0, 0)), _normalised(P)
    det = unit.det()
    last = max(i for i, _ in unit.support) * (P.shape[0] - 1)
    adjugate = _adjugate(unit, det, last)
    middle = Polynomial.of((origin @ origin.H).inv())
    numerator = product(adjugate.H, product(middle, adjugate))
    wanted = tuple((k, 0) for k in range(-n, n + 1))
    gram = _reciprocal_moments(det, n + last).gram(numerator.support, wanted)
    return Polynomial(P.shape, wanted, numerator.stacked @ gram)


def exp_entropy(P: Polynomial) -> Matrix:
    """By Jensen's formula, since log|det P| is harmonic where P is stable."""
    return values.number(P.coefficient(0, 0).det().abs2().inverse())


def stable_factor(value: Value) -> Polynomial:
    f = values.at_first_point(value)
    if f.shape != (1, 1):
        raise InputError(f"a scalar is needed here, not a {values.size(f)} matrix")
    require_numbers(f)
    found = factor(f[0])
    if found.factorable is False:
        raise Undefined("this is not the square of a stable polynomial")
    if found.p is None or not all(entry.field.exact for entry in found.p.stacked.core):
        raise UndecidedError("The stable factor was not found exactly.")
    return found.p


def _analytic(value: Value) -> Polynomial:
    polynomial = values.at_first_point(value)
    if polynomial.shape[0] != polynomial.shape[1] or not len(polynomial):
        raise InputError(f"a square matrix is needed here, not a {values.size(polynomial)} one")
    if any(min(exponents) < 0 for exponents in polynomial.terms()):
        raise InputError("a polynomial without negative powers is needed here")
    require_numbers(polynomial)
    return polynomial


def _normalised(P: Polynomial) -> Polynomial:
    """P P(0)⁻¹, which for the paper's polynomials has no square roots."""
    unit = product(P, Polynomial.of(rescaled(P.coefficient(0, 0)).inv()))
    return unit.map(Scalar.narrowed)


def _adjugate(unit: Polynomial, det: Polynomial, degree: int) -> Polynomial:
    """Solve unit · X = det · I power by power, for a constant term I."""
    size, last = unit.shape[0], max(i for i, _ in unit.support)
    tail = Matrix.blocks([[unit.coefficient(k, 0) for k in range(last + 1)]])[:, size:]
    found: list[Matrix] = []
    for k in range(degree + 1):
        term = Matrix.identity(size) * det.coefficient(k, 0)[0, 0]
        if earlier := found[: -last - 1 : -1]:
            term -= tail[:, : size * len(earlier)] @ Matrix.blocks([[x] for x in earlier])
        found.append(term)
    return Polynomial.from_terms({(k, 0): term for k, term in enumerate(found)})


def _reciprocal_moments(q: Polynomial, last: int) -> Moments:
    """The moments of 1/|q|² for a stable scalar q with q(0) = 1."""
    degree = max(i for i, _ in q.terms())
    coefficients = q.coefficients([(k, 0) for k in range(degree + 1)]).entries()
    found = one_variable_moments(coefficients, last)
    return Moments((last, 0), {(k, 0): found[k] for k in range(last + 1)})
