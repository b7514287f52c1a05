"""A region in one variable, from polynomials that hold its boundary and a verdict at a point.

The roots cut the line into pieces: piece 2k is the open cell below root k, and piece 2k + 1 is that
root. The verdict is the same all over a piece.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations_with_replacement, groupby
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from exactop.errors import InputError, UndecidedError
from exactop.expressions.tree import Call, Symbol
from exactop.fields.algebraic.root_balls import IntegerCoefficients, irreducible_factors
from exactop.regions.boundaries import is_radial, poles, zeros_and_poles
from exactop.regions.domain import Domain
from exactop.regions.intervals import Infinity, IntervalEnd, RealSet, exact_root
from exactop.regions.root_isolation import IsolatedRoots
from exactop.regions.simple_fractions import ends, simplest_between
from exactop.scalars.scalar import ONE, ZERO, Scalar

_X = fmpq_poly([0, 1])


class _Cut(NamedTuple):
    """A polynomial that is positive all over the region, and pieces on which it is not."""

    polynomial: fmpq_poly
    removes: frozenset[int]


class Line:
    """The points of a domain in one symbol at which something `holds`.

    Those must be an open subset of the domain. Each point of its boundary must be a root of a
    polynomial in `outside`, none of whose roots belongs to it, or of one in `boundary`, at whose
    roots `holds` is asked. If it is `convex`, the first cell that holds is the only one.

    A complex symbol must enter by its modulus alone. The polynomials are then those for its real
    values, and the variable here is |a|². UndecidedError means that the region is out of reach.
    """

    def __init__(
        self,
        domain: Domain,
        holds: Callable[[Scalar], bool],
        outside: Iterable[fmpq_poly] = (),
        boundary: Iterable[fmpq_poly] = (),
        convex: bool = False,
    ) -> None:
        (self.symbol,) = domain.symbols.values()
        self._domain, self._holds, self._convex = domain, holds, convex
        if not (self.symbol.real or all(is_radial(x, self.symbol) for x in domain.margins)):
            raise UndecidedError("The assumptions are not about the modulus alone.")
        # Clearing a sum of roots from a denominator brings in poles that the value does not have.
        plain = [x for x in domain.values if len(x.terms) == 1]
        self._outside = self._factors([*outside, *(p for x in plain for p in poles(x))])
        self._boundary = self._factors([*boundary, *(p for x in domain.values for p in poles(x))])
        self._walls = self._factors(p for x in domain.margins for p in zeros_and_poles(x))
        if not self.symbol.real:
            self._walls.add((0, 1))
        factors = sorted(self._outside | self._boundary | self._walls)
        self._roots = IsolatedRoots.of(prod(map(_polynomial, factors), start=_X**0))
        self._samples = self._roots.sample_points
        self._owners: list[IntegerCoefficients] = [()] * len(self._roots)
        for factor in factors:
            signs = self._signs_on_cells(factor)
            for k in range(len(self._roots)):
                if signs[k] != signs[k + 1]:
                    self._owners[k] = factor
        self._pieces = range(2 * len(self._roots) + 1)
        self.allowed = self._allowed()
        self.inside = self._inside()

    def _factors(self, polynomials: Iterable[fmpq_poly]) -> set[IntegerCoefficients]:
        found = set()
        for p in {tuple(p.coeffs()): p for p in polynomials if p.degree() > 0}.values():
            in_square = p if self.symbol.real else fmpq_poly((p * p(-_X)).coeffs()[::2])
            found.update(irreducible_factors(in_square))
        return found

    def _signs_on_cells(self, factor: IntegerCoefficients) -> list[int]:
        return [1 if value > 0 else -1 for value in map(_polynomial(factor), self._samples)]

    def _number(self, piece: int, of_symbol: bool = True) -> Scalar:
        """A point of the piece: a value of the symbol, or else of the variable."""
        k, squared = piece // 2, of_symbol and not self.symbol.real
        if piece % 2 == 0:
            sample = Scalar.rational(self._samples[k])
            return sample.sqrt() if squared else sample
        minimal = _polynomial(self._owners[k])
        above = self._owners[k + 1 :].count(self._owners[k])
        return exact_root(minimal(_X**2) if squared else minimal, above)

    # Which pieces belong

    def _allowed(self) -> set[int]:
        first = 0 if self.symbol.real else 2 * self._owners.index((0, 1)) + 1
        allowed: set[int] = set()
        for piece in self._pieces[first:]:
            near = [self._owners[k // 2] for k in (piece - 1, piece) if k > 0 and k % 2]
            if piece and not self._walls.intersection(near):
                is_allowed = piece - 1 in allowed
            else:
                is_allowed = self._domain.contains({self.symbol.name: self._number(piece)})
            if is_allowed:
                allowed.add(piece)
        return allowed

    def _inside(self) -> set[int]:
        inside: set[int] = set()
        cells = [piece for piece in self._pieces[::2] if piece in self.allowed]
        for piece in sorted(cells, key=lambda piece: abs(self._samples[piece // 2])):
            if inside and self._convex and self._is_fenced_off(piece, min(inside)):
                continue
            if self._holds(self._number(piece)):
                inside.add(piece)
        for piece in self._pieces[1::2]:
            owner, beside = self._owners[piece // 2], self.allowed & {piece - 1, piece + 1}
            if piece not in self.allowed or owner in self._outside or not beside <= inside:
                continue
            if (beside and owner not in self._boundary) or self._holds_at_root(piece):
                inside.add(piece)
        return inside

    def _is_fenced_off(self, cell: int, other: int) -> bool:
        low, high = sorted((cell // 2, other // 2))
        return not self._outside.isdisjoint(self._owners[low:high])

    def _holds_at_root(self, piece: int) -> bool:
        try:
            return self._holds(self._number(piece))
        except (ZeroDivisionError, InputError):
            raise UndecidedError("A formula has no value at a point that may belong.") from None

    # The intervals

    def real_set(self) -> RealSet:
        runs = [list(run) for held, run in groupby(self._pieces, self.inside.__contains__) if held]
        spans = [(run[0] - 1 + run[0] % 2, run[-1] + 1 - run[-1] % 2) for run in runs]
        finite = sorted({end for span in spans for end in span if end in self._pieces})
        values: dict[int, IntervalEnd] = {-1: Infinity(-1), len(self._pieces): Infinity()}
        symmetric = self.symbol.real and self._is_symmetric([end for span in spans for end in span])
        numbers: dict[int, Scalar] = {}
        for end, image in zip(reversed(finite), finite, strict=True):
            numbers[end] = -numbers[image] if symmetric and image > end else self._number(end)
        values |= numbers
        return RealSet(
            self.symbol if self.symbol.real else Call("Abs", (self.symbol,)),
            tuple((values[low], values[high]) for low, high in spans if low < high),
            tuple(numbers[end] for end in finite if end in self.inside),
            symmetric,
        )

    def _is_symmetric(self, ends: Sequence[int]) -> bool:
        def are_images(first: int, second: int) -> bool:
            if first not in self._pieces or second not in self._pieces:
                return first not in self._pieces and second not in self._pieces
            mine, theirs = self._owners[first // 2], self._owners[second // 2]
            below = self._owners[: first // 2].count(mine)
            return (
                irreducible_factors(_polynomial(mine)(-_X)) == [theirs]
                and below == self._owners[second // 2 + 1 :].count(theirs)
                and (first in self.inside) == (second in self.inside)
            )

        return all(map(are_images, ends, reversed(ends)))

    # Conditions

    def conditions(self, most: int) -> tuple[Scalar, ...]:
        """Values that are all > 0 just on the region, within the domain; `most`, if possible."""
        wanted = frozenset(self.allowed - self.inside)
        cuts = sorted(self._cuts(), key=lambda cut: (cut.polynomial.degree(), len(cut.removes)))
        if wanted.difference(*(cut.removes for cut in cuts)):
            return self._by_ends(wanted)
        chosen = _irredundant(cuts, wanted)
        if len(chosen) > most:
            by_reach = sorted(cuts, key=lambda cut: -len(cut.removes & wanted))
            chosen = min(chosen, _irredundant(by_reach, wanted), key=len)
        if len(chosen) > most and len(by_ends := self._by_ends(wanted)) < len(chosen):
            return by_ends
        return tuple(self._value(cut.polynomial) for cut in chosen)

    def _value(self, polynomial: fmpq_poly) -> Scalar:
        total = ZERO
        for coefficient in reversed(polynomial.numer().coeffs()):
            total = total * self._variable + coefficient
        return total

    @cached_property
    def _variable(self) -> Scalar:
        value = Scalar.symbol(self.symbol)
        return value if self.symbol.real else value.abs2()

    @cached_property
    def _ends(self) -> list[int]:
        """The roots that do not belong, though a cell beside them does."""
        roots = (piece for piece in self._pieces[1::2] if piece in self.allowed - self.inside)
        return [piece for piece in roots if self.inside & {piece - 1, piece + 1}]

    def _cuts(self) -> Iterator[_Cut]:
        """The minimal polynomials of the ends and their products, then rational bounds."""
        factors = list(dict.fromkeys(self._owners[end // 2] for end in self._ends))
        signs = {factor: self._signs_on_cells(factor) for factor in factors}
        pairs = combinations_with_replacement(factors, 2)
        for group in dict.fromkeys([*((f,) for f in factors), *pairs, tuple(factors)]):
            sign = [
                0
                if piece % 2 and self._owners[piece // 2] in group
                else prod(signs[factor][piece // 2] for factor in group)
                for piece in self._pieces
            ]
            if group and (taken := {sign[piece] for piece in self.inside}) in ({1}, {-1}):
                (side,) = taken
                removes = frozenset(piece for piece in self._pieces if sign[piece] != side)
                yield _Cut(side * prod(map(_polynomial, group), start=_X**0), removes)
        yield from self._rational_bounds(factors)

    def _rational_bounds(self, factors: Sequence[IntegerCoefficients]) -> Iterator[_Cut]:
        """They cut off the further roots of the ends' polynomials."""
        roots = [piece for piece in self._pieces[1::2] if self._owners[piece // 2] in factors]
        below = [piece for piece in roots if piece < min(self.inside)][-2:]
        above = [piece for piece in roots if piece > max(self.inside)][:2]
        found = []
        if len(below) == 2 and (bound := self._fraction_between(*below)) is not None:
            found.append(_Cut(_X - bound, frozenset(self._pieces[: below[0] + 1])))
        if len(above) == 2 and (bound := self._fraction_between(*above)) is not None:
            found.append(_Cut(bound - _X, frozenset(self._pieces[above[1] :])))
        yield from found

    def _fraction_between(self, first: int, second: int) -> fmpq | None:
        balls = (self._number(piece, False).enclose(128).real for piece in (first, second))
        (_, low), (high, _) = map(ends, balls)
        return simplest_between(low, high) if low < high else None

    def _by_ends(self, wanted: frozenset[int]) -> tuple[Scalar, ...]:
        """One condition for each gap, with the exact ends in it."""
        found = []
        for held, run in groupby(self._pieces, self.inside.__contains__):
            if not held and wanted.intersection(gap := list(run)):
                value = ONE
                if gap[0]:
                    value *= self._number(gap[0], False) - self._variable
                if gap[-1] != self._pieces[-1]:
                    factor = self._variable - self._number(gap[-1], False)
                    value *= -factor if gap[0] else factor
                if not value.field.exact:
                    raise UndecidedError("The ends of a gap lie in too large a number field.")
                found.append(value)
        return tuple(found)


def line_symbol(domain: Domain, values: Iterable[Scalar]) -> Symbol | None:
    """The one symbol of the domain, if it is real or is in these values by its modulus alone."""
    if len(domain.symbols) != 1:
        return None
    (symbol,) = domain.symbols.values()
    return symbol if symbol.real or all(is_radial(value, symbol) for value in values) else None


def _polynomial(coefficients: IntegerCoefficients) -> fmpq_poly:
    return fmpq_poly(list(coefficients))


def _irredundant(cuts: Sequence[_Cut], wanted: frozenset[int]) -> list[_Cut]:
    """Cuts that remove all that is wanted, the earlier ones by preference."""
    kept = list(cuts)
    for k in reversed(range(len(kept))):
        others = kept[:k] + kept[k + 1 :]
        if not wanted.difference(*(cut.removes for cut in others)):
            kept = others
    return kept
