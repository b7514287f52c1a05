"""A user's formula for û, against the derived one."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from flint import fmpq

from exactop.closed_forms.covariances import ends
from exactop.closed_forms.evaluation import Evaluator, Exact
from exactop.closed_forms.factored import Factored
from exactop.closed_forms.formula import Formula
from exactop.closed_forms.given import MOMENT, UHAT, Place
from exactop.closed_forms.valuation import Expansion, Valuation, at_point
from exactop.errors import InputError, TooLargeError, UndecidedError
from exactop.fields.reading import as_expression
from exactop.fields.scalar import Scalar
from exactop.moments.given import differ
from exactop.moments.table import Index
from exactop.notation.blocks import Block, Equation, Paragraph
from exactop.notation.display import Result
from exactop.notation.expression import Expression, Symbol, walk
from exactop.notation.known import Known

if TYPE_CHECKING:
    from exactop.closed_forms.derivation import Derivation

_DRAWS = 2000
_POINTS_COMPARED = 24
# Values x for which 1 - x² is a square come first, so that a counterexample is easy to check.
_PLAIN_VALUES = ((3, 5), (-3, 5), (4, 5), (-4, 5), (1, 2), (-1, 2), (0, 1))
_PLAIN_DRAWS = 40


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Result):
    """`equal` is None if it could not be decided. Where it is False, `counterexample` gives
    admissible values of the symbols at which the formula is `claimed` and û is `derived`.
    """

    level: Index
    equal: bool | None
    known: Known
    counterexample: Mapping[str, Scalar] | None = None
    claimed: Scalar | None = None
    derived: Scalar | None = None
    reason: str | None = None

    @property
    def status(self) -> int:
        return 3 if self.equal is None else 0 if self.equal else 1

    def __bool__(self) -> bool:
        if self.equal is None:
            raise UndecidedError(self.reason)
        return self.equal

    def facts(self) -> dict[str, object]:
        names = ("counterexample", "claimed", "derived", "reason")
        details = {name: value for name in names if (value := getattr(self, name)) is not None}
        return {"equal": self.equal, **details, "known": self.known}

    def blocks(self) -> list[Block]:
        name = "uhat[{},{}]".format(*self.level)
        if self.equal:
            return [Paragraph(f"The formula equals {name} ({self.known}).")]
        if self.counterexample is None:
            return [Paragraph(f"Whether the formula equals {name} is undecided. {self.reason}")]
        place = " The functional is positive definite at" * bool(self.counterexample)
        return [
            Paragraph(f"The formula is not {name} ({self.known}).{place}"),
            *(Equation(Symbol(symbol), value) for symbol, value in self.counterexample.items()),
            Paragraph("There the formula gives ", self.claimed, ", but"),
            Equation(name, self.derived),
        ]


def compare(derivation: Derivation, formula: object, level: Index) -> Comparison:
    """A cheap proof is tried first, then a search for a counterexample, then a full expansion."""
    claim = formula.expression() if isinstance(formula, Formula) else as_expression(formula)
    names = {node.name for node in walk(claim) if isinstance(node, Symbol)}
    meanings = {name: _meaning(derivation, name) for name in sorted(names)}
    algebra, derived = derivation.covariances.algebra, derivation.uhat[level]
    try:
        claimed = Evaluator(algebra, lambda symbol: meanings[symbol.name])(claim)
    except ZeroDivisionError:
        raise InputError("The formula divides by zero.") from None
    difference = algebra.sum([claimed, -algebra.sum(derived.terms)])
    if difference.is_zero:
        return Comparison(level, True, derivation.known)
    compared = 0
    for point in admissible_points(derivation):
        there = at_point(point)
        value, true = _claimed_at(claim, meanings, there), there.sum(derived.terms).narrowed()
        if value is not None and differ(value, true):
            known = Known.weakest(Known.EXACT, derivation.known)
            return Comparison(level, False, known, point, value, true)
        if (compared := compared + 1) == _POINTS_COMPARED:
            break
    try:
        if Expansion().sum([difference]).is_zero():
            return Comparison(level, True, derivation.known)
        obstacle = "their difference does not cancel"
    except TooLargeError:
        obstacle = "their difference is too large to expand"
    except UndecidedError:
        obstacle = "equality rests on a sign that is not known"
    reason = f"They differ at none of {compared} admissible points, but {obstacle}."
    return Comparison(level, None, Known.NUMERIC, reason=reason)


def _meaning(derivation: Derivation, name: str) -> Factored:
    """A name is a symbol of the problem, a given entry, a moment or a û."""
    covariances = derivation.covariances
    for symbol in derivation.variables:
        if symbol.name == name:
            return covariances.algebra.symbol(symbol)
    value = None
    if (place := Place.named(name)) and place.key in derivation.entries:
        if place.letter == derivation.given.entries[place.key].letter:
            value = covariances.entry(place.key)
        elif place.letter == MOMENT:
            value = covariances.covariance(*ends(place.key), frozenset())
        elif place.letter == UHAT and place.key in derivation.uhat:
            value = covariances.algebra.sum(derivation.uhat[place.key].terms)
    if place is None or value is None:
        symbols = ", ".join(symbol.name for symbol in derivation.variables) or "none"
        raise InputError(f"The formula uses {place or name}, but the symbols are: {symbols}.")
    return value.conjugate() if place.conjugated else value


def _claimed_at(
    claim: Expression, meanings: Mapping[str, Factored], there: Valuation
) -> Scalar | None:
    """None where the formula has no value."""
    try:
        value: Scalar = Evaluator(Exact(), lambda s: there.sum([meanings[s.name]]))(claim)
    except (ZeroDivisionError, InputError):
        return None
    return value.narrowed()


def admissible_points(derivation: Derivation) -> Iterator[dict[str, Scalar]]:
    """Rational points at which every condition holds, the same on every run."""
    draws = random.Random(0)
    for attempt in range(_DRAWS if derivation.variables else 1):
        point = {symbol.name: _drawn(draws, symbol, attempt) for symbol in derivation.variables}
        try:
            if derivation.holds_at(point):
                yield point
        except InputError:
            continue


def _drawn(draws: random.Random, symbol: Symbol, attempt: int) -> Scalar:
    if attempt < _PLAIN_DRAWS:
        value = fmpq(*draws.choice(_PLAIN_VALUES))
        imaginary = not symbol.real and attempt >= _PLAIN_DRAWS // 8 and draws.random() < 0.5
        return Scalar.gaussian(0, value) if imaginary else Scalar.rational(value)
    # Most values are small, as correlations are, and a few are large, as c[0,0] may have to be.
    size = draws.choice((1, 5, 50)) * 10 if draws.random() < 0.15 else 1
    re, im = (fmpq(draws.randint(-9, 9) * size, 10 * (1 + attempt % 4)) for _ in range(2))
    return Scalar.gaussian(re, 0 if symbol.real else im)
