"""The language in floating point, at many functionals at once. It only guides the search.

The evaluator, the matrices and the levels are the exact ones. Their ground field here is that of
NumPy vectors, with one place for each functional.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from flint import acb, fmpq
from numpy.typing import NDArray

from exactop.errors import UndecidedError
from exactop.expressions.tree import Call, Expression
from exactop.fields.base import AnyField, Field, Shape3
from exactop.functional import Functional
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.language.failures import require_level
from exactop.identities.language.functions import Function
from exactop.identities.language.values import number
from exactop.linalg.matrix import Matrix
from exactop.moments.table import Index, Moments
from exactop.orthogonal.level import Family
from exactop.polynomials.laurent import Exponents, monomials
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import ONE, Scalar
from exactop.scalars.square_roots import S
from exactop.toeplitz.orthogonal_rows import OrthogonalRows

FloatArray = NDArray[Any]
# c[i,j] for both of each conjugate pair.
FloatTable = Mapping[Index, FloatArray]


class Vectors(Field[Any]):
    """`size` complex doubles side by side. A value that is not defined is NaN."""

    rank = 1000

    def __init__(self, size: int) -> None:
        self.size = size

    def from_rational(self, value: fmpq) -> FloatArray:
        return np.full(self.size, int(value.p) / int(value.q), complex)

    def absorb(self, other: AnyField) -> AnyField:
        return self

    def lift(self, element: Any, source: AnyField) -> FloatArray:
        if isinstance(element, fmpq):
            return self.from_rational(element)
        return np.full(self.size, complex(Scalar.of(source, element)))

    def narrow(self, element: FloatArray) -> tuple[AnyField, FloatArray]:
        return self, element

    def conjugate(self, element: FloatArray) -> FloatArray:
        return element.conj()

    def is_zero(self, element: FloatArray) -> bool:
        return not element.any()

    def enclose(self, element: FloatArray) -> acb:
        raise UndecidedError("Floating-point values decide nothing.")

    def expression(self, element: FloatArray) -> Expression:
        raise UndecidedError("Floating-point values are not shown.")

    def product(
        self, left: Sequence[FloatArray], right: Sequence[FloatArray], shape: Shape3
    ) -> list[FloatArray]:
        rows, inner, columns = shape
        return _entries(self._stack(left, rows, inner) @ self._stack(right, inner, columns))

    def solve(
        self, matrix: Sequence[FloatArray], right: Sequence[FloatArray], size: int
    ) -> list[FloatArray]:
        square = self._stack(matrix, size, size)
        square[np.linalg.slogdet(square)[0] == 0] = np.nan
        columns = len(right) // max(size, 1)
        return _entries(np.linalg.solve(square, self._stack(right, size, columns)))

    def array(self, matrix: Matrix) -> FloatArray:
        """With the functionals along the first axis."""
        return self._stack([x.element_of(self) for x in matrix.entries()], *matrix.shape)

    def matrix(self, array: FloatArray) -> Matrix:
        return Matrix(array.shape[1:3], [Scalar.of(self, x) for x in _entries(array)])

    def _stack(self, entries: Sequence[FloatArray], rows: int, columns: int) -> FloatArray:
        flat = np.array(entries, complex).reshape(rows * columns, self.size)
        return np.ascontiguousarray(flat.T).reshape(self.size, rows, columns)


def _entries(array: FloatArray) -> list[FloatArray]:
    return list(np.ascontiguousarray(array.reshape(len(array), -1).T))


def adjoint(array: FloatArray) -> FloatArray:
    return array.conj().swapaxes(1, 2)


def gram(table: FloatTable, support: Sequence[Exponents]) -> FloatArray:
    places = {index: k for k, index in enumerate(table)}
    pattern = [[places[k - i, l - j] for k, l in support] for i, j in support]
    return np.array(list(table.values())).T[:, pattern]


def cholesky(hermitian: FloatArray) -> FloatArray:
    """The lower factors, with NaN for a matrix that is not positive definite."""
    try:
        return np.linalg.cholesky(hermitian)
    except np.linalg.LinAlgError:
        if len(hermitian) == 1:
            return hermitian * np.nan
        return np.concatenate([cholesky(half) for half in np.array_split(hermitian, 2)])


class FloatRoots(Roots):
    def __init__(self, field: Vectors) -> None:
        super().__init__()
        self.field = field

    def sqrt(self, value: S) -> S:
        return value.of(self.field, np.sqrt(value.element_of(self.field).real) + 0j)


class _FloatFamily(Family):
    def __init__(self, table: FloatTable, level: Index, field: Vectors) -> None:
        moments = Moments(level, {index: Scalar.of(field, c) for index, c in table.items()})
        super().__init__(moments, FloatRoots(field))
        self.table, self.field = table, field

    @cached_property
    def tilde(self) -> Family:
        swapped = {(j, i): c for (i, j), c in self.table.items()}
        twin = _FloatFamily(swapped, self.moments.level[::-1], self.field)
        twin.tilde = self
        return twin

    def rows(self, n: int, m: int) -> OrthogonalRows:
        """With C = U U† for an upper triangular U, the first rows of U⁻¹ are Φ."""
        upper = cholesky(gram(self.table, monomials((n, m))[::-1]))[:, ::-1, ::-1]
        norms = np.diagonal(upper, axis1=1, axis2=2)[:, : m + 1]
        wanted = np.eye(upper.shape[1], m + 1) * norms[:, None, :]
        monic = np.linalg.solve(upper.swapaxes(1, 2), wanted).swapaxes(1, 2)
        pivots = tuple(Scalar.of(self.field, norm**2) for norm in norms.T)
        return OrthogonalRows(self.field.matrix(monic), (ONE,) * (m + 1), pivots)


class _FloatFunctional(Functional):
    """Positivity is the caller's business."""

    def __init__(self, family: Family) -> None:
        super().__init__(family.moments, family.moments.level)
        self._family = family

    def _require_positive(self, level: Index) -> None:
        pass


