"""Section 5 in whole matrices of balls: one pass at each precision that is asked for.

A lazy ball for each entry records millions of steps at a large level. Here only what leaves the
algorithm is lazy, and narrows by a new pass.
"""

from __future__ import annotations

from functools import cached_property, partial
from operator import itemgetter, methodcaller
from typing import Any

from flint import acb, ctx

from exactop.fields.balls import Balls
from exactop.fields.fallback import capped_precisions
from exactop.fields.lazy_balls import LazyBall
from exactop.fields.working_precision import working_precision
from exactop.linalg.ball_matrix import BallMatrix
from exactop.linalg.matrix import Matrix
from exactop.moments.given import ValuesByIndex
from exactop.moments.table import Index, levels_up_to
from exactop.parameters.section5 import Stages
from exactop.runtime.progress import track
from exactop.scalars.scalar import ZERO, Scalar
from exactop.scalars.square_roots import enclosed


class _Pass(Stages):
    """The algorithm at the precision that was in force when this was made."""

    kind: Any = BallMatrix  # type: ignore[misc]
    udu: Any = staticmethod(BallMatrix.udu)
    padded: Any = staticmethod(BallMatrix.padded)

    def __init__(self, values: ValuesByIndex, uhat: ValuesByIndex, field: Balls) -> None:
        super().__init__(values, uhat, partial(_root, field))
        self._bits = ctx.prec
        self._completed: set[Index] = set()

    def balls(self, level: Index, name: str) -> list[acb]:
        """The entries of one attribute of a level. The levels below it are admissible."""
        with working_precision(self._bits):
            missing = [x for x in levels_up_to(level)[:-1] if x not in self._completed]
            label = f"Parameters to moments, at {3 * self._bits // 10} digits"
            for lower in track(missing, label):
                self.at(*lower).complete()
                self._completed.add(lower)
            if name == "outer_rows":
                for n in range(level[0]):
                    _ = self.at(n, level[1]).rows
            found = getattr(self.at(*level), name)
            if isinstance(found, BallMatrix):
                return found.balls.entries()
            return [enclosed(x) for x in (found if isinstance(found, list) else [found])]


def _root(field: Balls, pivot: Scalar) -> Scalar:
    return Scalar.of(field, field.square_root(pivot.element_of(field)))


class Enclosures:
    """The levels of parameters without symbols. `reason` says why they rest on balls."""

    def __init__(self, values: ValuesByIndex, uhat: ValuesByIndex, reason: str) -> None:
        self.values, self.uhat, self._field = values, uhat, Balls(reason)
        self._pass = LazyBall(partial(_Pass, values, uhat, self._field))
        self._made: dict[Index, EnclosedStage] = {}

    def at(self, n: int, m: int) -> EnclosedStage:
        if (n, m) not in self._made:
            self._made[n, m] = EnclosedStage(self, n, m)
        return self._made[n, m]

    def scalars(self, level: Index, name: str) -> list[Scalar]:
        """Balls that narrow on demand. What one pass shows to be zero or real is so exactly."""
        whole = LazyBall(methodcaller("balls", level, name), self._pass)
        with working_precision(next(capped_precisions())):
            balls = whole.evaluate()

        def entry(k: int, ball: acb) -> Scalar:
            lazy = LazyBall(itemgetter(k), whole)
            return Scalar.of(self._field, lazy.real_part() if ball.imag.is_zero() else lazy)

        return [ZERO if ball.is_zero() else entry(k, ball) for k, ball in enumerate(balls)]


class EnclosedStage:
    """What (6.1) and the moments need of a `Stage` with n, m ≥ 1, under the same names."""

    def __init__(self, enclosures: Enclosures, n: int, m: int) -> None:
        self._enclosures = enclosures
        self._scalars = partial(enclosures.scalars, (n, m))
        self.n = n
        self.m = m

    @cached_property
    def K(self) -> Matrix:
        return Matrix((self.m, self.n), self._scalars("K"))

    @cached_property
    def H3(self) -> Matrix:
        return Matrix((self.m, self.m), self._scalars("H3"))

    @cached_property
    def contraction_margins(self) -> list[Scalar]:
        return self._scalars("contraction_margins")

    @cached_property
    def u(self) -> Scalar:
        if (self.n, self.m) in self._enclosures.uhat:
            return self._scalars("u")[0]
        return self._enclosures.values.get((self.n, self.m), ZERO)

    @cached_property
    def uhat(self) -> Scalar:
        given = self._enclosures.uhat.get((self.n, self.m))
        return self._scalars("uhat")[0] if given is None else given

    @cached_property
    def margin(self) -> Scalar:
        return 1 - self.uhat.abs2()

    @property
    def outer_rows(self) -> Matrix:
        return Matrix((2, (self.n + 1) * (self.m + 1)), self._scalars("outer_rows"))

    def complete(self) -> None:
        """Each pass completes its own levels."""
