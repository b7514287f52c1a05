"""The polynomials and coefficient matrices of one level, each from its definition."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from operator import ge, gt
from typing import Any

from exactop.errors import InputError
from exactop.fields.fallback import notices
from exactop.linalg.matrix import Matrix
from exactop.moments.table import Index, Moments, stable_polynomial
from exactop.pickling import Storable
from exactop.polynomials.laurent import Polynomial, monomials
from exactop.polynomials.monic_form import OverItsNorm, with_exact_scale
from exactop.printing.blocks import Block, Equation
from exactop.results import Known, Result
from exactop.runtime.progress import track, working
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import ZERO, Scalar
from exactop.scalars.writing import with_joined_roots
from exactop.toeplitz.orthogonal_rows import OrthogonalRows
from exactop.toeplitz.solver import ToeplitzSolver

POLYNOMIALS = ("Phi", "Phit", "monic", "monict")
COEFFICIENTS = tuple(
    name + tilde
    for name in ("E", "A", "K", "Gamma", "K1", "Gamma1", "I", "I1")
    for tilde in ("", "t")
)
# The entries (i, j) that orthogonality makes zero.
FORCED_ZEROS: dict[str, Callable[[int, int], bool]] = {
    "A": gt,
    "Gamma": ge,
    "Gamma1": gt,
    "I": lambda i, j: (i == 0) != (j == 0),
}
_NOTHING = Polynomial.column((), Matrix.zeros(0, 0))


class Family(Storable):
    """The levels of one table of moments, each made once. Its callers check positivity first."""

    _caches = ("_strips", "solver")

    def __init__(self, moments: Moments, roots: Roots | None = None) -> None:
        self.moments = moments
        self.roots = roots or Roots()
        self._levels: dict[Index, Level] = {}

    @property
    def known(self) -> Known:
        return self.moments.known

    @cached_property
    def solver(self) -> ToeplitzSolver:
        return ToeplitzSolver(self.moments)

    @cached_property
    def tilde(self) -> Family:
        """The family with z and w exchanged."""
        twin = Family(self.moments.swapped(), self.roots)
        twin.tilde = self
        return twin

    def level(self, n: int, m: int) -> Level:
        if (n, m) not in self._levels:
            self._levels[n, m] = self._new_level(n, m)
        return self._levels[n, m]

    def _new_level(self, n: int, m: int) -> Level:
        return Level(self, n, m)

    @working()
    def rows(self, n: int, m: int) -> OrthogonalRows:
        if self.moments.symbols:
            # The smallest facts come first, so that they become the roots that are printed.
            for family, level in ((self.tilde, (0, n)), (self, (n, m))):
                self.roots.assume(*family.solver.pivots(level))
        return self.solver.rows((n, m))


class Level(Result):
    """The orthonormal polynomials and the coefficient matrices of level (n,m): Section 3.

    `Functional.level(n, m)` makes one. Each attribute is computed once, on first use, and has a
    twin with a trailing t, the paper's tilde: the same with z and w, and so n and m, exchanged.
    Below, ⟨X, Y⟩ is L(X Y†), and ←X is the reverse of X.

    Attributes
    ----------
    n, m : int
        The degrees in z and in w.
    Phi, monic : Polynomial
        The m+1 orthonormal polynomials, and the same with leading coefficients 1.
    pivots : tuple of Scalar
        The squared norms of the monic polynomials.
    C, lead : Matrix
        The moment matrix, and the coefficient of z^n in Φ.
    E, A : Matrix
        The reflection coefficient and the normaliser of the step from n-1 to n.
    K, Gamma, K1, Gamma1 : Matrix
        The coefficients of the steps from Φ[n,m-1] and from w Φ[n,m-1].
    I, I1 : Matrix
        The coefficients that lead from Φ~ to Φ and to its reverse.
    known : Known
        How the values are known.

    Raises
    ------
    InputError
        From `E` and `A` at n = 0, and from `Et` and `At` at m = 0.

    Examples
    --------
    >>> import exactop as xo
    >>> level = xo.Functional.from_data([[2, 1], ["I", 0]], (1, 1)).level(1, 1)
    >>> level.Phi.shape, level.K.shape
    ((2, 1), (1, 1))
    >>> level.Gamma @ level.Gamma.H + level.K @ level.K.H == xo.Matrix.identity(1)
    True
    """

    _caches = ("_rows",)

    def __init__(self, family: Family, n: int, m: int) -> None:
        self._family = family
        self.n = n
        self.m = m

    @property
    def known(self) -> Known:
        """`exact` for numbers, `proved` for symbols, and `certified` for balls."""
        return self._family.known

    @property
    def fallback(self) -> str | None:
        """Why the values are balls of high precision, or None if they are exact."""
        return self._family.moments.fallback

    @cached_property
    def C(self) -> Matrix:
        """The Gram matrix of z^n w^m, z^n w^(m-1), …, 1."""
        return self._family.moments.gram(monomials((self.n, self.m)))

    # The polynomials

    @cached_property
    def _rows(self) -> OrthogonalRows:
        return self._family.rows(self.n, self.m)

    @property
    def pivots(self) -> tuple[Scalar, ...]:
        """The squared norms of the monic polynomials."""
        return self._rows.pivots

    @cached_property
    def monic(self) -> Polynomial:
        """Φ with each leading coefficient made 1, which needs no root."""
        return self._with_forms(self._scaled_down_by(self._rows.leads), "monic")

    @cached_property
    def Phi(self) -> Polynomial:
        """The column of orthonormal polynomials, that of z^n w^m first: (3.3)."""
        sqrt = self._family.roots.sqrt
        pairs = zip(self._rows.leads, self.pivots, strict=True)
        column = self._scaled_down_by(tuple(lead * sqrt(pivot) for lead, pivot in pairs))
        return self._with_forms(column, "Phi")

    def _with_forms(self, column: Polynomial, name: str) -> Polynomial:
        """In symbols, each entry is written as a monic polynomial over the root of its norm."""
        if self.known is not Known.PROVED:
            return column
        level = self._tilde if name.endswith("t") else self
        norms = level.pivots if name.startswith("Phi") else [None] * len(column)
        return column._written_as([OverItsNorm(*pair) for pair in zip(column, norms, strict=True)])

    def _scaled_down_by(self, divisors: tuple[Scalar, ...]) -> Polynomial:
        rows = self._rows.rows.scaled([divisor.inverse() for divisor in divisors])
        return Polynomial.column(monomials((self.n, self.m)), rows)

    @cached_property
    def lead(self) -> Matrix:
        """The upper triangular coefficient of z^n in (3.39)."""
        return self.Phi.stacked[:, : self.m + 1]

    # The coefficient matrices

    @cached_property
    def E(self) -> Matrix:
        """Ê = ⟨z Φ[n-1,m], ←Φ[n-1,m]ᵀ⟩, the symmetric reflection coefficient in z: (3.20).

        It is (m+1)×(m+1), of norm below 1. At n = 0 it raises `InputError`.
        """
        before = self._before("E")
        if self._is_known_past_p(self.n - 1):
            return Matrix.zeros(self.m + 1, self.m + 1)
        return self._inner(before.shifted(1, 0), before.reversed().T)

    @cached_property
    def A(self) -> Matrix:
        """A = ⟨z Φ[n-1,m], Φ[n,m]⟩, the upper triangular root of 1 - Ê Ê†: (3.21).

        It is (m+1)×(m+1). At n = 0 it raises `InputError`.
        """
        return self._with_zeros(self._inner(self._before("A").shifted(1, 0), self.Phi), "A")

    @cached_property
    def K(self) -> Matrix:
        """𝒦 = ⟨Φ[n,m-1], Φ~[n-1,m]⟩, an m×n contraction: (3.22).

        It is 0 exactly when the moments are those of 1/|p|² for a stable p of degree (n,m).
        """
        if self._is_known_past_p(self.n):
            return Matrix.zeros(self.m, self.n)
        return self._inner(self._below, self._tilde._below.swapped())

    @cached_property
    def Gamma(self) -> Matrix:
        """Γ = ⟨Φ[n,m-1], Φ[n,m]⟩, m×(m+1), with Γ Φ[n,m] = Φ[n,m-1] - 𝒦 Φ~[n-1,m]: (3.23)."""
        return self._with_zeros(self._inner(self._below, self.Phi), "Gamma")

    @cached_property
    def K1(self) -> Matrix:
        """𝒦¹ = ⟨w Φ[n,m-1], ←Φ~[n-1,m]ᵀ⟩, an m×n contraction: (3.24)."""
        return self._inner(self._below.shifted(0, 1), self._tilde._below.swapped().reversed().T)

    @cached_property
    def Gamma1(self) -> Matrix:
        """Γ¹ = ⟨w Φ[n,m-1], Φ[n,m]⟩, m×(m+1), the part of w Φ[n,m-1] along Φ[n,m]: (3.25)."""
        return self._with_zeros(self._inner(self._below.shifted(0, 1), self.Phi), "Gamma1")

    @cached_property
    def I(self) -> Matrix:
        """I = ⟨Φ[n,m], Φ~[n,m]⟩, (m+1)×(n+1), with Φ = I Φ~ + Γ† Φ[n,m-1]: (3.26)."""
        return self._with_zeros(self._inner(self.Phi, self.Phit), "I")

    @cached_property
    def I1(self) -> Matrix:
        """I¹ = ⟨←Φ[n,m]ᵀ, Φ~[n,m]⟩, (m+1)×(n+1), the part of the reverse along Φ~: (3.27)."""
        return self._inner(self.Phi.reversed().T, self.Phit)

    @working()
    def _inner(self, first: Polynomial, second: Polynomial) -> Matrix:
        return self._family.moments.inner(first, second)

    def _with_zeros(self, matrix: Matrix, name: str) -> Matrix:
        """Exact numbers come out as 0 where orthogonality says so. Balls have to be told."""
        if not self.fallback:
            return matrix
        orthogonal = FORCED_ZEROS[name]
        return Matrix.build(*matrix.shape, lambda i, j: ZERO if orthogonal(i, j) else matrix[i, j])

    def _is_known_past_p(self, n: int) -> bool:
        """Whether the moments are balls of 1/|p|², and (n, m) is at or above the degree of p."""
        p = stable_polynomial(self._family.moments, (n, self.m))
        return p is not None and bool(self.fallback)

    @property
    def _below(self) -> Polynomial:
        """Φ[n,m-1], which has no rows at m = 0."""
        return self._family.level(self.n, self.m - 1).Phi if self.m else _NOTHING

    def _before(self, wanted: str) -> Polynomial:
        if not self.n:
            raise InputError(f"{wanted}[0,{self.m}] does not exist: it needs n ≥ 1.")
        return self._family.level(self.n - 1, self.m).Phi

    # The tildes: the same, with z and w exchanged

    @property
    def _tilde(self) -> Level:
        return self._family.tilde.level(self.m, self.n)

    def _tilde_with_m(self, wanted: str) -> Level:
        if not self.m:
            raise InputError(f"{wanted}[{self.n},0] does not exist: it needs m ≥ 1.")
        return self._tilde

    @property
    def Ct(self) -> Matrix:
        """The Gram matrix of w^m z^n, w^m z^(n-1), …, 1."""
        return self._tilde.C

    @property
    def pivotst(self) -> tuple[Scalar, ...]:
        """The squared norms of the polynomials in `monict`."""
        return self._tilde.pivots

    @property
    def monict(self) -> Polynomial:
        """Φ~ with each leading coefficient made 1, which needs no root."""
        return self._with_forms(self._tilde.monic.swapped(), "monict")

    @property
    def Phit(self) -> Polynomial:
        """Φ~, the n+1 orthonormal polynomials of w^m z^n, …, w^m, in the order of `Ct`."""
        return self._with_forms(self._tilde.Phi.swapped(), "Phit")

    @property
    def leadt(self) -> Matrix:
        """The upper triangular coefficient of w^m in Φ~."""
        return self._tilde.lead

    @property
    def Et(self) -> Matrix:
        """Ê~ = ⟨w Φ~[n,m-1], ←Φ~[n,m-1]ᵀ⟩, the reflection coefficient in w. It needs m ≥ 1."""
        return self._tilde_with_m("Et").E

    @property
    def At(self) -> Matrix:
        """A~ = ⟨w Φ~[n,m-1], Φ~[n,m]⟩, the upper triangular root of 1 - Ê~ Ê~†. It needs m ≥ 1."""
        return self._tilde_with_m("At").A

    @property
    def Kt(self) -> Matrix:
        """𝒦~ = ⟨Φ~[n-1,m], Φ[n,m-1]⟩, which is the adjoint of `K`."""
        return self._tilde.K

    @property
    def Gammat(self) -> Matrix:
        """Γ~ = ⟨Φ~[n-1,m], Φ~[n,m]⟩, n×(n+1)."""
        return self._tilde.Gamma

    @property
    def K1t(self) -> Matrix:
        """𝒦¹~ = ⟨z Φ~[n-1,m], ←Φ[n,m-1]ᵀ⟩, which is the transpose of `K1`."""
        return self._tilde.K1

    @property
    def Gamma1t(self) -> Matrix:
        """Γ¹~ = ⟨z Φ~[n-1,m], Φ~[n,m]⟩, n×(n+1)."""
        return self._tilde.Gamma1

    @property
    def It(self) -> Matrix:
        """I~ = ⟨Φ~[n,m], Φ[n,m]⟩, which is the adjoint of `I`."""
        return self._tilde.I

    @property
    def I1t(self) -> Matrix:
        """I¹~ = ⟨←Φ~[n,m]ᵀ, Φ[n,m]⟩, which is the transpose of `I1`."""
        return self._tilde.I1

    # All together

    def coefficients(self) -> dict[str, Matrix | None]:
        """Every coefficient matrix (3.20) to (3.27), and its tilde twin.

        Returns
        -------
        dict
            A Matrix for each name, and None for one that does not exist at n = 0 or m = 0.

        Examples
        --------
        >>> import exactop as xo
        >>> found = xo.random_functional((1, 0)).level(1, 0).coefficients()
        >>> found["E"].shape, found["Et"]
        ((1, 1), None)
        """
        return {name: self._object(name) for name in track(COEFFICIENTS, "Matrices")}

    def _object(self, name: str) -> Any:
        """The attributes keep to their definitions, for `verify`. Output need not compute twice."""
        if name in ("Kt", "It", "K1t", "I1t"):
            twin = getattr(self, name[:-1])
            return twin.T if "1" in name else twin.H
        return getattr(self, name) if self._has(name) else None

    def _has(self, name: str) -> bool:
        return name not in ("E", "A") * (not self.n) + ("Et", "At") * (not self.m)

    # Output, whole or in part. The objects come by name, with None for one that does not exist.

    def _objects(self, names: Iterable[str]) -> dict[str, object]:
        return {name: self._object(name) for name in track(names, "Matrices")}

    def _listed(self, objects: Mapping[str, object]) -> dict[str, object]:
        return {
            name: list(map(with_exact_scale, x)) if isinstance(x, Polynomial) else x
            for name, x in objects.items()
        }

    def _told(self, objects: Mapping[str, object]) -> list[Block]:
        level = f"[{self.n},{self.m}]"
        if self.known is Known.PROVED:
            objects = {
                name: x.map(with_joined_roots) if isinstance(x, Matrix) else x
                for name, x in track(objects.items(), "Joining roots")
            }
        return [Equation(name + level, x) for name, x in objects.items() if x is not None]

    def facts(self) -> dict[str, object]:
        return {**self._listed(self._objects(("Phi", "Phit", *COEFFICIENTS))), "known": self.known}

    def blocks(self) -> list[Block]:
        return [*self._told(self._objects(("Phi", "Phit", *COEFFICIENTS))), *notices(self.fallback)]