class FloatEvaluator(IdentityEvaluator):
    """`radicands` collects what stood under a root or in `Abs`: identities break at its zeros."""

    def __init__(self, table: FloatTable, level: Index, drawn: Mapping[str, FloatArray]) -> None:
        self.field = field = Vectors(len(table[0, 0]))
        self.radicands: list[FloatArray] = []
        symbols = {name: Scalar.of(field, value) for name, value in drawn.items()}
        super().__init__(_FloatFunctional(_FloatFamily(table, level, field)), symbols)

    def parameter(self, name: str, index: Index) -> Scalar:
        """One parameter alone, since all of them would cost every level."""
        i, j = index
        if (j, i) < (0, 0):
            return self.parameter(name, (-i, -j)).conjugate()
        require_level(self.functional, (abs(i), j))
        at = self.functional.level
        if i == j == 0:
            return self.functional.moments[0, 0]
        if name == "uhat" or not (i and j):
            reflection = -at(i, j).monic.stacked[0, -1]
            return reflection.conjugate() if i and j else reflection
        below, beside = at(abs(i), j - 1), at(abs(i) - 1, j)
        if i > 0:
            pair = beside.Phit[0].reversed(), below.Phi[0].shifted(0, 1)
        elif index == (-1, 1):
            pair = below.Phi[0], beside.Phit[0]
        else:
            pair = below.monic[-1], beside.monict[-1]
        return self.functional.moments.inner(*pair)[0, 0]

    def _root(self, value: Scalar) -> Matrix:
        self.radicands.append(value.element_of(self.field).real)
        return number(FloatRoots(self.field).sqrt(value))

    def _call(self, function: Function, call: Call) -> object:
        if not function.algebraic and call.function not in _ON_ARRAYS:
            raise UndecidedError(f"{call.function} has no floating-point form.")
        if call.function == "Abs":
            function = Function("x", "", lambda x: self._root(x.abs2()))
        elif (on_arrays := _ON_ARRAYS.get(call.function)) is not None:
            field = self.field
            function = replace(
                function,
                apply=lambda x: field.matrix(on_arrays(field.array(x))),
                uses_functional=False,
            )
        return super()._call(function, call)


def _spectral_norm(array: FloatArray) -> FloatArray:
    finite = np.isfinite(array).all(axis=(1, 2), keepdims=True)
    singular = np.linalg.svd(np.where(finite, array, 0), compute_uv=False)
    return np.where(finite, singular.max(axis=1, initial=0)[:, None, None], np.nan) + 0j


# The exact forms of these ask for signs, or choose pivots.
_ON_ARRAYS: dict[str, Callable[[FloatArray], FloatArray]] = {
    "det": lambda x: np.linalg.det(x)[:, None, None],
    "norm": _spectral_norm,
    "lower_cholesky": cholesky,
    "upper_cholesky": lambda x: cholesky(x[:, ::-1, ::-1])[:, ::-1, ::-1],
}
