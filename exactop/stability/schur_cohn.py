"""Exact tests on a polynomial in one variable: its coefficients, the constant term first."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb_poly

from exactop.fields.working_precision import working_precision
from exactop.scalars.scalar import ZERO, Scalar

Coefficients = Sequence[Scalar]

_QUICK_BITS = (128, 1024, 8192)


def trimmed(q: Coefficients) -> list[Scalar]:
    kept = list(q)
    while kept and kept[-1].is_zero():
        kept.pop()
    return kept


def value_at(q: Coefficients, point: Scalar) -> Scalar:
    total = ZERO
    for coefficient in reversed(q):
        total = total * point + coefficient
    return total


def is_stable(q: Coefficients) -> bool:
    """Whether q has no zero in the closed disc."""
    by_balls = is_stable_by_balls(q)
    return len(_stepped_down(q)) == 1 if by_balls is None else by_balls


def is_stable_by_balls(q: Coefficients) -> bool | None:
    """Schur's steps on enclosures, whose size does not grow. False: a zero in the open disc."""
    for bits in _QUICK_BITS:
        with working_precision(bits):
            balls = [c.enclose(bits) for c in q]
            forth, back = acb_poly(balls), acb_poly([c.conjugate() for c in reversed(balls)])
            for degree in reversed(range(1, len(q))):
                reflection = forth[degree] / back[degree]
                if abs(reflection) > 1:
                    return False
                if not abs(reflection) < 1:
                    break
                forth, back = forth - reflection * back, back - reflection.conjugate() * forth
                forth, back = forth.truncate(degree), back.right_shift(1)
            else:
                return True if abs(forth[0]) > 0 else None
    return None


def is_outer(q: Coefficients) -> bool:
    """Whether q has no zero in the open disc."""
    while len(q := _stepped_down(q)) > 1:
        if any(a != q[-1] * b for a, b in zip(q, _reverse(q), strict=True)):
            return False
        # Cohn: q is its own reverse, and has all its zeros on the circle exactly when those of q'
        # lie in the closed disc.
        q = _reverse(_derivative(q))
    return len(q) == 1


def _stepped_down(q: Coefficients) -> list[Scalar]:
    """Schur's steps, while the reflection coefficient is inside the circle; empty if q(0) = 0.

    By Rouché's theorem a step keeps the zeros on the circle and the number of those inside it.
    """
    q = trimmed(q)
    while q and not q[0].is_zero():
        q = _divided(q, q[0])
        if len(q) == 1 or (1 - q[-1].abs2()).sign() <= 0:
            return q
        q = trimmed([a - q[-1] * b for a, b in zip(q[:-1], _reverse(q), strict=False)])
    return []


def gcd(first: Coefficients, second: Coefficients) -> list[Scalar]:
    """A greatest common divisor; it is empty if both are zero."""
    first, second = trimmed(first), trimmed(second)
    while second:
        second = _divided(second, second[-1])
        first, second = second, divide(first, second)[1]
    return first


def divide(dividend: Coefficients, divisor: Coefficients) -> tuple[list[Scalar], list[Scalar]]:
    """The quotient and the remainder."""
    rest, quotient = list(dividend), []
    inverse = divisor[-1].inverse()
    while len(rest) >= len(divisor):
        quotient.append(rest.pop() * inverse)
        for k, coefficient in enumerate(divisor[:-1], len(rest) + 1 - len(divisor)):
            rest[k] -= quotient[-1] * coefficient
    return quotient[::-1], trimmed(rest)


def squarefree(q: Coefficients) -> list[Scalar]:
    return divide(trimmed(q), gcd(q, _derivative(q)))[0]


def _divided(q: Coefficients, divisor: Scalar) -> list[Scalar]:
    inverse = divisor.inverse()
    return [coefficient * inverse for coefficient in q]


def _reverse(q: Coefficients) -> list[Scalar]:
    return [coefficient.conjugate() for coefficient in reversed(q)]


def _derivative(q: Coefficients) -> list[Scalar]:
    return [k * coefficient for k, coefficient in enumerate(q)][1:]
