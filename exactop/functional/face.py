"""Functional: a thin face on moments, levels, parameters and positivity."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from exactop.bivariate import integer_route
from exactop.bivariate.family import Family
from exactop.bivariate.level import Level
from exactop.errors import InputError
from exactop.fields.reading import RealSymbols, scalar
from exactop.fields.roots import Roots
from exactop.fields.scalar import Scalar
from exactop.fields.substitution import substitution
from exactop.linalg import cholesky, minors
from exactop.linalg.matrix import Matrix
from exactop.linalg.polynomial_reading import polynomial
from exactop.moments import sources
from exactop.moments.autocorrelation import autocorrelation
from exactop.moments.given import read_moments
from exactop.moments.table import Index, Moments, generic_moments, level_within, levels_below
from exactop.notation.blocks import Block
from exactop.notation.display import Result
from exactop.notation.known import Known
from exactop.parameters import extension
from exactop.parameters.algorithm import Construction, read_parameters
from exactop.parameters.from_moments import parameters_of
from exactop.parameters.positivity import positivity, require_positive
from exactop.parameters.random_moments import random_moments
from exactop.parameters.table import Parameters
from exactop.parameters.verdict import Positivity
from exactop.runtime.limits import check_level


class Functional(Result):
    """A linear functional L on the bi-circle, known by its moments c[i,j] = L(z^-i w^-j).

    Make one with a `from_…` method. There `real` names the real symbols, or is True for all.

    >>> L = Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
    >>> L.positivity()
    Positive definite (exact).
    >>> L.level(1, 0).A[0, 0]
    4/5
    """

    def __init__(self, source: Moments | Construction, degree: Index) -> None:
        self._source = source
        self.degree = degree
        self._verdicts: dict[Index, Positivity] = {}
        self._positive_levels: set[Index] = set()

    @staticmethod
    def _of(moments: Moments) -> Functional:
        return Functional(moments, moments.level)

    @staticmethod
    def from_moments(
        moments: Mapping[Any, object], level: Index | None = None, *, real: RealSymbols = False
    ) -> Functional:
        """From c[i,j] by (i, j). One of each conjugate pair is enough."""
        return Functional._of(read_moments(moments, level, real))

    @staticmethod
    def from_parameters(
        parameters: Mapping[Any, object],
        uhat: Mapping[Any, object] | None = None,
        level: Index | None = None,
        *,
        real: RealSymbols = False,
    ) -> Functional:
        """From u[i,j], by Section 5. û[n,m] may stand for u[n,m]. Those not given are 0."""
        return Functional(*read_parameters(parameters, uhat, level, real))

    @staticmethod
    def from_matrix(matrix: Any, level: Index, *, real: RealSymbols = False) -> Functional:
        """From the doubly Toeplitz matrix C[n,m]."""
        return Functional._of(sources.from_matrix(matrix, level, real))

    @staticmethod
    def from_data(data: Any, level: Index, *, real: RealSymbols = False) -> Functional:
        """From the autocorrelation of an array: axis 0 is z, and nothing is divided or removed."""
        return Functional._of(autocorrelation(data, level, real))

    @staticmethod
    def from_measure(
        masses: Iterable[tuple[object, object, object]] = (),
        weight: object = 0,
        level: Index | None = None,
        *,
        real: RealSymbols = False,
    ) -> Functional:
        """From point masses (z, w, mass) and a Laurent polynomial weight against dθ dφ/(2π)²."""
        return Functional._of(sources.from_measure(masses, weight, level, real))

    @staticmethod
    def generic(level: Index, *, real: RealSymbols = False) -> Functional:
        """With a symbol for each moment. `real` is True, or names the real ones, as "c[1,0]"."""
        return Functional._of(generic_moments(check_level(level), real))

    # Moments and their matrices

    @cached_property
    def moments(self) -> Moments:
        if isinstance(self._source, Moments):
            return self._source
        self._admissibility.require()
        return self._source.moments(self.degree)

    @cached_property
    def _admissibility(self) -> Positivity:
        """Enough of the verdict on parameters to go on with."""
        if isinstance(self._source, Construction) and self._source.has_symbols:
            return self._source.admissibility(self.degree, every_condition=False)
        return self.positivity()

    @property
    def known(self) -> Known:
        return self.moments.known

    @property
    def fallback(self) -> str | None:
        """Why the results are balls of high precision, or None if they are exact."""
        return self.moments.fallback

    @cached_property
    def C(self) -> Matrix:
        """The Gram matrix of z^n w^m, z^n w^(m-1), …, 1."""
        return self.moments.gram()

    @cached_property
    def Ct(self) -> Matrix:
        """The Gram matrix of w^m z^n, w^m z^(n-1), …, 1."""
        return self.moments.swapped().gram()

    def inner(self, first: object, second: object) -> Scalar | Matrix:
        """<X, Y> = L(X Y†): a Scalar for two scalar polynomials, and otherwise a Matrix."""
        real = {symbol.name for symbol in self.moments.symbols if symbol.real}
        x, y = polynomial(first, real), polynomial(second, real)
        product = self.moments.inner(x, y)
        return product[0, 0] if x.is_scalar and y.is_scalar else product

    def ldl(self) -> tuple[Matrix, Matrix]:
        """The unit lower triangular L and the diagonal D with L D L† = C."""
        unit, pivots = cholesky.ldl(self.C)
        return unit, Matrix.diagonal(pivots)

    def lower_cholesky(self) -> Matrix:
        """The lower triangular X with a positive diagonal and X X† = C."""
        self._require_positive(self.degree)
        return cholesky.lower_cholesky(self.C, self._family.roots)

    def upper_cholesky(self) -> Matrix:
        """The upper triangular X with a positive diagonal and X X† = C."""
        return self.lower_cholesky().conj()[::-1, ::-1]

    def det(self) -> Scalar:
        if (quick := integer_route.determinant(self.moments)) is not None:
            return quick
        order = self.C.shape[0]
        if self.moments.symbols and order <= minors.LARGEST_ORDER:
            return minors.Minors(self.C).leading(order)
        return self.C.det().real

    # Polynomials, parameters and positivity

    @cached_property
    def _family(self) -> Family:
        roots = self._source.roots if isinstance(self._source, Construction) else None
        return Family(self.moments, roots)

    @property
    def roots(self) -> Roots:
        """For square roots that use the signs known here, and add nothing to them."""
        return self._family.roots.copy()

    @property
    def given_parameters(self) -> tuple[Mapping[Index, Scalar], Mapping[Index, Scalar]] | None:
        """u and û as they were given, if this was made from parameters."""
        source = self._source
        return (source.values, source.uhat) if isinstance(source, Construction) else None

    def level(self, n: int, m: int) -> Level:
        """The polynomials and coefficient matrices of a positive definite level."""
        level = level_within((n, m), self.degree, "functional")
        self._require_positive(level)
        return self._family.level(*level)

    def positivity(self, level: Index | None = None) -> Positivity:
        """Whether C is positive definite. For parameters, whether they meet (6.1)."""
        level = self.degree if level is None else level_within(level, self.degree, "functional")
        if level not in self._verdicts:
            self._verdicts[level] = (
                self._source.admissibility(level)
                if isinstance(self._source, Construction)
                else positivity(self._family, level)
            )
        return self._verdicts[level]

    def parameters(self) -> Parameters:
        """Every u[i,j], and û[n,m] as its `uhat`."""
        return self._parameters

    @cached_property
    def _parameters(self) -> Parameters:
        self._require_positive(self.degree)
        if isinstance(self._source, Construction):
            return self._source.parameters(self.degree)
        return parameters_of(self._family)

    def extend(self, level: Index, choice: object = None) -> extension.Extension:
        """See `exactop.extend`."""
        level = check_level(level)
        if self.given_parameters is None:
            return extend(self.moments, level, choice)
        # A new construction, since levels past this functional's own assume more of its symbols.
        construction = Construction(*self.given_parameters)
        for lower in levels_below(level):
            construction.admissibility(lower, every_condition=False).require()
        return extend(construction.moments(level, open_corners=True), level, choice)

    def _require_positive(self, level: Index) -> None:
        if any(level[0] <= n and level[1] <= m for n, m in self._positive_levels):
            return
        if isinstance(self._source, Construction):
            self._admissibility.require()
        elif level in self._verdicts:
            self._verdicts[level].require()
        else:
            require_positive(self._family, level)
        self._positive_levels.add(level)

    # Other functionals

    def swapped(self) -> Functional:
        """With z and w exchanged, so that the tildes change places."""
        return Functional._of(self.moments.swapped())

    def substitute(self, values: Mapping[Any, object]) -> Functional:
        """With values in place of symbols, which are given by name."""
        put = substitution(values, self.moments.values(), every_name=True)
        try:
            return Functional._of(self.moments.map(put))
        except ZeroDivisionError:
            raise InputError("At these values a moment divides by zero.") from None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Functional):
            return NotImplemented
        return self.degree == other.degree and self.moments == other.moments

    def facts(self) -> dict[str, object]:
        return self.moments.facts()

    def blocks(self) -> list[Block]:
        if isinstance(self._source, Construction) and self._admissibility.status == 1:
            return self._admissibility.blocks()
        return self.moments.blocks()


def extend(
    moments: Mapping[Any, object],
    level: Index,
    choice: object = None,
    *,
    real: RealSymbols = False,
) -> extension.Extension:
    """Decide from the levels (n-1,m) and (n,m-1) whether a positive level (n,m) exists.

    c[-n,m] is set to `choice`, or else to the centre of its disc, and c[n,m] to its centre.

    >>> extend({(0, 0): 1, (1, 0): "1/2", (0, 1): "1/3"}, (1, 1)).moments[-1, 1]
    1/6
    """
    known = read_moments(moments, level, real, open_corners=True)
    names = real is True or {symbol.name for symbol in known.symbols if symbol.real}
    return extension.extend(known, None if choice is None else scalar(choice, names))


def random_functional(
    level: Index, seed: int = 0, *, real: bool = False, margin: object = None
) -> Functional:
    """A positive definite functional with Gaussian rational moments, the same for the same seed.

    With a `margin` such as "1e-30", C is a singular matrix plus that multiple of a definite one
    with a unit diagonal.
    """
    small = None if margin is None else scalar(margin)
    return Functional._of(random_moments(check_level(level), seed, real, small))
