"""Matrix: diag(left) · core · diag(right), so that square roots stay out of the arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from numbers import Integral
from typing import Any, overload

from flint import fmpz

from exactop.errors import InputError
from exactop.expressions.tree import Array, Expression
from exactop.linalg import dense
from exactop.linalg.reading import MatrixLike, rows_of
from exactop.printing.rounded import as_rounded
from exactop.results import Displayable
from exactop.scalars.reading import RealSymbols, scalar, substitution
from exactop.scalars.scalar import ONE, ZERO, Operand, Scalar, as_number

Shape = tuple[int, int]
Selection = slice | Sequence[int]


class Matrix(Displayable):
    """An immutable matrix of Scalars.

    `Matrix(rows)` reads a list of rows, or another library's matrix. A flat list is a column.
    A 1×1 matrix equals its entry, and a zero matrix equals 0 and is false.

    The scales are real and not zero. In a product the inner scales meet, and like roots cancel
    before the cores are multiplied.

    >>> M = Matrix([[1, "I"], [0, "sqrt(2)"]])
    >>> M @ M.inv() == Matrix.identity(2)
    True
    """

    __slots__ = ("core", "left", "right", "shape")

    def __init__(
        self,
        shape: Shape | Any,
        core: Iterable[Scalar] | None = None,
        left: Iterable[Scalar] | None = None,
        right: Iterable[Scalar] | None = None,
    ) -> None:
        if core is None:
            read = Matrix.from_rows(rows_of(shape, "the matrix"))
            shape, core = read.shape, read.core
        self.shape: Shape = shape
        self.core: tuple[Scalar, ...] = tuple(core)
        self.left = (ONE,) * shape[0] if left is None else tuple(left)
        self.right = (ONE,) * shape[1] if right is None else tuple(right)

    # Making

    @staticmethod
    def build(rows: int, columns: int, entry: Callable[[int, int], Scalar]) -> Matrix:
        return Matrix((rows, columns), [entry(i, j) for i in range(rows) for j in range(columns)])

    @staticmethod
    def from_rows(rows: Iterable[Iterable[object]], columns: int = 0) -> Matrix:
        """`columns` is needed only when there are no rows."""
        table = [[scalar(entry) for entry in row] for row in rows_of(rows, empty=True)]
        columns = len(table[0]) if table else columns
        return Matrix((len(table), columns), [entry for row in table for entry in row])

    @staticmethod
    def zeros(rows: int, columns: int) -> Matrix:
        return Matrix((rows, columns), (ZERO,) * (rows * columns))

    @staticmethod
    def diagonal(entries: Sequence[Scalar]) -> Matrix:
        return Matrix.build(len(entries), len(entries), lambda i, j: entries[i] if i == j else ZERO)

    @staticmethod
    def identity(size: int) -> Matrix:
        return Matrix.diagonal((ONE,) * size)

    @staticmethod
    def exchange(size: int) -> Matrix:
        """J, with ones on the antidiagonal."""
        return Matrix.identity(size)[::-1, :]

    @staticmethod
    def blocks(grid: Sequence[Sequence[Matrix]]) -> Matrix:
        columns = sum(block.shape[1] for block in grid[0])
        rows = [
            [entry for part in parts for entry in part]
            for band in grid
            for parts in zip(*(block.rows() for block in band), strict=True)
        ]
        return Matrix.from_rows(rows, columns)

    def scaled(self, left: Sequence[Scalar], right: Sequence[Scalar] | None = None) -> Matrix:
        """diag(left) · self · diag(right), for real scales that are not zero."""
        return Matrix(
            self.shape,
            self.core,
            _times(left, self.left),
            self.right if right is None else _times(self.right, right),
        )

    # Reading

    def entries(self) -> list[Scalar]:
        return _rescaled(self.core, self.left, self.right)

    def rows(self) -> list[list[Scalar]]:
        entries, (rows, columns) = self.entries(), self.shape
        return [entries[i * columns : (i + 1) * columns] for i in range(rows)]

    def __iter__(self) -> Iterator[list[Scalar]]:
        return iter(self.rows())

    @overload
    def __getitem__(self, key: tuple[int, int]) -> Scalar: ...
    @overload
    def __getitem__(
        self, key: tuple[Selection, Selection | int] | tuple[int, Selection]
    ) -> Matrix: ...
    def __getitem__(self, key: tuple[Selection | int, Selection | int]) -> Scalar | Matrix:
        """An entry, or the part picked by slices or lists of indices."""
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputError("A matrix takes two indices, as in M[0, 1] or M[0, :].")
        rows, columns = (_picked(pick, size) for pick, size in zip(key, self.shape, strict=True))
        width = self.shape[1]
        part = Matrix(
            (len(rows), len(columns)),
            [self.core[i * width + j] for i in rows for j in columns],
            [self.left[i] for i in rows],
            [self.right[j] for j in columns],
        )
        return part.entries()[0] if _is_index(key[0]) and _is_index(key[1]) else part

    def map(self, function: Callable[[Scalar], Scalar]) -> Matrix:
        return Matrix(self.shape, map(function, self.entries()))

    def substitute(self, values: Mapping[Any, object]) -> Matrix:
        """With values for symbols, by name."""
        return self.map(substitution(values, self.entries()))

    def __array__(self, dtype: Any = None, copy: object = None) -> Any:
        """For NumPy, and for `sympy.Matrix`, which learns an empty shape no other way."""
        import numpy

        array = numpy.empty(len(self.core), object)
        array[:] = self.entries()
        return array.reshape(self.shape).astype(dtype or object)

    def unscaled(self) -> Matrix:
        return Matrix(self.shape, self.core)

    # Arithmetic

    @property
    def T(self) -> Matrix:
        rows, columns = self.shape
        core = [entry for j in range(columns) for entry in self.core[j::columns]]
        return Matrix((columns, rows), core, self.right, self.left)

    @property
    def H(self) -> Matrix:
        return self.conj().T

    def conj(self) -> Matrix:
        return self._with_core(entry.conjugate() for entry in self.core)

    def _with_core(self, core: Iterable[Scalar]) -> Matrix:
        return Matrix(self.shape, core, self.left, self.right)

    def __neg__(self) -> Matrix:
        return self._with_core(-entry for entry in self.core)

    def __add__(self, other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return NotImplemented
        if self.shape != other.shape:
            raise InputError(f"A {_size(self)} and a {_size(other)} matrix cannot be added.")
        if all(scale is ONE for scale in self.left + self.right):
            self, other = other, self
        addend = _rescaled(other.core, _over(other.left, self.left), _over(other.right, self.right))
        return self._with_core(a + b for a, b in zip(self.core, addend, strict=True))

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other if isinstance(other, Matrix) else NotImplemented

    def __mul__(self, factor: Operand) -> Matrix:
        if isinstance(factor, Displayable) and not isinstance(factor, Scalar):
            return NotImplemented
        value = scalar(factor)
        return self._with_core(entry * value for entry in self.core)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Operand) -> Matrix:
        return self * scalar(divisor).inverse()

    def __matmul__(self, other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return NotImplemented
        (rows, inner), (other_rows, columns) = self.shape, other.shape
        if inner != other_rows:
            raise InputError(f"A {_size(self)} and a {_size(other)} matrix cannot be multiplied.")
        core = _rescaled(self.core, (ONE,) * rows, _times(self.right, other.left))
        product = dense.product(core, other.core, (rows, inner, columns))
        return Matrix((rows, columns), product, self.left, other.right)

    def solve(self, right: Matrix | Iterable[object]) -> Matrix:
        """self⁻¹ · right, where a flat list is a column. ZeroDivisionError if self is singular."""
        if not isinstance(right, Matrix):
            right = Matrix.from_rows(rows_of(right, "the right side"))
        size = self._order("solved with")
        if right.shape[0] != size:
            raise InputError(f"A {_size(self)} matrix cannot be solved for a {_size(right)} one.")
        core = _rescaled(right.core, _over(right.left, self.left), (ONE,) * right.shape[1])
        solved = dense.solve(self.core, core, size)
        return Matrix(right.shape, solved, _over((ONE,) * size, self.right), right.right)

    def inv(self) -> Matrix:
        size = self._order("inverted")
        ones = (ONE,) * size
        core = dense.solve(self.core, Matrix.identity(size).core, size)
        return Matrix(self.shape, core, _over(ones, self.right), _over(ones, self.left))

    def det(self) -> Scalar:
        result = dense.determinant(self.core, self._order("given a determinant"))
        for scale in _times(self.left, self.right):
            result *= scale
        return result

    def _order(self, purpose: str) -> int:
        if self.shape[0] != self.shape[1]:
            raise InputError(f"A {_size(self)} matrix is not square, so it cannot be {purpose}.")
        return self.shape[0]

    def is_zero(self) -> bool:
        return all(entry.is_zero() for entry in self.core)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Matrix):
            return self.shape == other.shape and (self - other).is_zero()
        if (value := as_number(other)) is None:
            return NotImplemented
        return self[0, 0] == value if self.shape == (1, 1) else not (value or self)

    def __bool__(self) -> bool:
        # One entry that is surely not zero settles it, whatever balls around zero come before.
        return any(not entry.may_be_zero() for entry in self.core) or not self.is_zero()

    def __complex__(self) -> complex:
        return complex(self._only_entry())

    def __float__(self) -> float:
        return float(self._only_entry())

    def _only_entry(self) -> Scalar:
        if self.shape != (1, 1):
            raise TypeError(f"A {_size(self)} matrix is not a number.")
        return self[0, 0]

    def __reduce__(self) -> tuple[Any, ...]:
        return Matrix, (self.shape, self.core, self.left, self.right)

    # Printing

    def expression(self) -> Expression:
        return self._array(Scalar.expression)

    def rounded(self, digits: int) -> Expression:
        return as_rounded(self._array(lambda entry: entry.rounded(digits)))

    def _array(self, write: Callable[[Scalar], Expression]) -> Array:
        return Array(tuple(tuple(map(write, row)) for row in self.rows()), self.shape[1])


def matrix_of(value: MatrixLike, real: RealSymbols = False) -> Matrix:
    """A user's argument as a Matrix. A single value is 1×1."""
    if isinstance(value, Matrix):
        return value
    rows = rows_of(value, lone=True, empty=True)
    return Matrix.from_rows([scalar(entry, real) for entry in row] for row in rows)


