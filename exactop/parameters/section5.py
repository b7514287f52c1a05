"""One level of the algorithm of Section 5: its matrices from those of the two levels below.

No moment and no inner product is used here.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import ClassVar

from exactop.linalg.cholesky import udu
from exactop.linalg.matrix import Matrix
from exactop.moments.table import Index
from exactop.polynomials.laurent import Polynomial, monomials
from exactop.scalars.scalar import ONE, ZERO, Scalar


class Stages:
    """The levels that some parameters lead to, each made once. `sqrt` takes every root.

    A subclass may compute with another `kind` of matrix, if it brings `udu` and `padded` for it.
    """

    kind: ClassVar[type[Matrix]] = Matrix
    udu = staticmethod(udu)

    @staticmethod
    def padded(matrix: Matrix, before: int, after: int) -> Matrix:
        """With so many columns of zeros on each side. The scales are kept."""
        (height, width), zeros = matrix.shape, (ZERO,) * matrix.shape[0]
        core = (*zeros * before, *matrix.T.core, *zeros * after)
        right = (*(ONE,) * before, *matrix.right, *(ONE,) * after)
        return Matrix((before + width + after, height), core, right, matrix.left).T

    def __init__(
        self,
        values: Mapping[Index, Scalar],
        uhat: Mapping[Index, Scalar],
        sqrt: Callable[[Scalar], Scalar],
    ) -> None:
        self.values = values
        self.uhat = uhat
        self.sqrt = sqrt
        self._made: dict[tuple[int, int, bool], Stage] = {}

    def given(self, index: Index) -> Scalar:
        return self.values.get(index, ONE if index == (0, 0) else ZERO)

    def at(self, n: int, m: int, swapped: bool = False) -> Stage:
        if (n, m, swapped) not in self._made:
            self._made[n, m, swapped] = Stage(self, n, m, swapped)
        return self._made[n, m, swapped]


class Stage:
    """Level (n,m). The tildes are the same code: `tilde` is the stage with z and w exchanged.

    Every root that is taken is the norm of a monic polynomial. The same norm always gives the
    same root, so roots cancel formally, and only one a level enters the moments.
    """

    def __init__(self, stages: Stages, n: int, m: int, swapped: bool) -> None:
        self._stages = stages
        self._kind = stages.kind
        self._swapped = swapped
        self.n = n
        self.m = m

    @property
    def tilde(self) -> Stage:
        return self._stages.at(self.m, self.n, not self._swapped)

    @property
    def below(self) -> Stage:
        return self._stages.at(self.n, self.m - 1, self._swapped)

    @property
    def before(self) -> Stage:
        return self._stages.at(self.n - 1, self.m, self._swapped)

    def _parameter(self, i: int, j: int) -> Scalar:
        return self._stages.given((j, i) if self._swapped else (i, j))

    # 𝒦 and Γ

    @cached_property
    def K(self) -> Matrix:
        """(5.5), and u[-1,1] itself at (1,1)."""
        n, m = self.n, self.m
        if not (n and m):
            return self._kind.zeros(m, n)
        if self._swapped:
            return self.tilde.K.H
        corner = self._single(self._parameter(-n, m))
        if (n, m) == (1, 1):
            return corner
        inner = self._kind.blocks([[self._H], [self.tilde._H.H[-1, :], corner]])
        return self.below.lead @ inner @ self.before.tilde.lead.H

    @property
    def _H(self) -> Matrix:
        """All rows but the last of 𝒦 without its leading coefficients, from (3.46)."""
        if self.m == 1:
            return self._kind.zeros(0, self.n)
        known = self.below.K - self.below.K1 @ self.before.tilde.E.H
        return self.below.below.lead.solve(known) @ self.before.below.tilde.lead.inv().H

    @cached_property
    def _defect(self) -> tuple[Matrix, tuple[Scalar, ...]]:
        return self._eliminated(self.K, self.below.norms if self.m else ())

    @property
    def contraction_margins(self) -> list[Scalar]:
        """The pivots of I - 𝒦𝒦† from the last: all positive exactly when ‖𝒦‖ < 1."""
        if self.m > self.n:
            # I - 𝒦†𝒦 is smaller, and has fewer.
            return self.tilde.contraction_margins
        pairs = zip(self._defect[1], self.below.pivots, strict=True)
        return [new / old for new, old in pairs][::-1]

    @cached_property
    def _gamma_block(self) -> Matrix:
        """Γ Uᵀ: the upper Cholesky factor of I - 𝒦𝒦†."""
        return self._defect[0].scaled(self.below.scales if self.m else (), self._lower_norms)

    @cached_property
    def Gamma(self) -> Matrix:
        return self._kind.blocks([[self._kind.zeros(self.m, 1), self._gamma_block]])

    # 𝒦¹, and the disc in which its new entry lies

    @cached_property
    def _k1_without_corner(self) -> Matrix:
        first_row = self._kind.blocks([[self._single(ZERO), self.tilde._k1_lower_rows[:, 0].T]])
        return self._kind.blocks([[first_row], [self._k1_lower_rows]])

    @cached_property
    def _k1_lower_rows(self) -> Matrix:
        """From (3.48). Its tilde is (5.6)."""
        if self.m == 1:
            return self._kind.zeros(0, self.n)
        beside = self.before.tilde
        known = self.below.K1 - self.below.K @ beside.E
        return self.below._gamma_block.solve(known @ beside.A.inv().T)

    @cached_property
    def K1(self) -> Matrix:
        if not (self.n and self.m):
            return self._kind.zeros(self.m, self.n)
        if self._swapped:
            return self.tilde.K1.T
        unit = self._unit(self.m).T @ self._unit(self.n)
        return self._k1_without_corner + unit * self.u.conjugate()

    @cached_property
    def H1(self) -> Matrix:
        """(5.12)."""
        direct = self.before.tilde.A.T @ self._unit(self.n).T @ self._last_factors[0, :]
        return direct + self._through_k @ self._gamma_block.inv().H

    @cached_property
    def H2(self) -> Matrix:
        """(5.11)."""
        below, beside = self.below, self.before.tilde
        known = below.I1.H @ self.K.conj() @ beside.A.T + below.tilde.Gamma1.H @ beside.E
        return below.I @ known @ self._last_factors[1:, :]

    @cached_property
    def H3(self) -> Matrix:
        """(5.14)."""
        row = self.H2 + self.K1 @ self.H1
        return row @ row.H + self.K1 @ self.K1.H

    @cached_property
    def _last_factors(self) -> Matrix:
        return self.below.tilde._gamma_hat.T.solve(self.below.I1.T) @ self._gamma_block.inv().H

    @cached_property
    def _through_k(self) -> Matrix:
        return self.before.tilde._reflection_between_reverses @ self.K.H

    @cached_property
    def _square(self) -> tuple[Scalar, Scalar]:
        """α and β, where e₁ᵀH³e₁ is α|u - β/α|² plus a constant."""
        known = self._k1_without_corner[0, :]
        fixed, moving = self.H2[0, :] + known @ self.H1, self.H1[0, :]
        alpha = (1 + (moving @ moving.H)[0, 0]).real
        return alpha, -(moving @ fixed.H)[0, 0]

    @cached_property
    def disc(self) -> tuple[Scalar, Scalar]:
        """The centre and the radius of the disc of admissible u[n,m]."""
        alpha, beta = self._square
        return beta / alpha, self.before.tilde.norms[0] * self.below.scales[0] / alpha

    @cached_property
    def u(self) -> Scalar:
        """u[n,m] = centre + radius·û[n,m]."""
        if self._swapped:
            return self.tilde.u
        if (self.n, self.m) not in self._stages.uhat:
            return self._parameter(self.n, self.m)
        centre, radius = self.disc
        return centre + radius * self.uhat

    @cached_property
    def uhat(self) -> Scalar:
        if self._swapped:
            return self.tilde.uhat
        if (self.n, self.m) in self._stages.uhat:
            return self._stages.uhat[self.n, self.m]
        alpha, beta = self._square
        return (alpha * self.u - beta) * self.below.norms[0] * self.before.tilde.scales[0]

    # Ê, A and Γ¹

    @cached_property
    def _gamma_hat(self) -> Matrix:
        return self._kind.blocks([[self.Gamma1[0, :]], [self.Gamma]])

    @cached_property
    def E(self) -> Matrix:
        """(5.8)."""
        if not self.m:
            return self._single(self._parameter(self.n, 0))
        below, before = self.below, self.before
        rest = below.A @ self.K @ before.I1.H + below.E @ before.Gamma1.conj()
        first = below.A[0, :] @ self.K1 @ before.I.T + below.E[0, :] @ before.Gamma.conj()
        return before._gamma_hat.solve(self._kind.blocks([[first], [rest]]))

    @cached_property
    def A(self) -> Matrix:
        """The upper Cholesky factor of I - Ê Ê†."""
        unit, _ = self._eliminated(self.E, self.before.norms)
        return unit.scaled(self.before.scales, self.norms)

    @cached_property
    def _reflection_between_reverses(self) -> Matrix:
        """conj(A)⁻¹ Ê† A, a factor of (3.52) and (3.55)."""
        return self.A.conj().solve(self.E.H @ self.A)

    @cached_property
    def Gamma1(self) -> Matrix:
        """(5.9) for all but the first entry, and (5.13) for that."""
        if not self.m:
            return self._kind.zeros(0, 1)
        below = self.below
        known = below.I @ self.tilde.E @ below.I1.T + below.Gamma.H @ below.Gamma1
        if self.n:
            known += self.K1 @ self._through_k
        first = self._unit(self.m).T * (self.norms[0] * below.scales[0])
        return self._kind.blocks([[first, known @ self._gamma_block.inv().H]])

    # I, I¹ and Φ

    @cached_property
    def I(self) -> Matrix:
        """(3.54)."""
        if self._swapped:
            return self.tilde.I.H
        rest = -self.Gamma.H @ self.K @ self.tilde._gamma_block.inv().H
        return self._kind.blocks([[self._unit(self.m + 1).T, rest]])

    @cached_property
    def I1(self) -> Matrix:
        """(3.55)."""
        if not self.n:
            return self.tilde.I1.T if self.m else self._single(ONE)
        inherited = self.A.T @ self.before.I1 @ self.tilde.Gamma
        return inherited - self._reflection_between_reverses @ self.I

    @cached_property
    def raised(self) -> Matrix:
        """The coefficients of A Φ, by (3.14)."""
        previous, padded = self.before.rows, self._stages.padded
        reflected = self.E @ previous.conj()[:, ::-1]
        return padded(previous, 0, self.m + 1) - padded(reflected, self.m + 1, 0)

    @property
    def outer_rows(self) -> Matrix:
        """The first and the last row of `raised`, which give the two new moments."""
        return self.raised[[0, -1], :]

    @cached_property
    def rows(self) -> Matrix:
        """The coefficients of Φ, in the paper's order of the monomials."""
        if self.n:
            return self.A.solve(self.raised)
        if not self.m:
            return self._single(self.scales[0])
        return self._kind.blocks([[self.tilde.rows], [self._stages.padded(self.below.rows, 1, 0)]])

    @property
    def Phi(self) -> Polynomial:
        return Polynomial.column(monomials((self.n, self.m)), self.rows)

    @cached_property
    def lead(self) -> Matrix:
        """The coefficient of z^n in Φ."""
        return self.A.solve(self.before.lead) if self.n else self.rows

    def complete(self) -> None:
        """Compute now what the next levels need: left lazy, a long strip would recurse too deep."""
        for side in (self, self.tilde):
            for name in ("norms", "lead", "I1", "Gamma1"):
                getattr(side, name)

    # The norms of the monic polynomials

    @cached_property
    def margin(self) -> Scalar:
        """What the last condition of (6.1) at this level keeps positive."""
        if self.n and self.m:
            return 1 - self.uhat.abs2()
        value = self._parameter(self.n, self.m)
        return 1 - value.abs2() if self.n or self.m else value

    @cached_property
    def first_pivot(self) -> Scalar:
        if self._swapped:
            return self.tilde.first_pivot
        if self.n and self.m:
            return self.margin * self.before.tilde.first_pivot / self._square[0]
        if self.n or self.m:
            return self.margin * (self.before if self.n else self.below).first_pivot
        return self.margin

    @property
    def pivots(self) -> tuple[Scalar, ...]:
        return (self.first_pivot, *self._defect[1])

    @cached_property
    def _lower_norms(self) -> tuple[Scalar, ...]:
        return tuple(map(self._stages.sqrt, self._defect[1]))

    @cached_property
    def norms(self) -> tuple[Scalar, ...]:
        return (self._stages.sqrt(self.first_pivot), *self._lower_norms)

    @cached_property
    def scales(self) -> tuple[Scalar, ...]:
        return tuple(norm.inverse() for norm in self.norms)

    def _eliminated(
        self, contraction: Matrix, norms: tuple[Scalar, ...]
    ) -> tuple[Matrix, tuple[Scalar, ...]]:
        """U D U† of I - X X†, with the old norms multiplied in, so that D holds the new pivots."""
        defect = self._kind.identity(len(norms)) - contraction @ contraction.H
        return self._stages.udu(defect.scaled(norms, norms))

    def _single(self, value: Scalar) -> Matrix:
        return self._kind.diagonal([value])

    def _unit(self, size: int) -> Matrix:
        """The row e₁ᵀ."""
        return self._stages.padded(self._single(ONE), 0, size - 1)
