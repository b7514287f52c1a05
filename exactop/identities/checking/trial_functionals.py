"""The functionals on which a statement is tried: numbers first, and symbols for a proof."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count, takewhile
from random import Random
from typing import Any

from exactop.errors import InputError, NotPositiveError, TooLargeError, UndecidedError
from exactop.expressions.tree import Expression, Symbol, indexed_name
from exactop.fields.balls import fall_back
from exactop.functional import Functional, random_functional
from exactop.identities.checking.generic_expansion import (
    are_plain,
    symbolic_evaluator,
    within_reach,
)
from exactop.identities.checking.random_values import (
    DRAWS_FOR_A_POINT,
    extremes,
    random_values,
    small_values,
)
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.language.indices import Scope
from exactop.moments.constraints import Constraint, constrained, generic_for
from exactop.moments.given import MOMENT, PARAMETER, UHAT, Entry, Given, Place
from exactop.moments.table import Index, indices_up_to
from exactop.runtime import limits
from exactop.scalars.reading import RealSymbols
from exactop.scalars.scalar import Scalar
from exactop.spectral.bernstein_szego import bernstein_szego
from exactop.spectral.bernstein_szego_examples import random_bernstein_szego

# How many symbols each small point leaves other than zero.
_SMALL_SUPPORTS = (1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 6, 6, 8, 12, 0, 1, 2, 3)
# The last few have c[0,0] = 2, for a statement that holds where it is 1.
_SMALL_POINTS_OF_MASS_ONE = 18
_MOST_POINTS = 6


class TrialFunctionals:
    """Gives its functionals as Evaluators, and keeps them for the next statement."""

    seed: int | None = None
    # How many points a statement must hold at.
    enough = 2
    last_level: Index | None = None
    # Generic moments, if a proof for them is likely to be quicker than one for this special case.
    wider: TrialFunctionals | None = None
    # What the points are, as a template for the sentence "Checked at …".
    points_are = ""
    none_found = "no values of the symbols were found that are positive definite"

    def __init__(self) -> None:
        self._made: dict[object, IdentityEvaluator | None] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_made": {}}

    def points(self, level: Index) -> Iterator[IdentityEvaluator]:
        """Positive definite functionals of numbers."""
        points = (self._kept(self._point, level, k) for k in range(_MOST_POINTS))
        return filter(None, takewhile(bool, points))

    def small_points(self, level: Index) -> Iterator[IdentityEvaluator]:
        """Those that would make a counterexample easy to read."""
        indices = range(len(_SMALL_SUPPORTS))
        return filter(None, (self._kept(self._small_point, level, k) for k in indices))

    def extreme_points(self, level: Index) -> Iterator[IdentityEvaluator]:
        """Those that random points miss: uncorrelated, very large or small, or nearly singular."""
        return iter(())

    def suspects(
        self, level: Index, claims: Sequence[Expression], scope: Scope
    ) -> Iterator[IdentityEvaluator]:
        """Those at which the claims seem false in floating point. UndecidedError if they cannot be
        evaluated so."""
        return iter(())

    def general(self, level: Index) -> IdentityEvaluator | None:
        """The functional in symbols that stands for all the points, if it is within reach."""
        return self._kept(self._general, level)

    def _kept(
        self, make: Callable[..., IdentityEvaluator | None], *arguments: Any
    ) -> IdentityEvaluator | None:
        key = make.__name__, arguments
        if key not in self._made:
            self._made[key] = make(*arguments)
        return self._made[key]

    def _point(self, level: Index, k: int) -> IdentityEvaluator | None:
        raise NotImplementedError

    def _small_point(self, level: Index, k: int) -> IdentityEvaluator | None:
        return None

    def _general(self, level: Index) -> IdentityEvaluator | None:
        return None


class Numbers(TrialFunctionals):
    """The user's own moments."""

    def __init__(self, functional: Functional) -> None:
        super().__init__()
        self.functional = functional
        self.last_level = functional.degree

    def _point(self, level: Index, k: int) -> IdentityEvaluator | None:
        return None if k else IdentityEvaluator(_tractable(_cut(self.functional, level)))


