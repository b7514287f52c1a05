"""The one place that chooses an algorithm for a doubly Toeplitz matrix. Every choice is proved.

    levinson                 any field, and fractions whose denominators cancel
    levinson_fraction_free   integers: small levels, or very long numbers
    lifting                  integers: Φ of short moments, unless they are ill-conditioned
    multimodular             integers: all other levels, by levinson_modular or its scalar form
    parameters_modular       integers: the parameters of all levels in one pass
    congruence               integers: a certificate of definiteness, or of indefiniteness
    refinement               integers: balls of so many digits, for those who ask for no more
    parameters_certified     integers: the parameters as such balls
    dense_hermitian          integers: the rank of a singular level, and solving for a right side

The last seven load NumPy, and so are imported when they are chosen.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from flint import acb, fmpq, fmpz

from exactop.errors import NotPositiveError, TooLargeError, UndecidedError
from exactop.fields.fallback import bits_for
from exactop.linalg.cholesky import may_be_positive
from exactop.linalg.inertia import Inertia, classify, indefinite
from exactop.linalg.matrix import Matrix
from exactop.linalg.minors import LARGEST_ORDER, Minors
from exactop.moments.table import Index, Moments
from exactop.polynomials.laurent import monomials
from exactop.runtime import jobs, limits
from exactop.runtime.progress import track
from exactop.runtime.wording import either
from exactop.scalars.scalar import Scalar
from exactop.scalars.transcendental import as_ball
from exactop.toeplitz import levinson_fraction_free
from exactop.toeplitz.cleared_moments import ClearedMoments, ParameterTables, matrix_of_parts
from exactop.toeplitz.integer_moments import IntegerMoments, IntegerRows, Parts, ZeroMinorError
from exactop.toeplitz.orthogonal_rows import OrthogonalRows, Strip

if TYPE_CHECKING:
    from exactop.toeplitz.dense_hermitian import DenseHermitian
    from exactop.toeplitz.multimodular import Recursion
    from exactop.toeplitz.refinement import Refinement

# Up to this order, no answer is worth loading NumPy for.
_SMALL_ORDER = 12
# Up to about (6,6), NumPy spends longer on calls than FLINT does on whole integers.
_FRACTION_FREE_WORK = 18_000
# The primes below 2^21 that are 1 mod 4 multiply to over this many bits.
_MOST_BITS = 1_000_000
# Lifting holds a few dense matrices.
_LIFTED_ORDER = 2500
# It is one chain of steps, while the primes can be shared out.
_WORKERS_THAT_LIFTING_BEATS = 3
# Denominators that outgrow the first moments by fewer bits than this are always cleared.
_DENOMINATOR_GROWTH = 128
_DIGITS_OF_A_FIRST_TRY = 100
# Below this order nobody waits for the exact answer.
_LEAST_ORDER_FOR_BALLS = 50
# A first refinement gives their digits to entries this many bits smaller than the largest.
_SPARE_BITS = 40
# A bit of a ball costs about as much as this many bits of the exact answer.
_COST_OF_A_BIT = 16
# Up to this many bits, balls are quick at any level at which the exact answer is.
_FEW_BITS = 400


class ToeplitzSolver:
    """Answers about the matrices C[n,m] of one table of moments."""

    def __init__(self, moments: Moments) -> None:
        self.moments = moments
        self._strips: dict[int, Strip] = {}
        self._inertias: dict[Index, Inertia] = {}
        self._eigenvalue_bounds: dict[Index, fmpq | None] = {}
        self._refinements: dict[tuple[Index, int], Refinement] = {}

    def rows(self, level: Index) -> OrthogonalRows:
        """The orthogonal polynomials of a positive definite level."""
        if cleared := self._worth_clearing(level):
            return cleared.rows(integer_rows(cleared.table))
        return self._strip(level[1]).rows(level[0])

    def pivots(self, level: Index) -> Iterator[Scalar]:
        """The pivots of C[n,m] in order. Stop at the first that is zero."""
        n, m = level
        for i in track(range(n + 1), f"Level ({n},{m})"):
            yield from reversed(self._strip(m).pivots(i))

    def determinant(self) -> Scalar:
        if cleared := self._worth_clearing(self.moments.level):
            with suppress(ZeroMinorError):
                return cleared.determinant(integer_minors(cleared.table)[-1])
        gram = self.moments.gram()
        if self.moments.symbols and gram.shape[0] <= LARGEST_ORDER:
            return Minors(gram).leading(gram.shape[0])
        return gram.det().real

    def parameters(self, by_definition: Callable[[], ParameterTables]) -> ParameterTables:
        """Those of positive definite moments. Their definitions need the layer above this one."""
        cleared = self._worth_clearing(self.moments.level)
        if not cleared or _is_small(cleared.table) or _is_too_long(cleared.table):
            return by_definition()
        from exactop.toeplitz.parameters_modular import corners

        return cleared.parameters(corners(cleared.table))

    def prefers_balls(self, level: Index, digits: int) -> bool:
        """Whether refinement is likely to give these digits sooner than the exact answer does."""
        cleared = ClearedMoments.of(self.moments, level)
        if not cleared or cleared.table.size < _LEAST_ORDER_FOR_BALLS or self._swells(cleared):
            return False
        is_short = bits_for(digits) + _SPARE_BITS <= _affordable_bits(cleared.table)
        return is_short and self._eigenvalue_bound(cleared.table) is not None

    def refinements(self, level: Index, digits: int) -> Iterator[Refinement]:
        """Ever more precise ones, while they beat the exact answer.

        There is none if the level is too near to singular for doubles.
        """
        cleared = ClearedMoments.of(self.moments, level)
        if not cleared or (bound := self._eigenvalue_bound(cleared.table)) is None:
            return
        from exactop.toeplitz.refinement import Refinement

        bits = bits_for(digits) + _SPARE_BITS
        while bits <= max(_affordable_bits(cleared.table), _FEW_BITS):
            if (level, bits) not in self._refinements:
                self._refinements[level, bits] = Refinement(cleared, bound, bits)
            yield self._refinements[level, bits]
            bits *= 3

    @staticmethod
    def parameter_balls(refinement: Refinement) -> Iterator[tuple[str, Index, acb]]:
        from exactop.toeplitz.parameters_certified import parameter_balls

        return parameter_balls(refinement)

    def _eigenvalue_bound(self, table: IntegerMoments) -> fmpq | None:
        if (level := (table.n, table.m)) not in self._eigenvalue_bounds:
            from exactop.toeplitz import congruence

            self._eigenvalue_bounds[level] = congruence.eigenvalue_bound(table)
        return self._eigenvalue_bounds[level]

    def inertia(self, level: Index) -> Inertia:
        """Definite, semidefinite or indefinite, with a witness."""
        if level not in self._inertias:
            cleared = ClearedMoments.of(self.moments, level)
            if cleared and (vector := _negative_vector(cleared.table)):
                self._inertias[level] = indefinite(matrix_of_parts([vector]))
            elif cleared and (singular := self._singular_inertia(cleared.table)):
                self._inertias[level] = singular
            else:
                self._inertias[level] = classify(self.moments.gram(monomials(level)))
        return self._inertias[level]

    def _singular_inertia(self, table: IntegerMoments) -> Inertia | None:
        dense = _dense(self.moments.restricted((table.n, table.m)).blocks_of_width(table.m))
        return dense.singular_inertia() if dense else None

    def first_failing_level(self, top: Index) -> Index | None:
        """The first level of numbers that is not positive definite, by n+m and then by n."""
        if self.is_clearly_definite(top):
            return None
        numbers = self.moments.restricted(top)
        algebraic = not numbers.fallback and not all(c.as_gaussian() for c in numbers.values())
        enclosed = ToeplitzSolver(numbers.map(as_ball)) if algebraic else None
        # Failure is inherited upward, so it is enough to walk along its border.
        first = None
        for n in range(top[0] + 1):
            m = top[1] if first is None else min(top[1], sum(first) - n - 1)
            while m >= 0 and not self._is_definite((n, m), enclosed):
                first, m = (n, m), m - 1
        return first

    def is_clearly_definite(self, level: Index) -> bool:
        """A quick test for any moments. True is a proof, and False says nothing."""
        return bool(self._integer_verdict(level))

    def may_be_definite(self, level: Index) -> bool:
        """Whether each pivot is positive, or depends on symbols that may make it so."""
        try:
            return all(map(may_be_positive, self.pivots(level)))
        except (NotPositiveError, UndecidedError):
            return False

    def _is_definite(self, level: Index, enclosed: ToeplitzSolver | None) -> bool:
        if (verdict := self._integer_verdict(level)) is not None:
            return verdict
        if enclosed:
            # Enclosures of exact pivots prove them positive at far less cost than a number field.
            with limits.raised(precision=_DIGITS_OF_A_FIRST_TRY):
                if enclosed.may_be_definite(level):
                    return True
        return self.may_be_definite(level) or self.inertia(level).definite

    def _integer_verdict(self, level: Index) -> bool | None:
        """By a certificate if one is found, or else by Sylvester's criterion if it is quick."""
        if not (cleared := ClearedMoments.of(self.moments, level)):
            return None
        table = cleared.table
        if not _is_small(table) and self._eigenvalue_bound(table):
            return True
        if _negative_vector(table):
            return False
        if self._swells(cleared):
            return None
        try:
            return min(integer_minors(table.swapped() if table.m > table.n else table)) > 0
        except ZeroMinorError:
            return False

    def _worth_clearing(self, level: Index) -> ClearedMoments | None:
        cleared = ClearedMoments.of(self.moments, level)
        return cleared if cleared and not self._swells(cleared) else None

    def _swells(self, cleared: ClearedMoments) -> bool:
        """Whether the minors would be far longer than the answer, judging by a low level.

        That is so for moments made from parameters or from a filter. Only `levinson`, which keeps
        its fractions in lowest terms, gains from the cancellation.
        """
        if cleared.growth <= _DENOMINATOR_GROWTH:
            return False
        n, m = cleared.table.n, cleared.table.m
        low = ClearedMoments.of(self.moments, (min(n, 2 if m else 8), min(m, 2 if n else 8)))
        try:
            *_, before, last = 1, *integer_minors((low or cleared).table)
            return 2 * fmpq(last, before).height_bits() < last.bit_length()
        except (ZeroMinorError, ZeroDivisionError):
            return True

    def _strip(self, m: int) -> Strip:
        if m not in self._strips:
            self._strips[m] = Strip(self.moments, m)
        return self._strips[m]


