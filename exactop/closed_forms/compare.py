"""A user's formula for û, against the derived one."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from flint import fmpq

from exactop.closed_forms.covariances import ends
from exactop.closed_forms.criterion import Criterion
from exactop.closed_forms.evaluation import AlgebraicEvaluator, Exact
from exactop.closed_forms.products import ONE, Atom, AtomProduct
from exactop.closed_forms.stated_formula import Claim
from exactop.closed_forms.substitution import Expansion, at_point
from exactop.errors import InputError, TooLargeError, UndecidedError
from exactop.expressions.symbols import free_symbols
from exactop.expressions.tree import Expression, Symbol, require_same, walk
from exactop.moments.given import MOMENT, UHAT, Place
from exactop.moments.reading import differ
from exactop.moments.table import Index, known_from
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.regions.assumption_text import assumption_blocks
from exactop.regions.assumptions import Assumptions, assumption_facts
from exactop.results import Answer, Known
from exactop.runtime import limits
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import Scalar
from exactop.scalars.substitution import means

_DRAWS = 2000
_POINTS_COMPARED = 24
# With most of these, 1 - |x|² is a square.
_PLAIN_VALUES = ("0", "1", "3/5", "-3/5", "3i/5", "1/2", "1/10", "i/10")
# An expansion here takes many products, each up to the limit, so it gets a part of the limit only.
_SHARE_OF_THE_LIMIT = 20

Assignment = dict[str, Scalar]


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Answer):
    """Whether a formula is û[n,m]. In an `if`, an undecided answer raises an error.

    Attributes
    ----------
    level
        (n, m).
    equal
        None if it could not be decided, and `reason` then says why.
    known
        How that is known.
    counterexample, claimed, derived
        If it is not: admissible values of the symbols, and the formula and û there.
    assumed
        The inequalities under which the answer holds.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.derive(xo.Functional.from_parameters({(1, 0): "a", (1, 1): "v"}))
    >>> answer = found.compare("2*v")
    >>> answer.equal, answer.claimed == answer.derived
    (False, False)
    """

    level: Index
    equal: bool | None
    known: Known
    counterexample: Mapping[str, Scalar] | None = None
    claimed: Scalar | None = None
    derived: Scalar | None = None
    reason: str | None = None
    assumed: Assumptions = ()

    @property
    def _truth(self) -> bool | None:
        return self.equal

    def facts(self) -> dict[str, object]:
        names = ("counterexample", "claimed", "derived", "reason")
        details = {name: value for name in names if (value := getattr(self, name)) is not None}
        return {
            "equal": self.equal,
            **details,
            **assumption_facts(self.assumed),
            "known": self.known,
        }

    def blocks(self) -> list[Block]:
        return self.findings() + assumption_blocks(self.assumed)

    def findings(self) -> list[Block]:
        """The blocks that tell the verdict, without the assumptions."""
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


def compare(criterion: Criterion, claim: Claim, level: Index) -> Comparison:
    """A cheap proof is tried first, then a search for a counterexample, then a full expansion."""
    if taken := claim.names & {symbol.name for symbol in criterion.variables}:
        raise InputError(f"The formula defines {min(taken)}, which is a symbol of the functional.")
    trial = _ClaimTrial(criterion, claim.value, level)
    difference = trial.difference()
    if difference is not None and difference.is_zero:
        return Comparison(level, True, criterion.known)
    compared = 0
    for point in islice(_admissible_points(criterion), _POINTS_COMPARED):
        if trial.refutation(point) is not None:
            return trial.plainest(point)
        compared += 1
    if (obstacle := _obstacle(difference)) is None:
        return Comparison(level, True, criterion.known)
    reason = f"No difference shows at {compared} admissible points, but {obstacle}."
    return Comparison(level, None, Known.NUMERIC, reason=reason)


def _obstacle(difference: AtomProduct | None) -> str | None:
    """What keeps a full expansion from proving that the difference is zero."""
    if difference is None:
        return "the formula takes a root of something that is not known to be positive"
    try:
        with limits.raised(terms=max(limits.current().terms // _SHARE_OF_THE_LIMIT, 1)):
            return None if Expansion().sum([difference]).is_zero() else "it does not cancel"
    except TooLargeError:
        return "it is too large to expand within the limit on terms"
    except UndecidedError:
        return "equality rests on a sign that is not known"


class _Recogniser(AlgebraicEvaluator):
    """A û that a formula spells out becomes the atom by which the derivation names it."""

    def __init__(self, criterion: Criterion, meanings: Mapping[str, AtomProduct]) -> None:
        algebra = criterion.covariances.algebra
        super().__init__(algebra, lambda symbol: meanings[symbol.name])
        spelled = {atom: algebra.sum(atom.terms) for atom in algebra.named}
        self.met: set[Atom] = set()
        self._ratios = {value.shape: atom**1 / value for atom, value in spelled.items()}

    def _value(self, expression: Expression) -> AtomProduct:
        value = self.recognised(super()._value(expression))
        self.met |= value.powers.keys()
        return value

    def recognised(self, value: AtomProduct) -> AtomProduct:
        return value * self._ratios.get(value.shape, ONE)


class _ClaimTrial:
    def __init__(self, criterion: Criterion, claim: Expression, level: Index) -> None:
        self.criterion = criterion
        self.claim = claim
        self.level = level
        self.terms = criterion.uhat[level].terms
        names = {node.name for node in walk(claim) if isinstance(node, Symbol)}
        own = {symbol.name: symbol for symbol in criterion.variables}
        for symbol in free_symbols(claim):
            if symbol.name in own and not means(symbol, own[symbol.name]):
                require_same(symbol, own[symbol.name])
        self.meanings = {name: _meaning(criterion, name) for name in sorted(names)}

    def difference(self) -> AtomProduct | None:
        """None if a root in the formula may not be real, as the algebra takes all roots to be."""
        algebra = self.criterion.covariances.algebra
        value = _Recogniser(self.criterion, self.meanings)
        try:
            claimed = value(self.claim)
        except ZeroDivisionError:
            raise InputError("The formula divides by zero.") from None
        radicands = [atom.square for atom in value.met - self.criterion.real_roots if atom.square]
        if not all(map(algebra.signs.is_nonnegative, radicands)):
            return None
        return algebra.sum([claimed, -value.recognised(algebra.sum(self.terms))])

    def refutation(self, point: Assignment) -> Comparison | None:
        """At an admissible point. Where the formula has no value, nothing is concluded."""
        there = at_point(point)
        try:
            claimed = AlgebraicEvaluator(Exact(), lambda s: there.sum([self.meanings[s.name]]))(
                self.claim
            )
        except (ZeroDivisionError, InputError):
            return None
        derived = there.sum(self.terms)
        if not differ(claimed, derived):
            return None
        known = Known.weakest(Known.EXACT, self.criterion.known, known_from([claimed]))
        return Comparison(self.level, False, known, point, claimed.narrowed(), derived.narrowed())

    def plainest(self, point: Assignment) -> Comparison:
        """The refutation, with each value made as plain as it can be, to be checked by hand."""
        for symbol in self.criterion.variables:
            values = (
                scalar(typed) for typed in _PLAIN_VALUES if not (symbol.real and "i" in typed)
            )
            plainer = ({**point, symbol.name: value} for value in values)
            refuting = (
                p for p in plainer if _holds(self.criterion, p) and self.refutation(p) is not None
            )
            point = next(refuting, point)
        found = self.refutation(point)
        assert found is not None
        return found


def _meaning(criterion: Criterion, name: str) -> AtomProduct:
    """A name is a symbol of the problem, a given entry, a moment or a û."""
    covariances = criterion.covariances
    for symbol in criterion.variables:
        if symbol.name == name:
            return covariances.algebra.symbol(symbol)
    value = None
    if (place := Place.named(name)) and place.key in criterion.entries:
        if place.letter == criterion.given.entries[place.key].letter:
            value = covariances.entry(place.key)
        elif place.letter == MOMENT:
            value = covariances.covariance(*ends(place.key), frozenset())
        elif place.letter == UHAT and place.key in criterion.uhat:
            value = covariances.algebra.sum(criterion.uhat[place.key].terms)
    if place is None or value is None:
        symbols = ", ".join(symbol.name for symbol in criterion.variables) or "none"
        advice = f" Define it after the formula, as in 'where {name} = ...'." * (place is None)
        raise InputError(
            f"The formula uses {place or name}, but the symbols are: {symbols}.{advice}"
        )
    return value.conjugate() if place.conjugated else value


def _holds(criterion: Criterion, point: Assignment) -> bool:
    try:
        return criterion.holds_at(point)
    except InputError:
        return False


def _admissible_points(criterion: Criterion) -> Iterator[Assignment]:
    """Rational points at which every condition holds, the same on every run."""
    draws = random.Random(0)
    for attempt in range(_DRAWS if criterion.variables else 1):
        point = {symbol.name: _drawn(draws, symbol, attempt) for symbol in criterion.variables}
        if _holds(criterion, point):
            yield point


def _drawn(draws: random.Random, symbol: Symbol, attempt: int) -> Scalar:
    # Most values are small, as correlations are, and a few are large, as c[0,0] may have to be.
    size = draws.choice((10, 50, 500)) if draws.random() < 0.1 else 1
    re, im = (fmpq(draws.randint(-9, 9) * size, 10 * (1 + attempt % 4)) for _ in range(2))
    return Scalar.gaussian(re, 0 if symbol.real else im)