class _Drawn(TrialFunctionals):
    """Symbols, and points drawn by giving them values until the functional is positive."""

    seed: int

    def __init__(self, seed: int) -> None:
        super().__init__()
        self.seed = seed

    def _point(self, level: Index, k: int) -> IdentityEvaluator | None:
        draw = partial(random_values, *self._sorted_symbols(level), Random(f"{self.seed} {k}"))
        return self._first_positive(level, map(draw, range(DRAWS_FOR_A_POINT)))

    def _small_point(self, level: Index, k: int) -> IdentityEvaluator | None:
        mass = 1 + (k >= _SMALL_POINTS_OF_MASS_ONE)
        draw = partial(small_values, *self._sorted_symbols(level), Random(k), mass=mass)
        return self._first_positive(level, map(draw, [_SMALL_SUPPORTS[k]] * 4))

    def _first_positive(
        self, level: Index, draws: Iterator[dict[str, Scalar]]
    ) -> IdentityEvaluator | None:
        return next(filter(None, (self._if_positive(level, values) for values in draws)), None)

    def extreme_points(self, level: Index) -> Iterator[IdentityEvaluator]:
        at = partial(self._if_positive, level)
        return filter(None, extremes(*self._sorted_symbols(level), at))

    def suspects(
        self, level: Index, claims: Sequence[Expression], scope: Scope
    ) -> Iterator[IdentityEvaluator]:
        # The search needs NumPy, which is slow to import and which most checks do without.
        from exactop.identities.checking.counterexample_search import suspects

        if (given := self._entries(level)).symbols:
            for values in suspects(given, claims, scope, self.seed):
                if (point := self._if_positive(level, values)) is not None:
                    yield point

    def _if_positive(self, level: Index, values: dict[str, Scalar]) -> IdentityEvaluator | None:
        try:
            functional = self._at(level, values)
            if functional.positivity().status != 0:
                return None
        except TooLargeError:
            raise
        except (InputError, NotPositiveError, ZeroDivisionError):
            return None  # The values lie on a pole, or make a radicand negative.
        return IdentityEvaluator(
            functional, {k: x for k, x in values.items() if not Place.named(k)}
        )

    def _sorted_symbols(self, level: Index) -> tuple[list[Symbol], list[Symbol]]:
        """Those of the entry at (0,0), and the others."""
        given = self._entries(level)
        origin = given.entries[0, 0].value.symbols
        ordered = sorted(given.symbols, key=lambda symbol: symbol.name)
        return [s for s in ordered if s in origin], [s for s in ordered if s not in origin]

    def _entries(self, level: Index) -> Given:
        """The entries in which `_at` puts values."""
        raise NotImplementedError

    def _at(self, level: Index, values: dict[str, Scalar]) -> Functional:
        raise NotImplementedError


class Symbolic(_Drawn):
    """The user's moments in symbols."""

    points_are = "{count} random choice{s} of the symbols"

    def __init__(self, functional: Functional, seed: int) -> None:
        super().__init__(seed)
        self.wider = None if are_plain(functional.moments) else Generic([], False, seed)
        self.functional = functional
        self.last_level = functional.degree

    def _entries(self, level: Index) -> Given:
        moments = _cut(self.functional, level).moments
        return Given(level, {key: Entry(MOMENT, moments[key]) for key in indices_up_to(level)})

    def _at(self, level: Index, values: dict[str, Scalar]) -> Functional:
        return _cut(self.functional, level).substitute(values)

    def _general(self, level: Index) -> IdentityEvaluator | None:
        functional = _cut(self.functional, level)
        moments = functional.moments
        return (
            symbolic_evaluator(functional)
            if within_reach(level, moments.symbols, are_plain(moments))
            else None
        )


class Generic(_Drawn):
    """A symbol for each moment, or for each parameter if the constraints are on parameters."""

    def __init__(self, constraints: list[Constraint], real: RealSymbols, seed: int) -> None:
        super().__init__(seed)
        self.constraints = constraints
        self.real = real
        self.wider = Generic([], False, seed) if constraints else None
        kind = "rational" if real is True else "Gaussian rational"
        self.points_are = f"{{count}} random {kind} point{{s}}" + " under the constraints" * bool(
            constraints
        )

    def given(self, level: Index) -> Given:
        generic = generic_for(level, self.constraints, MOMENT, self.real)
        letter = generic.entries[0, 0].letter
        mass = Entry(letter, Scalar.symbol(indexed_name(letter, 0, 0), real=True))
        entries = {**generic.entries, (0, 0): mass}
        return constrained(Given(level, entries), self.constraints, self.real)

    def _point(self, level: Index, k: int) -> IdentityEvaluator | None:
        if self.constraints or not isinstance(self.real, bool):
            return super()._point(level, k)
        return IdentityEvaluator(random_functional(level, self.seed + k, real=self.real))

    def _entries(self, level: Index) -> Given:
        return Given(level, _with_uhat(self.given(level)))

    def _at(self, level: Index, values: dict[str, Scalar]) -> Functional:
        entries = self._entries(level).entries
        numbers = {key: Entry(letter, x.substitute(values)) for key, (letter, x) in entries.items()}
        return Functional(Given(level, numbers))

    def _general(self, level: Index) -> IdentityEvaluator | None:
        given = self.given(level)
        plain = all(entry.letter == MOMENT for entry in given.entries.values())
        reachable = within_reach(level, given.symbols, plain)
        return symbolic_evaluator(Functional(given)) if reachable else None


