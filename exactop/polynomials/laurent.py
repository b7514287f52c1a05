"""Laurent polynomials in z and w, with scalar, vector or matrix coefficients."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import Any

from exactop.errors import InputError
from exactop.expressions.tree import Array, Expression
from exactop.linalg.matrix import Matrix, Shape
from exactop.polynomials.writing import exact_polynomial, rounded_polynomial
from exactop.printing.rounded import as_rounded
from exactop.results import Displayable
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import ONE, ZERO, Operand, Scalar, as_number

Exponents = tuple[int, int]


def monomials(degree: Exponents) -> tuple[Exponents, ...]:
    """The paper's order: z^n w^m, z^n w^(m-1), …, 1."""
    n, m = degree
    return tuple((i, j) for i in range(n, -1, -1) for j in range(m, -1, -1))


@dataclass(frozen=True, repr=False, eq=False)
class Polynomial(Displayable):
    """`stacked` has a row for each entry, by rows, and a column for each of `support`."""

    shape: Shape
    support: tuple[Exponents, ...]
    stacked: Matrix
    is_scalar: bool = False

    # NumPy's numbers then leave `==` and `*` to us, and do not take this for a sequence.
    __array_ufunc__ = None

    @staticmethod
    def column(support: Sequence[Exponents], coefficients: Matrix) -> Polynomial:
        return Polynomial((coefficients.shape[0], 1), tuple(support), coefficients)

    @staticmethod
    def from_terms(terms: Mapping[Exponents, Scalar | Matrix]) -> Polynomial:
        values = list(terms.values())
        blocks = [v if isinstance(v, Matrix) else Matrix((1, 1), [v]) for v in values]
        rows, columns = shape = blocks[0].shape if blocks else (1, 1)
        stacked = Matrix.from_rows([block.entries() for block in blocks], rows * columns).T
        is_scalar = not any(isinstance(value, Matrix) for value in values)
        return Polynomial(shape, tuple(terms), stacked, is_scalar)

    @staticmethod
    def of(value: Polynomial | Matrix | Operand) -> Polynomial:
        if isinstance(value, Polynomial):
            return value
        return Polynomial.from_terms(
            {(0, 0): value if isinstance(value, Matrix) else scalar(value)}
        )

    # Reading

    def coefficient(self, i: int, j: int) -> Matrix:
        """The matrix that multiplies z^i w^j."""
        return Matrix(self.shape, self.coefficients([(i, j)]).entries())

    def coefficients(self, support: Sequence[Exponents]) -> Matrix:
        """`stacked`, with a column for each of these monomials."""
        if tuple(support) == self.support:
            return self.stacked
        place = {exponents: k for k, exponents in enumerate(self.support)}
        stacked = self.stacked
        if any(exponents not in place for exponents in support):
            rows, width = stacked.shape
            core = [*stacked.T.core, *(ZERO,) * rows]
            right = [*stacked.right, ONE]
            stacked = Matrix((width + 1, rows), core, right, stacked.left).T
        return stacked[:, [place.get(exponents, -1) for exponents in support]]

    def terms(self) -> dict[Exponents, Matrix]:
        """The coefficients that are not plainly zero, in the paper's order."""
        columns = sorted(zip(self.support, self.stacked.T.rows(), strict=True), key=itemgetter(0))
        return {
            exponents: Matrix(self.shape, column)
            for exponents, column in reversed(columns)
            if any(entry.terms for entry in column)
        }

    def __len__(self) -> int:
        return self.stacked.shape[0]

    def __getitem__(self, key: int | tuple[int, int]) -> Polynomial:
        """An entry, as a scalar polynomial."""
        if isinstance(key, tuple):
            key = range(self.shape[0])[key[0]] * self.shape[1] + range(self.shape[1])[key[1]]
        return Polynomial((1, 1), self.support, self.stacked[key, :], is_scalar=True)

    def __iter__(self) -> Iterator[Polynomial]:
        return (self[k] for k in range(len(self)))

    def __call__(self, z: object, w: object) -> Matrix:
        """The value at a point. That of a scalar polynomial is 1×1."""
        at_z, at_w = scalar(z), scalar(w)
        try:
            powers = [at_z**i * at_w**j for i, j in self.support]
        except ZeroDivisionError:
            raise InputError("A negative power cannot be evaluated at zero.") from None
        values = self.stacked @ Matrix((len(powers), 1), powers)
        if 1 in self.shape:
            return values if self.shape[1] == 1 else values.T
        return Matrix(self.shape, values.entries())

    def map(self, function: Callable[[Scalar], Scalar]) -> Polynomial:
        return replace(self, stacked=self.stacked.map(function))

    def substitute(self, values: Mapping[Any, object]) -> Polynomial:
        """With values for the symbols in its coefficients, by name."""
        return replace(self, stacked=self.stacked.substitute(values))

    # Changes of variable

    def shifted(self, i: int, j: int) -> Polynomial:
        """Times z^i w^j."""
        return replace(self, support=tuple((a + i, b + j) for a, b in self.support))

    def swapped(self) -> Polynomial:
        """With z and w exchanged."""
        return replace(self, support=tuple((j, i) for i, j in self.support))

    def conj(self) -> Polynomial:
        """The conjugate on the torus, where that of z is 1/z."""
        support = tuple((-i, -j) for i, j in self.support)
        return replace(self, support=support, stacked=self.stacked.conj())

    @property
    def T(self) -> Polynomial:
        rows, columns = self.shape
        order = [i * columns + j for j in range(columns) for i in range(rows)]
        return replace(self, shape=(columns, rows), stacked=self.stacked[order, :])

    @property
    def H(self) -> Polynomial:
        return self.conj().T

    def reversed(self, degree: Exponents | None = None) -> Polynomial:
        """z^n w^m times the adjoint on the torus. The degree (n, m) is by default its own."""
        n, m = degree or (max((e[k] for e in self.support), default=0) for k in (0, 1))
        return self.H.shifted(n, m)

    # Arithmetic

    def __neg__(self) -> Polynomial:
        return replace(self, stacked=-self.stacked)

    def __add__(self, other: Polynomial | Matrix | Operand) -> Polynomial:
        addend = Polynomial.of(other)
        if self.shape != addend.shape:
            raise InputError(f"Shapes {self.shape} and {addend.shape} cannot be added.")
        support = tuple(dict.fromkeys(self.support + addend.support))
        stacked = self.coefficients(support) + addend.coefficients(support)
        return Polynomial(self.shape, support, stacked, self.is_scalar and addend.is_scalar)

    __radd__ = __add__

    def __sub__(self, other: Polynomial | Matrix | Operand) -> Polynomial:
        return self + -Polynomial.of(other)

    def __rsub__(self, other: Matrix | Operand) -> Polynomial:
        return -self + other

    def __mul__(self, other: Polynomial | Matrix | Operand) -> Polynomial:
        """The product with a scalar, or with a scalar polynomial."""
        if not isinstance(other, Polynomial | Matrix):
            return replace(self, stacked=self.stacked * other)
        large, small = self, Polynomial.of(other)
        if small.shape != (1, 1):
            large, small = small, large
        if small.shape != (1, 1):
            raise InputError("One factor of * must be a scalar. The matrix product is @.")
        product = replace(large, shape=(len(large), 1)) @ small
        return replace(product, shape=large.shape)

    __rmul__ = __mul__

    def __matmul__(self, other: Polynomial | Matrix) -> Polynomial:
        if isinstance(other, Matrix) and self.shape[0] == 1:
            return (other.T @ self.T).T
        factor = Polynomial.of(other)
        (rows, inner), (other_rows, columns) = self.shape, factor.shape
        if inner != other_rows:
            raise InputError(f"Shapes {self.shape} and {factor.shape} cannot be multiplied.")
        sums = [(a + c, b + d) for a, b in self.support for c, d in factor.support]
        support = tuple(dict.fromkeys(sums))
        core: list[Scalar] = []
        for i in range(rows):
            for j in range(columns):
                pairs = (
                    self.stacked[i * inner : (i + 1) * inner, :].T @ factor.stacked[j::columns, :]
                )
                entry = dict.fromkeys(support, ZERO)
                for exponents, value in zip(sums, pairs.entries(), strict=True):
                    entry[exponents] += value
                core += entry.values()
        stacked = Matrix((rows * columns, len(support)), core)
        return Polynomial((rows, columns), support, stacked, self.is_scalar and factor.is_scalar)

    def __rmatmul__(self, matrix: Matrix) -> Polynomial:
        if self.shape[1] == 1:
            return Polynomial.column(self.support, matrix @ self.stacked)
        return Polynomial.of(matrix) @ self

    def is_zero(self) -> bool:
        return self.stacked.is_zero()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Polynomial | Matrix):
            return self.shape == other.shape and (self - other).is_zero()
        if (value := as_number(other)) is None:
            return NotImplemented
        return (self - value).is_zero() if self.shape == (1, 1) else not (value or self)

    def __bool__(self) -> bool:
        return bool(self.stacked)

    # Printing

    def expression(self) -> Expression:
        return self._arranged(lambda row: exact_polynomial(self.support, row))

    def rounded(self, digits: int) -> Expression:
        return as_rounded(self._arranged(lambda row: rounded_polynomial(self.support, row, digits)))

    def _arranged(self, write: Callable[[Matrix], Expression]) -> Expression:
        entries = [write(self.stacked[k, :]) for k in range(len(self))]
        rows, columns = self.shape
        table = tuple(tuple(entries[i * columns : (i + 1) * columns]) for i in range(rows))
        return entries[0] if self.is_scalar else Array(table, columns)