def integer_rows(table: IntegerMoments) -> IntegerRows:
    """Φ[n,m] of positive definite moments."""
    _check_memory(table)
    if table.n == 0 or _prefers_whole_integers(table):
        return levinson_fraction_free.orthogonal_rows(table)
    from exactop.toeplitz import lifting, multimodular

    if _prefers_lifting(table) and (rows := lifting.orthogonal_rows(table)):
        return rows
    return multimodular.orthogonal_rows(table, _modular_levinson(table))


def integer_minors(table: IntegerMoments) -> list[fmpz]:
    """The leading principal minors of every order from 1 up. `ZeroMinorError` if one is zero."""
    if table.n == 0:
        table = table.swapped()
    if _prefers_whole_integers(table):
        return levinson_fraction_free.leading_minors(table)
    from exactop.toeplitz import multimodular

    return multimodular.leading_minors(table, _modular_levinson(table))


def dense_solution(blocks: Sequence[Matrix], right: Matrix) -> Matrix | None:
    """C⁻¹·right for block Toeplitz C, if all is rational or Gaussian and C is clearly definite."""
    dense = _dense(blocks)
    return dense.solve(right) if dense and dense.is_clearly_definite() else None


def _dense(blocks: Sequence[Matrix]) -> DenseHermitian | None:
    if len(blocks) * blocks[0].shape[0] <= _SMALL_ORDER:
        return None
    from exactop.toeplitz.dense_hermitian import DenseHermitian

    return DenseHermitian.of_blocks(blocks)


