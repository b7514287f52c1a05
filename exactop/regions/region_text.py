"""Regions as a person would write them: intervals, and bars for pairs that differ by a sign."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, count

from flint import fmpq, fmpq_mpoly, fmpq_poly

from exactop.errors import UndecidedError
from exactop.expressions.root_polynomials import as_polynomial
from exactop.expressions.tidying import pulled_out, signed_sum, split_sign, terms_of
from exactop.expressions.tree import (
    Call,
    Expression,
    Number,
    Relation,
    Symbol,
    add,
    multiply,
    power,
    substituted,
    walk,
)
from exactop.fields.rational_functions import RationalFunctions, primitive, rational_functions
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.regions.boundaries import as_quotient
from exactop.regions.domain import Domain
from exactop.regions.intervals import Infinity, IntervalEnd, RealSet
from exactop.regions.line import Line
from exactop.results import Displayable
from exactop.scalars.algebraic_numbers import real_roots
from exactop.scalars.scalar import ZERO, Scalar

_LEAST_DIGITS = 6
_MOST_TERMS_SOLVED = 3


@dataclass(frozen=True, repr=False)
class _Written(Displayable):
    """A number in a chosen form, which `--digits` still rounds. `around` completes the side."""

    value: Scalar
    form: Expression
    around: Callable[[Expression], Expression] = lambda form: form

    def expression(self) -> Expression:
        return self.around(self.form)

    def rounded(self, digits: int) -> Expression:
        return self.around(self.value.rounded(digits))


class _EndWriter:
    """Radicals stand as they are. Any other algebraic number gets a name, and a sentence."""

    def __init__(self, taken: set[str]) -> None:
        self._names = (name for k in count(1) if (name := f"r_{k}") not in taken)
        self._named: dict[Expression, Symbol] = {}
        self._last: Expression | None = None
        self.sentences: list[Block] = []

    def __call__(self, end: Scalar) -> _Written:
        negative, root = split_sign(end.expression())
        if not (isinstance(root, Call) and root.function == "CRootOf"):
            return _Written(end, _in_radicals(end))
        if root not in self._named:
            name = self._named[root] = Symbol(next(self._names), real=True)
            near = _telling_decimal(-end if negative else end, root)
            polynomial = substituted(root.arguments[0], {"x": Symbol("x", real=True)})
            same = "the same polynomial" if polynomial == self._last else polynomial
            self._last = polynomial
            self.sentences.append(
                Paragraph("Here ", name, " is the root of ", same, " near ", near, ".")
            )
        return _Written(end, multiply(Number(fmpq(-1 if negative else 1)), self._named[root]))

    def between(
        self, low: IntervalEnd, middle: Expression, high: IntervalEnd, signs: Sequence[str] = "<<"
    ) -> Equation:
        if isinstance(low, Infinity):
            assert isinstance(high, Scalar)
            return Equation(middle, self(high), signs[1])
        if isinstance(high, Infinity):
            return Equation(middle, self(low), signs[0].replace("<", ">"))
        left = replace(self(low), around=lambda form: Relation(form, signs[0], middle))
        return Equation(left, self(high), signs[1])


def _in_radicals(end: Scalar) -> Expression:
    """(√5 - 1)/4 over one denominator, and 1/√2 rather than √2/2."""
    square = (end * end).as_rational()
    if square is not None and square.p == 1 and end.as_rational() is None:
        return multiply(Number(fmpq(end.sign())), power(Number(1 / square), fmpq(-1, 2)))
    return pulled_out(signed_sum(terms_of(end.expression())))


def _telling_decimal(value: Scalar, root: Call) -> Expression:
    """With enough digits that no other real root rounds to the same."""
    index = root.arguments[1]
    assert isinstance(index, Number)
    place = int(index.value.p)
    near = real_roots(as_polynomial(root.arguments[0]))[max(place - 1, 0) : place + 2]
    for digits in count(_LEAST_DIGITS, 2):
        if len({repr(each.rounded(digits - 1)) for each in near}) == len(near):
            break
    return value.rounded(digits)


def interval_blocks(real_set: RealSet) -> list[Block]:
    """Neither the empty set nor the whole line."""
    variable, intervals = real_set.variable, list(real_set.intervals)
    write = _EndWriter({node.name for node in walk(variable) if isinstance(node, Symbol)})
    ends = [end for pair in intervals for end in pair]
    points = [x for x in real_set.closed_ends if not any(x is end for end in ends)]
    if len(ends) == 4 and ends[1] is ends[2] and not any(map(_is_finite, ends[::3])):
        assert isinstance(ends[1], Scalar)
        return [Equation(variable, write(ends[1]), "!="), *write.sentences]
    if real_set.symmetric and (intervals or len(points) > 1):
        variable = Call("Abs", (variable,))
        points = [point for point in points if point >= 0]
        intervals = intervals[len(intervals) // 2 :]
    told: list[Block] = []
    for low, high in intervals:
        signs = ["<=" if real_set.is_closed_at(end) else "<" for end in (low, high)]
        if isinstance(variable, Call) and (low < 0 or (signs[0] == "<=" and not low > 0)):
            low = Infinity(-1)
        told += [Paragraph("or"), write.between(low, variable, high, signs)]
    for point in points:
        told += [Paragraph("or"), Equation(variable, write(point))]
    return told[1:] + write.sentences


def _is_finite(end: IntervalEnd) -> bool:
    return isinstance(end, Scalar)


@dataclass(frozen=True, eq=False)
class _Bars:
    """Σ|bar| < right + constant, with polynomials of one ring."""

    bars: tuple[fmpq_mpoly, ...]
    right: fmpq_mpoly
    constant: Scalar = ZERO

    def merged(self, other: _Bars) -> _Bars | None:
        """One inequality for both, if they differ by a sign."""
        if self.constant.expression() != other.constant.expression():
            return None
        mine = [bar for bar in self.bars if bar not in other.bars]
        theirs = [bar for bar in other.bars if bar not in self.bars]
        shared = [bar for bar in self.bars if bar in other.bars]
        if not (mine or theirs) and (parts := _sum_and_difference(self.right, other.right)):
            return _Bars((*shared, _unsigned(parts[1])), parts[0], self.constant)
        one_differs = len(mine) == len(theirs) == 1 and self.right == other.right
        if one_differs and (parts := _sum_and_difference(mine[0], theirs[0])):
            bars = sorted(map(_unsigned, parts), key=lambda bar: bar.monoms(), reverse=True)
            return replace(self, bars=(*shared, *bars))
        return None


def _sum_and_difference(f: fmpq_mpoly, g: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly] | None:
    """A and B, if these are A + B and A - B, and no term is in both."""
    mean, half = (f + g) / 2, (f - g) / 2
    return (mean, half) if half and not set(mean.monoms()) & set(half.monoms()) else None


def _unsigned(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    return polynomial if polynomial.leading_coefficient() > 0 else -polynomial


def _in_a_linear_form(polynomial: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_poly] | None:
    """A linear form and p, if the polynomial is p of it."""
    ring = polynomial.context()
    slopes = [polynomial.derivative(k) for k in range(ring.nvars())]
    k, first = next((k, slope) for k, slope in enumerate(slopes) if slope)
    ratios = [s.leading_coefficient() / first.leading_coefficient() if s else 0 for s in slopes]
    if any(slope != first * ratio for slope, ratio in zip(slopes, ratios, strict=True)):
        return None
    terms = (x * ratio for x, ratio in zip(ring.gens(), ratios, strict=True))
    form = _unsigned(primitive(sum(terms, ring.constant(0)))[1])
    on_axis = {sum(e): c for e, c in polynomial.terms() if sum(e) == e[k]}
    scale = form.leading_coefficient()
    return form, fmpq_poly([on_axis.get(j, 0) / scale**j for j in range(max(on_axis) + 1)])


def _one_interval(polynomials: Sequence[fmpq_poly]) -> RealSet | None:
    """Where they are all positive, if that is one interval."""

    def holds(point: Scalar) -> bool:
        sample = point.as_rational()
        return sample is not None and all(p(sample) > 0 for p in polynomials)

    with suppress(UndecidedError):
        found = Line(Domain((Scalar.symbol("t", True),)), holds, polynomials).real_set()
        if len(found.intervals) == 1 and any(map(_is_finite, found.intervals[0])):
            return found
    return None


def bound_blocks(
    conditions: Sequence[Scalar | None], write: Callable[[int], object] | None = None
) -> list[Block]:
    """All are > 0. `write` gives the form of one that stays as it is, as any that is None does."""
    symbols = {s for each in conditions if each is not None for s in each.symbols}
    ends = _EndWriter({symbol.name for symbol in symbols})
    field = rational_functions(symbol for symbol in symbols if symbol.real)
    polynomials = {
        k: field.lift(quotient, each.narrowed().field).numerator
        for k, each in enumerate(conditions)
        if each is not None
        and (quotient := as_quotient(each))
        and quotient.denominator.is_one()
        and all(symbol.real for symbol in each.symbols)
    }
    told: dict[int, Block | None] = dict.fromkeys(range(len(conditions)))
    bars = {k: _Bars((), polynomial) for k, polynomial in polynomials.items()}
    for k, polynomial in polynomials.items():
        content, factors = polynomial.factor_squarefree()
        if content > 0 and [exponent for _, exponent in factors] == [2]:
            told[k] = Equation(field.polynomial_expression(primitive(factors[0][0])[1]), 0, "!=")
            del bars[k]
    for (first, second), line in _solved_pairs(polynomials, field):
        if first in bars and second in bars:
            del bars[first], bars[second], told[max(first, second)]
            told[min(first, second)] = line
    for form, places, found in _linear_groups({k: polynomials[k] for k in bars}):
        first, (low, high) = places[0], found.intervals[0]
        for k in places:
            del bars[k], told[k]
        if found.symmetric and isinstance(high, Scalar):
            bars[first] = _Bars((form,), form * 0, high)
        else:
            told[first] = ends.between(low, field.polynomial_expression(form), high)
    while pair := next((p for p in combinations(bars, 2) if bars[p[0]].merged(bars[p[1]])), None):
        first, second = sorted(pair)
        bars[first] = bars[first].merged(bars.pop(second)) or bars[first]
        told.pop(second, None)
    told |= {k: _with_bars(each, field, ends) for k, each in bars.items() if each.bars}
    write = write or conditions.__getitem__
    return [told[k] or Equation(write(k), 0, ">") for k in sorted(told)] + ends.sentences


def _solved_pairs(
    polynomials: dict[int, fmpq_mpoly], field: RationalFunctions
) -> Iterator[tuple[tuple[int, int], Equation]]:
    """low < x < high, where only two short conditions hold x, and bars do not join them."""
    for k, x in enumerate(field.ring.gens()):
        places = [j for j, p in polynomials.items() if p.degrees()[k] > 0]
        slopes = {j: polynomials[j].derivative(k) for j in places}
        if len(places) != 2 or not all(slope.is_constant() for slope in slopes.values()):
            continue
        lower, upper = sorted(places, key=lambda j: -slopes[j].leading_coefficient())
        low, high = (x - polynomials[j] / slopes[j] for j in (lower, upper))
        if (
            slopes[lower].leading_coefficient() > 0 > slopes[upper].leading_coefficient()
            and max(low.total_degree(), high.total_degree()) >= 2
            and max(len(low), len(high)) <= _MOST_TERMS_SOLVED
            and not _sum_and_difference(polynomials[lower], polynomials[upper])
        ):
            left, middle, right = (
                signed_sum(terms_of(field.polynomial_expression(side))) for side in (low, x, high)
            )
            yield (lower, upper), Equation(Relation(left, "<", middle), right, "<")


def _linear_groups(
    polynomials: dict[int, fmpq_mpoly],
) -> Iterator[tuple[fmpq_mpoly, list[int], RealSet]]:
    """The conditions that together put one linear form in an interval."""
    found = {k: pair for k, p in polynomials.items() if (pair := _in_a_linear_form(p))}
    while found:
        form, _ = next(iter(found.values()))
        places = [k for k, (other, _) in found.items() if other == form]
        group = [found.pop(k)[1] for k in places]
        # A single linear condition may yet pair with another.
        if len(form) > 1 and sum(p.degree() for p in group) == 1:
            continue
        if real_set := _one_interval(group):
            yield form, places, real_set


def _with_bars(bound: _Bars, field: RationalFunctions, ends: _EndWriter) -> Equation:
    terms = []
    for bar in bound.bars:
        content, inner = primitive(bar)
        inside = signed_sum(terms_of(field.polynomial_expression(_unsigned(inner))))
        terms.append(multiply(Number(abs(content)), Call("Abs", (inside,))))
    if bound.constant.terms:
        return Equation(add(*terms), ends(bound.constant), "<")
    right = signed_sum(terms_of(field.polynomial_expression(bound.right)))
    return Equation(add(*terms), right, "<")


def lines_needed(conditions: Sequence[Scalar]) -> int:
    return sum(isinstance(block, Equation) for block in bound_blocks(conditions))
