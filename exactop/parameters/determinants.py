"""The moment matrix split by its symmetry, and the zeros of its determinant in one symbol.

J C J is the conjugate of C. So a real C is congruent to two blocks of half its order, on the even
and the odd vectors, and a complex C = R + iS to the real R - SJ.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly

from exactop.fields.rational_functions import RationalFunctions
from exactop.fields.rationals import RATIONALS
from exactop.moments.table import Index, Moments
from exactop.polynomials.laurent import monomials
from exactop.regions.boundaries import in_one_variable, quotients_in
from exactop.runtime.progress import track

_ONE = fmpq_poly([1])


def real_blocks(
    level: Index, real: Mapping[Index, Any], imaginary: Mapping[Index, Any] | None = None
) -> list[list[list[Any]]]:
    """Real symmetric matrices that are all positive definite exactly when C is."""
    basis = monomials(level)

    def block(order: int, second: Mapping[Index, Any], join: Callable[[Any, Any], Any]) -> Any:
        pairs = list(zip(basis, reversed(basis), strict=True))[:order]
        return [
            [join(real[k - i, l - j], second[p - i, q - j]) for (k, l), (p, q) in pairs]
            for i, j in basis[:order]
        ]

    if imaginary is not None:
        return [block(len(basis), imaginary, lambda x, y: x - y)]
    even = block((len(basis) + 1) // 2, real, lambda x, y: x + y)
    return [even, block(len(basis) // 2, real, lambda x, y: x - y)][: len(basis)]


class MomentPolynomials(NamedTuple):
    """Moments in one variable, times their common `denominator`."""

    level: Index
    real: dict[Index, fmpq_poly]
    imaginary: dict[Index, fmpq_poly]
    denominator: fmpq_poly

    @staticmethod
    def of(moments: Moments) -> MomentPolynomials | None:
        """None unless they are rational over Q(i), and a complex symbol's phase does not matter."""
        parts: dict[Index, list[tuple[fmpq_poly, fmpq_poly]]] = {}
        for key, value in moments.items():
            field = (value := value.narrowed()).field.without_i
            if not value.is_ground or not (field is RATIONALS or type(field) is RationalFunctions):
                return None
            parts[key] = [(fmpq_poly([x]), _ONE) for x in value.as_gaussian() or ()] or [
                (in_one_variable(x.numerator), in_one_variable(x.denominator))
                for x in quotients_in(value)
            ]
        below = [q for pairs in parts.values() for _, q in pairs]
        if not all(below) or not (all(s.real for s in moments.symbols) or _rotates(moments)):
            return None
        common = reduce(lambda p, q: p * q // p.gcd(q), below)
        cleared = {key: [p * (common // q) for p, q in pairs] for key, pairs in parts.items()}
        real = {key: pair[0] for key, pair in cleared.items()}
        imaginary = {key: sum(pair[1:], _ONE * 0) for key, pair in cleared.items()}
        return MomentPolynomials(moments.level, real, imaginary, common)

    @property
    def degree(self) -> int:
        return max(p.degree() for p in (*self.real.values(), *self.imaginary.values()))

    def determinants(self) -> list[fmpq_poly]:
        """Their product is det C, up to a constant and a power of the denominator."""
        imaginary = self.imaginary if any(self.imaginary.values()) else None
        determinant = _of_pencil if self.degree <= 1 else _by_bareiss
        return [determinant(rows) for rows in real_blocks(self.level, self.real, imaginary)]


def _rotates(moments: Moments) -> bool:
    """Whether turning the symbol only turns z and w: c[k,l] has a weight linear in k and l."""
    rows = set()
    for (k, l), value in moments.items():
        if not (value := value.narrowed()).symbols:
            rows |= {(k, l, 0)} if value.terms else set()
        for quotient in quotients_in(value):
            if any(a != b for a, b in quotient.denominator.monoms()):
                return False
            rows |= {(k, l, int(a - b)) for a, b in quotient.numerator.monoms()}
    return fmpq_mat([list(r) for r in rows]).rank() == fmpq_mat([list(r[:2]) for r in rows]).rank()


def _of_pencil(rows: list[list[fmpq_poly]]) -> fmpq_poly:
    """det(A + tB) from a characteristic polynomial, about a point at which it is not zero."""
    constant, slope = (fmpq_mat([[p[k] for p in row] for row in rows]) for k in (0, 1))
    for point in range(len(rows) + 1):
        if (there := constant + slope * point).det():
            reverse = fmpq_poly((-there.solve(slope)).charpoly().coeffs()[::-1])
            return reverse(fmpq_poly([-point, fmpq(1)]))
    return _ONE * 0


def _by_bareiss(rows: list[list[fmpq_poly]]) -> fmpq_poly:
    """Up to its sign. It is zero if a leading minor is, since C is then never definite."""
    upper, previous = [row[k:] for k, row in enumerate(rows)], _ONE
    for _ in track(range(len(rows)), "Determinant"):
        (pivot, *first), *rest = upper
        if not pivot:
            return pivot
        upper = [
            [(pivot * x - first[k] * y) // previous for x, y in zip(row, first[k:], strict=True)]
            for k, row in enumerate(rest)
        ]
        previous = pivot
    return previous