def _modular_levinson(table: IntegerMoments) -> Recursion:
    from exactop.toeplitz import levinson_modular, levinson_modular_scalar

    return levinson_modular.last_level if table.m else levinson_modular_scalar.last_level


def _affordable_bits(table: IntegerMoments) -> int:
    return table.size * table.bits // _COST_OF_A_BIT


def _negative_vector(table: IntegerMoments) -> Parts | None:
    if _is_small(table):
        return None
    from exactop.toeplitz import congruence

    return congruence.negative_vector(table)


def _prefers_whole_integers(table: IntegerMoments) -> bool:
    work = table.size**2 * max(table.block, 6) * len(table.parts)
    return work <= _FRACTION_FREE_WORK or _is_too_long(table)


def _prefers_lifting(table: IntegerMoments) -> bool:
    fits = table.size * len(table.parts) <= _LIFTED_ORDER
    return fits and jobs.worker_count() <= _WORKERS_THAT_LIFTING_BEATS


def _is_small(table: IntegerMoments) -> bool:
    return table.size <= _SMALL_ORDER


def _is_too_long(table: IntegerMoments) -> bool:
    return table.size * table.bits > _MOST_BITS


def _check_memory(table: IntegerMoments) -> None:
    """FLINT ends the process when memory runs out, so refuse what plainly cannot fit."""
    numbers = len(table.parts) * table.size * table.block
    # The answer and its residues are held together.
    needed = 2 * numbers * table.size * table.bits // 8
    if hasattr(os, "sysconf") and needed > os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"):
        raise TooLargeError(
            f"The exact polynomials of level ({table.n},{table.m}) need about "
            f"{needed // 10**9} GB, more than this machine has. Try a lower level, "
            f"or decimals by {either('--digits 15', 'L.approximate(15)')}."
        )
