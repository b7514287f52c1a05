"""The polynomials and coefficient matrices of a level to so many digits, without the exact ones."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, TypeVar

from flint import acb, arb

from exactop.fields.balls import Approximations
from exactop.fields.decimals import UnsettledError, has_digits
from exactop.fields.lazy_balls import FixedBall
from exactop.fields.working_precision import working_precision
from exactop.linalg.matrix import Matrix
from exactop.moments.table import Index
from exactop.orthogonal.level import FORCED_ZEROS, Family, Level
from exactop.polynomials.laurent import Polynomial, monomials
from exactop.results import Known
from exactop.runtime.progress import track
from exactop.scalars.rounding import accurate_ball
from exactop.scalars.scalar import ONE, ZERO, Scalar
from exactop.scalars.square_roots import NO_ROOTS
from exactop.toeplitz.solver import ToeplitzSolver

if TYPE_CHECKING:
    from exactop.toeplitz.refinement import EnclosedRows, Refinement

Value = TypeVar("Value")

# Whatever digits are asked for, `float` finds enough.
_DIGITS_OF_A_DOUBLE = 17
# Arb's own rounding stays far below the radii with so many more bits.
_GUARD_BITS = 128


class ApproximateFamily(Family):
    """The levels of `exact`, whose moments are Gaussian rationals, with balls for their values."""

    def __init__(self, exact: Family, digits: int, is_tilde: bool = False) -> None:
        super().__init__(exact.moments, exact.roots)
        self.exact, self.field, self._is_tilde = exact, Approximations(digits), is_tilde
        self._digits = max(digits, _DIGITS_OF_A_DOUBLE)

    @property
    def known(self) -> Known:
        return Known.CERTIFIED

    @cached_property
    def solver(self) -> ToeplitzSolver:
        return self.exact.solver

    @cached_property
    def tilde(self) -> ApproximateFamily:
        twin = ApproximateFamily(self.exact.tilde, self.field.digits, not self._is_tilde)
        twin.tilde = self
        return twin

    def _new_level(self, n: int, m: int) -> Level:
        return ApproximateLevel(self, n, m)

    def settled(
        self, level: Index, enclose: Callable[[Refinement], Value], exactly: Callable[[], Value]
    ) -> Value:
        """`enclose` at the first precision that gives all its digits, or else `exactly`."""
        for refinement in self._refinements(level):
            with suppress(UnsettledError), working_precision(refinement.bits + _GUARD_BITS):
                return enclose(refinement)
        return exactly()

    def _refinements(self, level: Index) -> Iterator[Refinement]:
        if self._is_tilde:
            # One certificate serves both orders.
            return (each.tilde for each in self.tilde._refinements(level[::-1]))
        return self.solver.refinements(level, self._digits)

    def scalar(self, ball: acb) -> Scalar:
        """UnsettledError unless each part is exactly zero or has all its digits."""
        if not has_digits(ball, self._digits):
            raise UnsettledError
        return ZERO if ball.is_zero() else Scalar(self.field, {NO_ROOTS: FixedBall(ball)})

    def rounded(self, exact: Scalar) -> Scalar:
        return self.scalar(accurate_ball(exact, self._digits))


def _coefficient(name: str) -> Any:
    return cached_property(partial(_matrix, name=name))


def _matrix(level: ApproximateLevel, name: str) -> Matrix:
    n, m, family = level.n, level.m, level._family
    shape = {"K": (m, n), "K1": (m, n), "Gamma": (m, m + 1), "Gamma1": (m, m + 1)}.get(name)
    if shape and 0 in shape:
        return Matrix.zeros(*shape)

    def exactly() -> Matrix:
        matrix: Matrix = getattr(level._exact, name)
        return matrix.map(family.rounded)

    def enclose(refinement: Refinement) -> Matrix:
        first, second = _sides(refinement, name)
        balls, width = refinement.inner(first, second), len(second.norms)

        def entry(i: int, j: int) -> Scalar:
            if _is_zero(name, n, i, j):
                return ZERO
            ball = balls[i * width + j]
            return family.scalar(acb(ball.real) if _is_real(name, (n, m), i, j) else ball)

        return Matrix.build(len(first.norms), width, entry)

    # At n = 0 the exact level explains why there is no E and no A.
    return exactly() if name in ("E", "A") and not n else family.settled((n, m), enclose, exactly)


def _is_zero(name: str, n: int, i: int, j: int) -> bool:
    if name == "Gamma" and not n:
        # In one variable Φ[0,m-1] is a part of Φ[0,m].
        return i + 1 != j
    return name in FORCED_ZEROS and FORCED_ZEROS[name](i, j)


def _is_real(name: str, level: Index, i: int, j: int) -> bool:
    """Whether it is a quotient of leading coefficients. No ball shows that a number is real."""
    match name:
        case "A" | "Gamma1":
            return i == j
        case "Gamma":
            return i + 1 == j
        case "I1":
            return 0 in level and (j, i) == level
    return name == "I" and i == j == 0


def _sides(refinement: Refinement, name: str) -> tuple[EnclosedRows, EnclosedRows]:
    """The two sides of the inner product that defines a matrix: (3.20) to (3.27)."""
    (n, m), phi = refinement.level, refinement.rows

    def tilde(n: int, m: int) -> EnclosedRows:
        return refinement.tilde.rows(m, n).swapped()

    return {
        "E": lambda: (phi(n - 1, m).shifted(1, 0), phi(n - 1, m).reversed()),
        "A": lambda: (phi(n - 1, m).shifted(1, 0), phi(n, m)),
        "K": lambda: (phi(n, m - 1), tilde(n - 1, m)),
        "Gamma": lambda: (phi(n, m - 1), phi(n, m)),
        "K1": lambda: (phi(n, m - 1).shifted(0, 1), tilde(n - 1, m).reversed()),
        "Gamma1": lambda: (phi(n, m - 1).shifted(0, 1), phi(n, m)),
        "I": lambda: (phi(n, m), tilde(n, m)),
        "I1": lambda: (phi(n, m).reversed(), tilde(n, m)),
    }[name]()


class ApproximateLevel(Level):
    """A Level of `Functional.approximate`."""

    _family: ApproximateFamily

    E, A, K, Gamma = map(_coefficient, ("E", "A", "K", "Gamma"))
    K1, Gamma1, I, I1 = map(_coefficient, ("K1", "Gamma1", "I", "I1"))

    @property
    def _exact(self) -> Level:
        return self._family.exact.level(self.n, self.m)

    @cached_property
    def pivots(self) -> tuple[Scalar, ...]:
        family = self._family

        def enclose(refinement: Refinement) -> tuple[Scalar, ...]:
            norms = refinement.rows(self.n, self.m).norms
            return tuple(family.scalar(acb(refinement.unit / norm**2)) for norm in norms)

        return family.settled(
            (self.n, self.m), enclose, lambda: tuple(map(family.rounded, self._exact.pivots))
        )

    @cached_property
    def monic(self) -> Polynomial:
        return self._polynomials(monic=True)

    @cached_property
    def Phi(self) -> Polynomial:
        return self._polynomials(monic=False)

    def _polynomials(self, monic: bool) -> Polynomial:
        family, support = self._family, monomials((self.n, self.m))

        def enclose(refinement: Refinement) -> Polynomial:
            rows, root = refinement.rows(self.n, self.m), arb(refinement.unit).sqrt()
            entries: list[Scalar] = []
            for k, norm in enumerate(track(rows.norms, "Rounding")):
                lead = ONE if monic else family.scalar(acb(norm / root))
                scale = 1 / (norm * (norm if monic else root))
                lower = rows.coefficients(k, scale, count=len(support) - k - 1)
                entries += [*[ZERO] * k, lead, *map(family.scalar, reversed(lower))]
            return Polynomial.column(support, Matrix((self.m + 1, len(support)), entries))

        def exactly() -> Polynomial:
            return (self._exact.monic if monic else self._exact.Phi).map(family.rounded)

        return family.settled((self.n, self.m), enclose, exactly)
