"""A region in two real variables as a few inequalities, from its walls and a verdict at a point.

Inequalities are guessed from the signs at some points. They are then held against the verdict on
every piece of the plane, and a piece on which they are wrong joins the points.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, reduce
from itertools import pairwise, product
from operator import and_
from typing import NamedTuple

from flint import fmpq_mpoly

from exactop.errors import UndecidedError
from exactop.fields.rational_functions import primitive
from exactop.regions.half_line import Alternatives
from exactop.regions.implication import Inequality
from exactop.regions.open_cells import has_solution
from exactop.regions.plane_cells import CrossSection, PlaneCells, Signs
from exactop.regions.real_points import QUICK_BITS, RealPoint
from exactop.regions.simple_fractions import simplest_between

_MOST_ROUNDS = 12
_MOST_EXAMPLES = 300
_MOST_FENCES = 16
_MOST_PRUNING_DEGREE = 6


class _Literal(NamedTuple):
    """The curve at this place has this sign. The sign 0 stands for either."""

    place: int
    sign: int


_Guess = list[list[_Literal]]


def plane_conditions(
    holds: Callable[[RealPoint], bool],
    walls: Iterable[fmpq_mpoly],
    separators: Iterable[fmpq_mpoly],
    assumed: Sequence[Inequality] = (),
    necessary: Iterable[fmpq_mpoly] = (),
) -> Alternatives:
    """Lists of which one is all > 0 just where something `holds`, as far as all `assumed` does.

    It must hold on an open set, and be constant on each piece that the `walls` cut out. The lists
    are made of their factors, those of the `separators`, and if need be lines x = c or y = c.
    UndecidedError if none are found.
    The `necessary` are > 0 wherever it holds, and the linear ones spare most of the plane a search.

    >>> from flint import fmpq_mpoly_ctx
    >>> x, y = fmpq_mpoly_ctx.get(("x", "y")).gens()
    >>> wall = x*y - 1
    >>> plane_conditions(lambda at: at.sign(wall) > 0 and at.sign(x) > 0, [wall], [x])
    [[x, x*y - 1]]
    """
    window = _window(necessary)
    if window and has_solution(window[0], window[1:]) is False:
        return []
    window = _needed(window, [[]])
    parts = _DescriptionSearch(holds, walls, separators, assumed, window).run()
    strict = [
        f * signs[0]
        for f, signs in ((x.polynomial, list(x.signs)) for x in assumed)
        if signs in ([1], [-1])
    ]
    kept = _needed(window, [[*part, *strict] for part in parts])
    return [[*kept, *part] for part in parts]


def _window(necessary: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
    """The linear ones, and the linear factors to which the quadratic ones give a sign."""
    short = {str(f): f for f in necessary if 1 <= f.total_degree() <= 2}
    known = sorted(short.values(), key=_size)
    window = [f for f in known if f.total_degree() == 1]
    for factor in _factors(known[len(window) :]).values():
        if factor.total_degree() == 1:
            window += [f for f in (factor, -factor) if has_solution(-f, known) is False]
    return window


def _needed(forms: Sequence[fmpq_mpoly], parts: Alternatives) -> list[fmpq_mpoly]:
    """Without the linear forms that the others and each part imply.

    The parts are open, so a form that is nowhere negative on one is positive on it.
    """
    kept = list(forms)
    short = [[f for f in part if f.total_degree() <= _MOST_PRUNING_DEGREE] for part in parts]
    for form in forms:
        others = [f for f in kept if f is not form]
        if all(has_solution(-form, [*others, *part]) is False for part in short):
            kept = others
    return kept


class _DescriptionSearch:
    def __init__(
        self,
        holds: Callable[[RealPoint], bool],
        walls: Iterable[fmpq_mpoly],
        separators: Iterable[fmpq_mpoly],
        assumed: Sequence[Inequality],
        window: Sequence[fmpq_mpoly],
    ) -> None:
        assumed = [*(Inequality(form, ">") for form in window), *assumed]
        self._decide, self._assumed = holds, assumed
        self._verdicts: dict[RealPoint, bool] = {}
        self._allowed: dict[RealPoint, bool] = {}
        fixed = _factors([*walls, *(each.polynomial for each in assumed)])
        first = fixed | _factors(separators)
        slopes = _factors(f.derivative(k) for f in fixed.values() for k in (0, 1))
        named = sorted((slopes | first).items(), key=lambda item: _size(item[1]))
        # The walls' derivatives are a last resort. They pass through the walls' singular points.
        self._preferred = [k for k, (name, _) in enumerate(named) if name in first]
        self._curves = [curve for _, curve in named]
        self._walls = {k for k, (name, _) in enumerate(named) if name in fixed}
        self._cells = PlaneCells(self._curves, window)
        self._examples: list[RealPoint] = []
        self._fences = 0

    def run(self) -> Alternatives:
        guess: _Guess = []
        known: list[RealPoint] = []
        for _ in range(_MOST_ROUNDS):
            if (mistake := self._mistake(guess, known)) is None:
                return [[self._polynomial(each) for each in sorted(part)] for part in guess]
            while mistake is not None and len(self._examples) < _MOST_EXAMPLES:
                self._examples.append(mistake)
                guess = self._guess()
                mistake = next((x for x in known if self._is_wrong(guess, x)), None)
        raise UndecidedError("No short inequalities were found for the region.")

    def _polynomial(self, literal: _Literal) -> fmpq_mpoly:
        curve = self._curves[literal.place]
        return literal.sign * curve if literal.sign else curve * curve

    def _meets(self, literal: _Literal, point: RealPoint) -> bool:
        sign = point.sign(self._curves[literal.place])
        return sign == literal.sign if literal.sign else sign != 0

    def _says(self, guess: _Guess, point: RealPoint) -> bool:
        return any(all(self._meets(each, point) for each in part) for part in guess)

    def _is_wrong(self, guess: _Guess, point: RealPoint) -> bool:
        if point not in self._allowed:
            self._allowed[point] = all(point.sign(x.polynomial) in x.signs for x in self._assumed)
        return self._allowed[point] and self._says(guess, point) != self._holds(point)

    # The proof

    def _mistake(self, guess: _Guess, known: list[RealPoint]) -> RealPoint | None:
        """None proves the guess. Points that may refute the next guess too join those `known`."""
        places = sorted(self._walls | {each.place for part in guess for each in part})
        sections = list(self._cells.cross_sections(places))
        cells = list(self._cells_of_each_kind(sections))
        known += cells
        arcs = self._arcs_of_each_kind(sections, guess, places)
        for points in (cells, arcs, self._cells.singular_points(places)):
            if mistakes := [x for x in points if self._is_wrong(guess, x)]:
                known += mistakes
                return mistakes[0]
        return None

    def _holds(self, point: RealPoint) -> bool:
        if point not in self._verdicts:
            self._verdicts[point] = self._decide(point)
        return self._verdicts[point]

    def _cells_of_each_kind(self, sections: Iterable[CrossSection]) -> Iterator[RealPoint]:
        """The guess is right on all cells with the same signs and verdict, or on none."""
        seen: Counter[tuple[Signs, bool]] = Counter()
        for section in sections:
            # The verdict changes only at a wall.
            for (_, place), pair in zip(section.crossings, pairwise(section.cells), strict=True):
                if place not in self._walls:
                    self._verdicts[pair[1]] = self._holds(pair[0])
            for cell, signs in zip(section.cells, section.signs, strict=True):
                seen[kind := (signs, self._holds(cell))] += 1
                # A few more of a kind help to refute later guesses, which have other curves.
                if seen[kind].bit_count() == 1:
                    yield cell

    def _arcs_of_each_kind(
        self, sections: Iterable[CrossSection], guess: _Guess, places: Sequence[int]
    ) -> Iterator[RealPoint]:
        """Both sets are open, so an arc belongs to neither unless the cells beside it do."""
        seen: set[tuple[Signs, Signs, bool]] = set()
        said: dict[Signs, bool] = {}
        for section in sections:
            for cell, signs in zip(section.cells, section.signs, strict=True):
                if signs not in said:
                    said[signs] = self._says(guess, cell)
            for k, (_, place) in enumerate(section.crossings):
                beside, sides = section.cells[k : k + 2], section.signs[k : k + 2]
                if not all(self._holds(x) or said[s] for x, s in zip(beside, sides, strict=True)):
                    continue
                verdict = all(map(self._holds, beside))
                if verdict and place in self._walls and self._has_slits:
                    verdict = self._holds(section.arc(k, self._curves[place]))
                if (kind := (sides[0], sides[1], verdict)) not in seen:
                    seen.add(kind)
                    arc = section.arc(k, self._curves[place])
                    arc.shares_signs(beside[0], (self._curves[j] for j in places if j != place))
                    self._verdicts[arc] = verdict
                    yield arc

    @cached_property
    def _has_slits(self) -> bool:
        """Whether an arc of a wall is left out, though the cells on both sides of it belong."""
        return not all(
            self._holds(section.arc(k, self._curves[place]))
            for section in self._cells.cross_sections(sorted(self._walls))
            for k, (_, place) in enumerate(section.crossings)
            if all(map(self._holds, section.cells[k : k + 2]))
        )

    # The guess. A set of examples is an integer, with one bit for each.

    def _guess(self) -> _Guess:
        with suppress(UndecidedError):
            return self._guess_from(self._preferred)
        while self._fences < _MOST_FENCES and (twins := self._twins()):
            self._fences += 1
            axes = self._curves[0].context().gens()
            self._preferred.append(self._cells.add(_fence(*twins, axes)))
        with suppress(UndecidedError):
            return self._guess_from(self._preferred)
        return self._guess_from(range(len(self._curves)))

    def _twins(self) -> tuple[RealPoint, RealPoint] | None:
        """An example inside, and one outside that meets all the literals that it does.

        The first is mostly a singular point of a wall, through which all the useful curves pass.
        """
        outside = [x for x in self._examples if not self._holds(x)]
        for pair in product(filter(self._holds, self._examples), outside):
            if all(pair[0].sign(f) in (0, pair[1].sign(f)) for f in self._curves):
                return pair
        return None

    def _guess_from(self, places: Iterable[int]) -> _Guess:
        def bits(test: Callable[[RealPoint], bool]) -> int:
            return sum(test(point) << k for k, point in enumerate(self._examples))

        literals = [_Literal(k, sign) for k in places for sign in (1, -1, 0)]
        literals.sort(key=lambda x: (_size(self._curves[x.place]), not x.sign))
        met = {each: bits(lambda x, each=each: self._meets(each, x)) for each in literals}  # type: ignore[misc]
        inside = bits(self._holds)
        outside = (1 << len(self._examples)) - 1 - inside
        parts: _Guess = []
        left = inside
        while left:
            parts.append(_part(met, left, outside))
            left &= ~_meeting(met, parts[-1])
        for part in reversed(parts[:]):
            rest = [_meeting(met, other) for other in parts if other is not part]
            if not reduce(lambda x, y: x & ~y, rest, inside):
                parts.remove(part)
        return parts


def _fence(inside: RealPoint, outside: RealPoint, axes: Sequence[fmpq_mpoly]) -> fmpq_mpoly:
    """A line x = c or y = c between two points, near the first."""
    first, second = ([at.bounds(x, QUICK_BITS[0])[0] for x in axes] for at in (inside, outside))
    k = max((0, 1), key=lambda k: abs(second[k] - first[k]))
    low, high = sorted(first[k] + (second[k] - first[k]) / parts for parts in (4, 32))
    return primitive(axes[k] - simplest_between(low, high))[1]


def _meeting(met: dict[_Literal, int], part: Iterable[_Literal]) -> int:
    return reduce(and_, (met[each] for each in part), -1)


def _part(met: dict[_Literal, int], wanted: int, outside: int) -> list[_Literal]:
    """Short literals that the first of the `wanted` meets, with many others and none `outside`."""
    usable = [each for each, examples in met.items() if examples & wanted & -wanted]
    if _meeting(met, usable) & outside:
        raise UndecidedError("No short inequalities were found for the region.")
    for k in range(wanted.bit_length()):
        fewer = [each for each in usable if met[each] >> k & 1]
        if wanted >> k & 1 and not _meeting(met, fewer) & outside:
            usable = fewer
    for each in reversed(usable[:]):
        if not _meeting(met, others := [x for x in usable if x != each]) & outside:
            usable = others
    return usable


def _size(curve: fmpq_mpoly) -> tuple[int, int, int]:
    height = max(int(c.height_bits()) for c in curve.coeffs())
    return int(curve.total_degree()), len(curve), height


def _factors(polynomials: Iterable[fmpq_mpoly]) -> dict[str, fmpq_mpoly]:
    found = (primitive(f)[1] for p in polynomials if p for f, _ in p.factor()[1])
    return {str(f): f for f in found}