def square_matrix(value: MatrixLike, real: RealSymbols = False) -> Matrix:
    matrix = matrix_of(value, real)
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"The matrix must be square, not {_size(matrix)}.")
    return matrix


def block_count(square: Matrix, block_size: int) -> int:
    order = square.shape[0]
    if not _is_index(block_size) or block_size < 1 or order % block_size:
        raise InputError(f"A matrix of order {order} has no blocks of size {block_size!r}.")
    return int(order // block_size)


def _is_index(pick: object) -> bool:
    return isinstance(pick, int | fmpz | Integral)


def _picked(pick: Any, size: int) -> Sequence[int]:
    if isinstance(pick, slice):
        return range(size)[pick]
    try:
        return [range(size)[k] for k in ([pick] if _is_index(pick) else pick)]
    except TypeError:
        raise InputError(f"The index {pick!r} is no integer, slice or list of integers.") from None


def _times(first: Sequence[Scalar], second: Sequence[Scalar]) -> list[Scalar]:
    return [a if b is ONE else b if a is ONE else a * b for a, b in zip(first, second, strict=True)]


def _over(first: Sequence[Scalar], second: Sequence[Scalar]) -> list[Scalar]:
    return [ONE if a is b else a if b is ONE else a / b for a, b in zip(first, second, strict=True)]


def _rescaled(
    core: Sequence[Scalar], left: Sequence[Scalar], right: Sequence[Scalar]
) -> list[Scalar]:
    if all(scale is ONE for scale in (*left, *right)):
        return list(core)
    width = len(right)
    return [
        a * b * entry if entry.terms else entry
        for i, a in enumerate(left)
        for b, entry in zip(right, core[i * width : (i + 1) * width], strict=True)
    ]


def _size(matrix: Matrix) -> str:
    return "{}×{}".format(*matrix.shape)
