"""Where in the symbols something holds: the one form in which every answer gives it.

`region_where` starts from conditions, and `region_on_line` from boundary polynomials in one symbol
with a verdict at a point. `Region.union` joins regions.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from flint import fmpq_poly

from exactop.errors import TooLargeError, UndecidedError
from exactop.expressions.tree import Relation
from exactop.pickling import Storable
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.printing.values import expression_of
from exactop.regions.boundaries import as_quotient, in_one_variable, zeros_and_poles
from exactop.regions.domain import Domain
from exactop.regions.intervals import OpenInterval, RealSet
from exactop.regions.line import Line, line_symbol
from exactop.regions.pruning import is_prunable, pruned
from exactop.regions.region_text import bound_blocks, interval_blocks, lines_needed
from exactop.scalars.scalar import Scalar


@dataclass(frozen=True, eq=False)
class Region(Storable):
    """The points of a domain at which all the values of some one of the `parts` are > 0.

    With one symbol, `real_set` holds the same points as intervals.
    """

    parts: tuple[tuple[Scalar, ...], ...]
    real_set: RealSet | None = None

    @staticmethod
    def union(regions: Iterable[Region]) -> Region:
        parts = tuple(part for region in regions for part in region.parts)
        return Region(parts if all(parts) else ((),))

    @property
    def is_empty(self) -> bool:
        """Whether it is proved to have no point."""
        return not self.parts

    @property
    def is_everything(self) -> bool:
        """Whether it is proved to be the whole domain."""
        return not all(self.parts)

    @property
    def conditions(self) -> tuple[Scalar, ...]:
        """Those of a region of one part."""
        (part,) = self.parts
        return part

    @property
    def intervals(self) -> list[OpenInterval] | None:
        return None if self.real_set is None else list(self.real_set.intervals)

    def blocks(self) -> list[Block]:
        """The inequalities, as a person would write them."""
        if self.is_empty or self.is_everything:
            return []
        if self.real_set is not None:
            return interval_blocks(self.real_set)
        if len(self.parts) == 1:
            return bound_blocks(self.conditions)
        written = [{x.expression(): x for x in part} for part in self.parts]
        common = {key: x for key, x in written[0].items() if all(key in part for part in written)}
        own = [[x for key, x in part.items() if key not in common] for part in written]
        shared = bound_blocks(list(common.values()))
        if not all(own):
            return shared
        told = [block for part in own for block in (Paragraph("or"), *bound_blocks(part))][1:]
        return [*shared, Paragraph("and either" if shared else "either"), *told]

    def inline(self) -> list[object]:
        """The blocks of a region of one part, as the prose and trees that end a sentence."""
        parts: list[object] = []
        sentences: list[object] = []
        for block in self.blocks():
            if isinstance(block, Equation):
                left, right = (expression_of(x, None) for x in (block.label, block.value))
                parts += [", "] * (bool(parts) and parts[-1] != " or ")
                parts.append(Relation(left, block.relation, right))
            elif block == Paragraph("or"):
                parts.append(" or ")
            elif isinstance(block, Paragraph):
                sentences += [" ", *block.parts]
        return [*parts, ".", *sentences]


class WithIntervals:
    """An answer that holds on a `_region`."""

    __slots__ = ()

    @property
    def _region(self) -> Region | None:
        raise NotImplementedError

    @property
    def _real_set(self) -> RealSet | None:
        return None if self._region is None else self._region.real_set

    @property
    def intervals(self) -> list[OpenInterval] | None:
        """With one symbol, the open intervals (low, high) of its values, and otherwise None.

        An end is an exact Scalar, or `oo` or `-oo`. For a complex symbol that enters by its modulus
        alone, they are the intervals of the modulus.
        """
        return None if self._real_set is None else list(self._real_set.intervals)

    @property
    def closed_ends(self) -> list[Scalar]:
        """The points that belong beside the `intervals`, as 0 may where t ≥ 0 is assumed."""
        return [] if self._real_set is None else list(self._real_set.closed_ends)

    def _interval_facts(self) -> dict[str, object]:
        return {} if self._real_set is None else self._real_set.facts()


def region_on_line(
    domain: Domain,
    holds: Callable[[Scalar], bool],
    *,
    outside: Iterable[fmpq_poly] = (),
    boundary: Iterable[fmpq_poly] = (),
    convex: bool = False,
    most: int = 4,
) -> Region:
    """The open set of the values of the domain's one symbol at which something `holds`.

    See `Line` for the arguments. The conditions are multiplied together rather than pass `most`.

    >>> from exactop.scalars.reading import scalar
    >>> domain = Domain.of([scalar("t", real=True)], ())
    >>> region_on_line(domain, lambda t: t * t < 2, outside=[fmpq_poly([-2, 0, 1])]).intervals
    [(-sqrt(2), sqrt(2))]
    """
    line = Line(domain, holds, outside, boundary, convex)
    return Region((line.conditions(most),) if line.inside else (), line.real_set())


def region_where(
    conditions: Sequence[Scalar], domain: Domain, convex: bool = False, most: int | None = None
) -> Region:
    """Where they are all > 0, as a short list. Each need be real only where those before it hold.

    See `pruned` for `convex`. The list takes at most as many lines as there were conditions.

    >>> from exactop.scalars.reading import scalar
    >>> given = [scalar(x, real=True) for x in ("1 - t^2", "(1 - t)^2*(1 + 2*t)")]
    >>> region_where(given, Domain.of(given, ())).intervals
    [(-1/2, 1)]
    """
    most = len(conditions) if most is None else most
    if line_symbol(domain, conditions):
        with suppress(UndecidedError, TooLargeError):
            return _on_line(conditions, domain, most)
    if any(not each.symbols and each.real.sign() <= 0 for each in conditions):
        return Region(())
    conditions = [each for each in conditions if each.symbols]
    plain = [each for each in conditions if is_prunable(each)]
    rest = [each for each in conditions if not is_prunable(each)]
    short = pruned(plain, domain, convex) if plain else ()
    if short is None:
        return Region(())
    if domain.assumed or domain.has_few_real_symbols:
        rest = [each for each in rest if not domain.implies(each.expression())]
        if rest and domain.plainly_excludes([*short, *rest]):
            return Region(())
    return Region(((*_no_longer(short, plain, domain, most - len(rest)), *rest),))


def _on_line(conditions: Sequence[Scalar], domain: Domain, most: int) -> Region:
    (name,) = domain.symbols
    outside: list[fmpq_poly] = []
    boundary: list[fmpq_poly] = []
    for condition in conditions:
        if quotient := as_quotient(condition):
            outside += map(in_one_variable, (quotient.numerator, quotient.denominator))
        else:
            boundary += zeros_and_poles(condition)

    def holds(point: Scalar) -> bool:
        return all(each.substitute({name: point}).real.sign() > 0 for each in conditions)

    return region_on_line(domain, holds, outside=outside, boundary=boundary, most=most)


def _no_longer(
    short: Sequence[Scalar], given: Sequence[Scalar], domain: Domain, most: int
) -> Sequence[Scalar]:
    """Factoring can lengthen a list. Then c - f and c + f are one again, or all stays as it was."""
    short, is_few = list(short), domain.has_few_real_symbols
    for first in [each for each in short if len(each.symbols) == 1 or not is_few]:
        for second in short:
            total = (first + second).as_rational() if len(short) > most else None
            if total is not None and total > 0 and any(first is each for each in short):
                short = [first * second if x is first else x for x in short if x is not second]
                break
    if len(short) <= most or (is_few and lines_needed(short) <= most):
        return short
    return given