class SmallIntegers(Generic):
    """One point with short numbers, for the whole catalogue at a level where a point costs seconds.

    It has dozens of random coordinates, but few values for each, so typed identities do not use it.
    """

    enough = 1

    def _point(self, level: Index, k: int) -> IdentityEvaluator | None:
        random = Random(self.seed + k)

        def part() -> int:
            return random.choice((-3, -2, -1, 1, 2, 3))

        moments = {
            index: Scalar.gaussian(part(), 0 if self.real else part())
            for index in indices_up_to(level)
        }
        for mass in count(8, 8):
            functional = Functional.from_moments({**moments, (0, 0): mass})
            if functional.positivity().status == 0:
                break
        return IdentityEvaluator(functional)


class WithFreeSymbols(TrialFunctionals):
    """The functionals of `source`, each with complex values for symbols that they do not hold."""

    def __init__(self, source: TrialFunctionals, names: Sequence[str]) -> None:
        super().__init__()
        self.source, self.names = source, names
        self.seed, self.enough = source.seed, source.enough
        self.points_are, self.none_found = source.points_are, source.none_found

    def points(self, level: Index) -> Iterator[IdentityEvaluator]:
        return self._with_values(self.source.points(level), 97)

    def small_points(self, level: Index) -> Iterator[IdentityEvaluator]:
        return self._with_values(self.source.small_points(level), 2)

    def suspects(
        self, level: Index, claims: Sequence[Expression], scope: Scope
    ) -> Iterator[IdentityEvaluator]:
        raise UndecidedError("The search does not move free symbols.")

    def _with_values(
        self, points: Iterator[IdentityEvaluator], size: int
    ) -> Iterator[IdentityEvaluator]:
        part = partial(Random(self.seed).randint, -size, size)
        for point in points:
            values = {name: Scalar.gaussian(part(), part()) for name in self.names}
            yield IdentityEvaluator(point.functional, values)


class BernsteinSzegoMeasures(TrialFunctionals):
    """The moments of 1/|p|² for a stable p whose degree is `slack` below the level."""

    points_are = "{count} random Bernstein-Szegő measure{s}"
    seed: int

    def __init__(self, slack: Index, real: bool, seed: int, enough: int = 2) -> None:
        super().__init__()
        self.slack, self.real, self.seed, self.enough = slack, real, seed, enough

    def _point(self, level: Index, k: int) -> IdentityEvaluator | None:
        degree = level[0] - self.slack[0], level[1] - self.slack[1]
        functional = random_bernstein_szego(degree, self.seed + k, real=self.real)
        return IdentityEvaluator(bernstein_szego(functional).extend(level))


def _cut(functional: Functional, level: Index) -> Functional:
    if level == functional.degree:
        return functional
    if functional.assumed:
        return Functional.from_moments(functional.moments, level, assume=functional.assumed)
    return Functional(functional.moments.restricted(level), level)


def _tractable(functional: Functional) -> Functional:
    """As balls, if the moments are long sums of roots: one identity would then take minutes."""
    moments, tower = functional.moments, limits.current().tower
    if all(2 * len(c.terms) <= tower for c in moments.values()):
        return functional
    field = fall_back(f"the moments hold too many roots to check identities under tower={tower}")
    return Functional(moments.map(lambda c: Scalar.of(field, c.element_of(field))), moments.level)


def _with_uhat(given: Given) -> dict[Index, Entry]:
    """A u[n,m] that is free may as well be û[n,m], which needs no new root."""
    entries = dict(given.entries)
    for key, (letter, value) in given.entries.items():
        others = (entry.value.symbols for place, entry in given.entries.items() if place != key)
        is_own = [symbol.name for symbol in value.symbols] == [indexed_name(PARAMETER, *key)]
        is_free = is_own and not any(value.symbols & symbols for symbols in others)
        if letter == PARAMETER and min(key) > 0 and is_free:
            entries[key] = Entry(UHAT, value)
    return entries
