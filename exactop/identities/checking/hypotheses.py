"""Functionals that meet a hypothesis, which random moments almost never do."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, product
from random import Random

from flint import fmpq

from exactop.errors import UndecidedError
from exactop.expressions.tree import ZERO as TYPED_ZERO
from exactop.expressions.tree import Expression, Indexed, Relation
from exactop.functional import Functional, random_functional
from exactop.identities.checking.trial_functionals import (
    BernsteinSzegoMeasures,
    Generic,
    TrialFunctionals,
)
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.language.failures import Undefined
from exactop.identities.language.indices import Scope, level_of
from exactop.identities.language.names import split_tilde
from exactop.identities.language.relations import decide, spelled_out
from exactop.identities.statement import Statement
from exactop.moments.constraints import read_constraints
from exactop.moments.table import Index, indices_up_to, order_of
from exactop.printing.formula_text import text
from exactop.scalars.reading import RealSymbols
from exactop.scalars.scalar import ONE, ZERO, Scalar
from exactop.spectral.bernstein_szego import bernstein_szego
from exactop.spectral.bernstein_szego_examples import random_bernstein_szego

# c[i,j] for both of each conjugate pair.
_MomentValues = dict[Index, Scalar]
# A linear form in the moments.
_MomentForm = dict[Index, Scalar]

_SMALL_SUPPORTS = (1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 6, 6)
_MARGINS = ("1",) * 4 + ("1/10",) * 8 + ("1/1000",) * 4
_MOST_POINTS = 4
_NUDGE = fmpq(1, 1000)


def chosen_by_entry(
    statement: Statement,
    real: RealSymbols,
    seed: int,
    enough: int,
    kept: dict[object, TrialFunctionals],
) -> TrialFunctionals | None:
    """The functionals that the catalogue names for a hypothesis. Statements share those `kept`."""
    entry = statement.entry
    if entry and entry.example:
        fixed = read_constraints([text(relation) for relation in statement.given])
        return kept.setdefault(statement.given, Generic(fixed, real, seed))
    if entry and entry.slack is not None:
        slack = statement.oriented(entry.slack)
        return kept.setdefault(slack, BernsteinSzegoMeasures(slack, real is True, seed, enough))
    return None


class MeetingHypotheses(TrialFunctionals):
    """Functionals that meet typed hypotheses at one level.

    The candidates are guesses, the most general first. Each is kept only if it is positive definite
    and the hypotheses hold for it exactly.
    """

    points_are = "{count} random functional{s} with the hypothesis"
    none_found = "no positive definite moments were found that meet the hypothesis"
    seed: int
    enough = _MOST_POINTS

    def __init__(self, hypotheses: Sequence[Expression], level: Index, seed: int = 0) -> None:
        super().__init__()
        self.hypotheses, self.seed = hypotheses, seed
        self.scope: Scope = dict(zip("nm", level, strict=True))
        self._met: dict[Index, list[IdentityEvaluator]] = {}

    def points(self, level: Index) -> Iterator[IdentityEvaluator]:
        if level not in self._met:
            found = chain(self._meeting(self._general_guesses(level)), self.small_points(level))
            self._met[level] = list(islice(found, _MOST_POINTS))
        return iter(self._met[level])

    def small_points(self, level: Index) -> Iterator[IdentityEvaluator]:
        points = (self._kept(self._small_point, level, k) for k in range(len(_SMALL_SUPPORTS)))
        return filter(None, points)

    def suspects(
        self, level: Index, claims: Sequence[Expression], scope: Scope
    ) -> Iterator[IdentityEvaluator]:
        """Nearly singular ones, since a descent in floating point would leave the hypotheses."""
        vanishing = self._vanishing(level)
        for k, margin in enumerate(_MARGINS):
            near = random_functional(level, self.seed + k, margin=margin).moments
            moments = _whole({index: c / near[0, 0] for index, c in near.halved().items()})
            yield from self._meeting([_solved(moments, level, vanishing, bool(k % 2))])

    def _small_point(self, level: Index, k: int) -> IdentityEvaluator | None:
        moments = _small_moments(level, Random(k), _SMALL_SUPPORTS[k])
        guess = _solved(moments, level, self._vanishing(level), swapped=bool(k % 2))
        return next(self._meeting([guess]), None)

    def _general_guesses(self, level: Index) -> Iterator[Functional | None]:
        random, vanishing = Random(self.seed), self._vanishing(level)
        n, m = min(self.scope["n"], level[0]), min(self.scope["m"], level[1])
        for swapped in (False, True):
            yield _solved(_dense_moments(level, random), level, vanishing, swapped)
        # Past n = 1 and m = 1 a solution is positive definite only near another one.
        if min(n, m) == 2 and all(name in ("K", "Kt") for name, _ in vanishing):
            near = bernstein_szego(random_bernstein_szego((n, m), self.seed)).extend(level).moments
            moved = _dense_moments(level, random).items()
            moments = {index: near[index] + c * _NUDGE for index, c in moved}
            yield _solved(moments, level, vanishing, n < m)
        # 𝒦 vanishes from the degree of a Bernstein-Szegő measure on, and Ê past it.
        degrees = [(n - a, m - b) for a, b in sorted(product(range(3), repeat=2), key=sum)]
        for degree in (degree for degree in degrees if min(degree) >= 0):
            own = [("K", degree)] * (min(degree) > 0)
            base = _solved(_dense_moments(degree, random), degree, own, degree[0] < degree[1])
            if base is None or base.positivity().status or not bernstein_szego(base).holds:
                base = random_bernstein_szego(degree, self.seed)
            yield bernstein_szego(base).extend(level)

    def _vanishing(self, reach: Index) -> list[tuple[str, Index]]:
        """The hypotheses of the form X[k,l] == 0, lowest first."""
        found = []
        for relation, scope in spelled_out(self.hypotheses, self.scope):
            if isinstance(relation, Relation) and relation.operator == "==":
                for side, other in (
                    (relation.left, relation.right),
                    (relation.right, relation.left),
                ):
                    if isinstance(side, Indexed) and other == TYPED_ZERO:
                        found.append((side.name, level_of(side, scope)))
        within = (x for x in found if 0 <= x[1][0] <= reach[0] and 0 <= x[1][1] <= reach[1])
        return sorted(within, key=lambda pair: sum(pair[1]))

    def _meeting(self, guesses: Iterable[Functional | None]) -> Iterator[IdentityEvaluator]:
        for guess in guesses:
            if guess is not None and guess.positivity().status == 0:
                point = IdentityEvaluator(guess)
                with suppress(Undefined, UndecidedError):
                    if decide(point, self.hypotheses, self.scope).difference is None:
                        yield point


def _dense_moments(level: Index, random: Random) -> _MomentValues:
    scale = 16 * order_of(level)

    def part() -> fmpq:
        return fmpq(random.choice((-1, 1)) * random.randint(1, 7), scale)

    return _whole({index: Scalar.gaussian(part(), part()) for index in indices_up_to(level)})


def _small_moments(level: Index, random: Random, support: int) -> _MomentValues:
    moments = dict.fromkeys(indices_up_to(level), ZERO)
    free = [index for index in moments if index != (0, 0)]
    for index in random.sample(free, min(support, len(free))):
        size = fmpq(1, random.randint(2, 3) * (1 + support // 3))
        moments[index] = Scalar.gaussian(*random.choice(((size, 0), (0, size))))
    return _whole(moments)


def _whole(half: _MomentValues) -> _MomentValues:
    return {**half, **{(-i, -j): c.conjugate() for (i, j), c in half.items()}, (0, 0): ONE}


def _transposed(moments: _MomentValues) -> _MomentValues:
    return {(j, i): c for (i, j), c in moments.items()}


def _solved(
    moments: _MomentValues, level: Index, vanishing: Sequence[tuple[str, Index]], swapped: bool
) -> Functional | None:
    """The moments, changed so that these matrices may vanish.

    For 𝒦 the last row of moments is solved for, or the last column if `swapped`.
    """
    for name, at in vanishing:
        plain, tilde = split_tilde(name)
        if plain not in ("K", "K1", "E"):
            continue
        turned = tilde if plain == "E" else swapped
        own = (at[1], at[0]) if turned else at
        found = _cleared(_transposed(moments) if turned else moments, plain, own)
        if found is None:
            return None
        moments = _transposed(found) if turned else found
    return Functional.from_moments({index: moments[index] for index in indices_up_to(level)})


def _cleared(moments: _MomentValues, name: str, level: Index) -> _MomentValues | None:
    """Each matrix vanishes if a Φ of a lower level is orthogonal to some more monomials.

    That is linear in the moments which the lower level does not have.
    """
    n, m = level
    if not n or (not m and name != "E"):
        return moments
    lower = (n - 1, m) if name == "E" else (n, m - 1)
    monomials = {
        "E": [(-1, k) for k in range(m + 1)],
        "K": [(k, m) for k in range(n)],
        "K1": [(k, -1) for k in range(n)],
    }[name]
    below = Functional.from_moments({index: moments[index] for index in indices_up_to(lower)})
    if below.positivity().status:
        return None
    terms = below.level(*lower).monic.terms()
    forms = [
        {(k - i, l - j): column[row, 0] for (i, j), column in terms.items()}
        for row in range(lower[1] + 1)
        for k, l in monomials
    ]
    return _annulled(forms, moments, lower)


def _annulled(
    forms: list[_MomentForm], moments: _MomentValues, fixed: Index
) -> _MomentValues | None:
    """Gauss-Jordan elimination in the moments past `fixed`. Those left free keep their values."""
    solved: dict[Index, _MomentForm] = {}
    for form in forms:
        for pivot, row in solved.items():
            form = _eliminated(form, pivot, row)
        new = (k for k, x in form.items() if x and (abs(k[0]) > fixed[0] or abs(k[1]) > fixed[1]))
        if (index := next(new, None)) is not None:
            row = {k: x / form[index] for k, x in form.items()}
            solved = {k: _eliminated(old, index, row) for k, old in solved.items()} | {index: row}
        elif _value(form, moments):
            return None
    changed = dict(moments)
    for (i, j), row in solved.items():
        changed[i, j] = moments[i, j] - _value(row, moments)
        changed[-i, -j] = changed[i, j].conjugate()
    return changed


def _eliminated(form: _MomentForm, pivot: Index, row: _MomentForm) -> _MomentForm:
    if not (factor := form.get(pivot)):
        return form
    return {k: form.get(k, ZERO) - factor * row.get(k, ZERO) for k in form | row}


def _value(form: _MomentForm, moments: _MomentValues) -> Scalar:
    return sum((x * moments[index] for index, x in form.items()), ZERO)
