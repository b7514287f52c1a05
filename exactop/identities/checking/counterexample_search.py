"""The search for a counterexample: minimise the gap in floating point, then round.

What it finds are suspects. The checker decides each one exactly.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from flint import fmpq

from exactop.errors import UndecidedError
from exactop.expressions.tree import Expression, Relation, Symbol, walk
from exactop.identities.checking.search_coordinates import Atoms, Discs
from exactop.identities.language import values
from exactop.identities.language.failures import Beyond, Misfit, Undefined
from exactop.identities.language.float_evaluation import FloatArray, FloatEvaluator, adjoint
from exactop.identities.language.indices import Scope
from exactop.identities.language.relations import sides, spelled_out
from exactop.moments.given import MOMENT, Given
from exactop.moments.table import Index, order_of
from exactop.polynomials.laurent import Polynomial
from exactop.scalars.scalar import Scalar

# So many descents run side by side, and each tries so many steps in a generation.
_DESCENTS, _STEPS = 8, 24
# The effort is a count, not a time, so that a seed gives the same answer on a slow machine.
_EFFORT, _MOST_GENERATIONS = 500, 70
_FARTHEST = 10
_FEW_ATOMS = 6
_ROUNDING_ERROR, _CLEAR_FAILURE = 1e-9, 1e-2
_DENOMINATORS = (*range(1, 11), 12, 20, 100, *(10**k for k in (3, 4, 5, 6, 8, 10, 12)))
_SUSPECTS_IN_A_ROUND = 2


class Gaps(NamedTuple):
    """For each point: by how much the claims hold, that over the size of the sides, and whether a
    strict inequality is an equality. The gaps are infinite where the claims have no value."""

    absolute: FloatArray
    relative: FloatArray
    tied: FloatArray


def suspects(
    given: Given, claims: Sequence[Expression], scope: Scope, seed: int
) -> Iterator[dict[str, Scalar]]:
    """Short rational values of the symbols at which the claims seem false.

    UndecidedError if the claims have no floating-point form.
    """
    discs = Discs(given)
    search = _Search(discs, discs, claims, scope, np.random.default_rng(abs(seed)))
    # The least level that the claims mention is the quickest, but its points may not extend.
    least, seemed_false = search.least_level(), False
    # ‖𝒦[n,m]‖ nears 1 only with more than n·m atoms.
    few, many = (
        replace(search, coordinates=Atoms(discs, *atoms)) if discs.is_free else search
        for atoms in ((_FEW_ATOMS, False), (max(least[0] * least[1] + 2, _FEW_ATOMS), True))
    )
    for turn, level in ((search, least), (few, least), (many, least), (search, given.level)):
        level = level if seemed_false else least
        order = order_of(level)
        generations = min(_MOST_GENERATIONS, _EFFORT // order)
        if any(entry.letter != MOMENT for entry in given.entries.values()):
            generations = max(generations // 2, 4)
        with np.errstate(all="ignore"):
            points = turn.descend(level, generations, early=not seemed_false)
            seemed_false |= bool((turn.gaps(points, level).relative < -_ROUNDING_ERROR).any())
            found = turn.rounded(turn.sparser(points))
        yield from found


@dataclass(frozen=True)
class _Search:
    discs: Discs
    coordinates: Discs | Atoms
    claims: Sequence[Expression]
    scope: Scope
    random: np.random.Generator

    def least_level(self) -> Index:
        named = {x.name for claim in self.claims for x in walk(claim) if isinstance(x, Symbol)}
        firsts = [(0, 0), *(at for name, at in self.discs.first_level.items() if name in named)]
        level = max(n for n, _ in firsts), max(m for _, m in firsts)
        while True:
            table = {
                (i, j): np.array([complex(i == j == 0)])
                for i in range(-level[0], level[0] + 1)
                for j in range(-level[1], level[1] + 1)
            }
            try:
                with np.errstate(all="ignore"):
                    drawn = dict.fromkeys(self.discs.names, table[0, 0] / 3)
                    self._compared(FloatEvaluator(table, level, drawn))
            except Beyond as beyond:
                level = max(level[0], beyond.needed[0]), max(level[1], beyond.needed[1])
            except (Misfit, OverflowError):
                return self.discs.given.level
            else:
                return level

    def gaps(self, points: FloatArray, level: Index, *, as_values: bool = False) -> Gaps:
        gaps = Gaps(
            np.full(len(points), np.inf), np.full(len(points), np.inf), np.zeros(len(points), bool)
        )
        try:
            table, drawn, positive = (
                self.discs.moments(points, level, as_values=True)
                if as_values
                else self.coordinates.moments(points, level)
            )
            if positive.any():
                table = {index: c[positive] for index, c in table.items()}
                drawn = {name: x[positive] for name, x in drawn.items()}
                found = self._compared(
                    FloatEvaluator(table, level, drawn), np.flatnonzero(positive)
                )
                for whole, part in zip(gaps, found, strict=True):
                    whole[positive] = part
        except (Undefined, np.linalg.LinAlgError):
            pass  # Other points may be better conditioned.
        except (Misfit, ArithmeticError) as error:
            raise UndecidedError("The statement has no value in floating point.") from error
        return gaps

    def _compared(self, evaluator: FloatEvaluator, rows: FloatArray | int = 0) -> Gaps:
        field = evaluator.field
        absolute, relative = np.full((2, field.size), np.inf)
        tied, has_equality = np.zeros(field.size, bool), False
        for relation, scope in spelled_out(self.claims, self.scope):
            if not isinstance(relation, Relation):
                raise UndecidedError("Only relations have a gap.")
            pair = sides(evaluator, relation, scope)
            if 0 in pair[0].shape:
                continue
            if relation.operator == "==":
                support = tuple({e: 0 for x in pair for e in Polynomial.of(x).support})
                left, right = (field.array(Polynomial.of(x).coefficients(support)) for x in pair)
                gap, has_equality = -_norm(left - right), True
                gap[-gap <= 1e-6 * np.maximum(_norm(left), 1)] = np.inf
            else:
                left, right = (field.array(values.constant(x)) for x in pair)
                gap = _least_eigenvalue(left - right if ">" in relation.operator else right - left)
            size = np.where(left.any() and right.any(), _norm(left) + _norm(right), 1)
            absolute = np.minimum(absolute, gap)
            relative = np.minimum(relative, gap / np.maximum(size, 1e-300))
            if "=" not in relation.operator:
                tied |= abs(gap) <= 1e-14 * size
        if has_equality and evaluator.radicands:
            # Where an equality holds its gap is flat, so make for the zero of a radicand.
            radicands = abs(np.array(evaluator.radicands))
            guide = radicands[rows // _STEPS % len(radicands), np.arange(field.size)]
            absolute, relative = np.minimum(absolute, guide), np.minimum(relative, guide)
        return Gaps(np.fmin(absolute, np.inf), np.fmin(relative, np.inf), tied)

    def descend(self, level: Index, generations: int, early: bool) -> FloatArray:
        """An evolution strategy. Half the descents minimise the relative gap, half keep c[0,0] at
        1, and a quarter keep to real values. `early` ends it at the first clear failure."""
        coordinates, random, descents = self.coordinates, self.random, np.arange(_DESCENTS)
        moving = coordinates.moving(level) & ~(coordinates.is_mass & (descents % 4 < 2)[:, None])
        is_real = coordinates.real | (descents % 3 == 2)[:, None]
        shape, count = (_DESCENTS, _STEPS, moving.shape[1]), max(moving.sum(axis=1).max(), 1)

        best, trend = np.zeros(moving.shape, complex), np.zeros(moving.shape, complex)
        least, reach = np.full(_DESCENTS, np.inf), np.ones(_DESCENTS)
        for generation in range(generations):
            # Steps of many lengths, in a few coordinates or in all. Some start from the centre.
            share = np.exp(random.uniform(-np.log(count), 0, (*shape[:2], 1)))
            steps = random.normal(size=shape) + 1j * random.normal(size=shape) * ~is_real[:, None]
            steps *= moving[:, None] & (random.random(shape) < 1.5 * share)
            length = reach[:, None] * np.exp(random.normal(0, 1.2, shape[:2]))
            length[:, :4] = np.exp(random.normal(0.5, 1, (_DESCENTS, 4)))
            steps *= length[..., None] / np.sqrt(np.maximum(share * count, 1))
            if generation > 2:
                steps[:, -5:] = trend[:, None] * np.array([0.3, 1, 2, 4, 10])[:, None]
                steps[:, 4] = best * random.uniform(-0.5, 1, (_DESCENTS, 1))
            trials = best[:, None] * (generation > 2) + steps
            trials *= _FARTHEST / np.maximum(abs(trials), _FARTHEST)
            gaps = self.gaps(trials.reshape(-1, shape[2]), level)
            absolute, relative = (x.reshape(shape[:2]) for x in gaps[:2])
            scores = np.where((descents % 2 == 0)[:, None], absolute, relative)
            scores[relative < -_CLEAR_FAILURE] = -np.inf
            chosen = scores.argmin(axis=1)
            better = scores[descents, chosen] < least
            if generation > 2:
                gains = (trials - best[:, None]) * (scores < least[:, None])[..., None]
                trend = trend * 0.6 + gains[descents, chosen] * 0.5 + gains.mean(axis=1)
                reach = np.where(better, np.sqrt(reach * length[descents, chosen]), reach / 2.5)
            best[better] = trials[descents, chosen][better]
            least = np.minimum(least, scores[descents, chosen])
            if np.isneginf(least).sum() >= (1 if early else _DESCENTS // 2):
                break
        return best

    def sparser(self, points: FloatArray) -> FloatArray:
        """Each point with as many of its small coordinates at 0 as leave the claims false."""
        parts = points.view(float)
        ranks = np.argsort(np.argsort(-abs(parts), kind="stable"), kind="stable")
        counts = np.array([1, 2, 3, 4, 6, 9, 16, parts.shape[1]])
        trials = (parts[:, None] * (ranks[:, None] < counts[:, None])).view(complex)
        trials = np.concatenate([trials * ~self.coordinates.is_mass, trials], axis=1)
        gaps = self.gaps(trials.reshape(-1, points.shape[1]), self.discs.given.level)
        false = (gaps.relative < -_ROUNDING_ERROR).reshape(trials.shape[:2])
        chosen = np.where(false.any(axis=1), false.argmax(axis=1), -1)
        return np.concatenate([trials[np.arange(len(points)), chosen], points])

    def rounded(self, points: FloatArray) -> list[dict[str, Scalar]]:
        """The shortest fractions near the points at which the claims still seem false."""
        discs, level = self.discs, self.discs.given.level
        try:
            table, drawn, positive = self.coordinates.moments(points, level)
        except np.linalg.LinAlgError:
            return []
        if not positive.any():
            return []
        found = np.array([drawn[name] for name in discs.names]).T[positive]
        # Moments are rounded in units of the power of ten below c[0,0].
        entries = discs.given.entries
        scaled = {x for k, x in discs.places.items() if k == (0, 0) or entries[k].letter == MOMENT}
        decades = np.floor(np.log10(table[0, 0].real[positive]))[:, None]
        decades = decades * [name in scaled for name in discs.names]
        denominators = np.array(_DENOMINATORS, float)[:, None, None]
        numerators = np.round(found / 10**decades * denominators)

        def gaps_at(decades: FloatArray) -> list[FloatArray]:
            trials = numerators / denominators * 10**decades
            gaps = self.gaps(trials.reshape(-1, found.shape[1]), level, as_values=True)
            return [x.reshape(trials.shape[:2]) for x in gaps[1:]]

        # Most claims do not depend on the scale, and their counterexample reads better without it.
        if decades.any() and (gaps_at(0 * decades)[0] < -1e-4).any():
            decades = 0 * decades
        relative, tied = gaps_at(decades)
        tied[denominators.ravel() > 1000] = False
        # Clear failures come first, since a slight one may be a rounding error.
        kinds = relative < -1e-4, relative < -_ROUNDING_ERROR, tied
        picks = dict.fromkeys((k, row) for kind in kinds for k, row in np.argwhere(kind)[:1])
        return [
            {
                name: Scalar.gaussian(int(x.real), int(x.imag))
                * (fmpq(10) ** int(decade) / _DENOMINATORS[k])
                for name, x, decade in zip(
                    discs.names, numerators[k, row], decades[row], strict=True
                )
            }
            for k, row in list(picks)[:_SUSPECTS_IN_A_ROUND]
        ]


def _norm(matrices: FloatArray) -> FloatArray:
    norms: FloatArray = abs(matrices).max(axis=(1, 2), initial=0)
    return norms


def _least_eigenvalue(matrices: FloatArray) -> FloatArray:
    finite = np.isfinite(_norm(matrices))
    hermitian = np.where(finite[:, None, None], matrices + adjoint(matrices), 0) / 2
    return np.where(finite, np.linalg.eigvalsh(hermitian)[:, 0], np.nan)
