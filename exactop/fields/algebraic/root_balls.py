"""Telling the roots of a rational polynomial apart, with Arb."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, TypeVar

import flint
from flint import acb, acb_poly, arb, fmpq_poly, fmpz_poly

from exactop.fields.working_precision import rising_precisions, working_precision

# An integer polynomial from the constant term up. FLINT's own can be neither hashed nor pickled.
IntegerCoefficients = tuple[int, ...]
# Gives a ball around one fixed number, at the working precision.
Encloser = Callable[[], acb]
Choice = TypeVar("Choice")


def coefficients_of(polynomial: fmpq_poly | fmpz_poly) -> IntegerCoefficients:
    """Of the primitive integer multiple with a positive leading coefficient."""
    integral = fmpq_poly(polynomial).numer()
    content = integral.content() * (1 if integral.leading_coefficient() > 0 else -1)
    return tuple(int(c // content) for c in integral.coeffs())


def irreducible_factors(polynomial: fmpq_poly | fmpz_poly) -> list[IntegerCoefficients]:
    return [coefficients_of(factor) for factor, _ in fmpq_poly(polynomial).factor()[1]]


def root_balls(polynomial: IntegerCoefficients) -> tuple[acb, ...]:
    """Disjoint balls around the roots. The real ones come first, ascending, and exactly real."""
    # Nearby precisions share one isolation.
    return _root_balls(polynomial, 1 << (flint.ctx.prec - 1).bit_length())


@lru_cache(maxsize=512)
def _root_balls(polynomial: IntegerCoefficients, bits: int) -> tuple[acb, ...]:
    with working_precision(bits):
        with_multiplicities: list[Any] = fmpz_poly(list(polynomial)).complex_roots()
    return tuple(root for root, _ in with_multiplicities)


def real_root_balls(polynomial: IntegerCoefficients) -> list[arb]:
    return [root.real for root in root_balls(polynomial) if root.imag.is_zero()]


def refined(polynomial: IntegerCoefficients, ball: acb) -> acb:
    """At the working precision, the one root that lies in the ball."""
    near = [root for root in root_balls(polynomial) if root.overlaps(ball)]
    return near[0] if len(near) == 1 else ball


def value_at(polynomial: fmpq_poly, point: acb) -> acb:
    return acb_poly(polynomial.numer())(point) / polynomial.denom()


def single_out(candidates: Sequence[Choice], may_fit: Callable[[Choice], bool]) -> Choice:
    """The one candidate that fits, found by ruling out the others at rising precision."""
    left = list(candidates)
    for bits in rising_precisions():
        if len(left) <= 1:
            break
        with working_precision(bits):
            left = [candidate for candidate in left if may_fit(candidate)]
    (found,) = left
    return found


def vanishing_factor(polynomial: fmpq_poly, root: Encloser) -> IntegerCoefficients:
    """The minimal polynomial of a number that is known to be a root of `polynomial`."""
    return single_out(
        irreducible_factors(polynomial),
        lambda factor: value_at(fmpq_poly(list(factor)), root()).contains(acb(0)),
    )


def real_root_index(minimal: IntegerCoefficients, root: Encloser) -> int:
    """How many real roots lie below this one."""
    with working_precision(64):
        count = len(real_root_balls(minimal))
    return single_out(range(count), lambda k: real_root_balls(minimal)[k].overlaps(root().real))
