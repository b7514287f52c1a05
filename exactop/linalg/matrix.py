"""Matrix: diag(left) · core · diag(right), so that square roots stay out of the arithmetic."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from numbers import Integral, Number
from typing import Any, Never, cast, overload

from flint import fmpq, fmpz

from exactop.errors import DivisionByZeroError, InputError, NoSuchEntryError, WrongTypeError
from exactop.expressions.reading import is_sympy
from exactop.expressions.tree import Array, Expression
from exactop.linalg import dense
from exactop.linalg.reading import MatrixLike, rows_of
from exactop.printing.rounded import as_rounded
from exactop.printing.values import check_digits
from exactop.results import Displayable, Result
from exactop.runtime.progress import track
from exactop.scalars.length import written_digits
from exactop.scalars.reading import RealSymbols, scalar, substitution
from exactop.scalars.rounding import accurate_ball
from exactop.scalars.scalar import ONE, ZERO, Operand, Scalar, as_number
from exactop.scalars.transcendental import ball

Shape = tuple[int, int]
Selection = slice | Sequence[int]

_NO_SUM = (
    "Only a Matrix can be added to a Matrix, or subtracted from one. Give rows as xo.Matrix(rows), "
    "and a number x as x * xo.Matrix.identity(size), or take an entry: M[0, 0]."
)
_NO_PRODUCT = "@ multiplies by a Matrix. Give rows as xo.Matrix(rows). For a number, use *."
_NO_ORDER = "A Matrix has no order. Compare its entries, such as M[0, 0]."


class MatrixValue(Displayable):
    """What matrices and matrix polynomials share. A constant 1×1 value acts as its number."""

    __slots__ = ()
    shape: Shape

    def _number(self) -> Scalar:
        raise NotImplementedError

    def _order(self, purpose: str) -> int:
        if self.shape[0] != self.shape[1]:
            raise InputError(f"A {_size(self)} matrix is not square, so it cannot be {purpose}.")
        return self.shape[0]

    def __complex__(self) -> complex:
        return complex(self._number())

    def __float__(self) -> float:
        return float(self._number())

    def __int__(self) -> int:
        return int(self._number())

    def __round__(self, digits: int | None = None) -> Any:
        return round(self._number(), digits)

    def __format__(self, specification: str) -> str:
        return format(self._number(), specification) if specification else str(self)


class Matrix(MatrixValue):
    """An immutable matrix of exact values.

    It has `+`, `-`, `@`, `*` and `/` by a scalar, and `**` by an integer. `M[i, j]` is an entry,
    counted from 0, and slices or lists of indices give a part. A 1×1 matrix acts as its entry in
    `==`, `float`, `complex`, `int`, `round` and `format`. A zero matrix equals 0 and is false.
    `M + 1`, `M * M`, `1 / M` and `M < 1` could each mean two things, and raise `WrongTypeError`.

    Parameters
    ----------
    shape
        Given alone, the rows: nested lists of numbers, texts or SymPy expressions, or another
        library's matrix. A flat list is a column.
    core, left, right
        For inner use, with a true shape: the matrix is diag(left) · core · diag(right). The scales
        are real and not zero, and keep square roots out of the arithmetic.

    Attributes
    ----------
    shape
        The numbers of rows and of columns.

    Raises
    ------
    InputError
        If an entry cannot be read or the rows differ in length, and from an operation whose sizes
        do not fit.

    Examples
    --------
    >>> import exactop as xo
    >>> M = xo.Matrix([[1, "I"], [0, "sqrt(2)"]])
    >>> (M**2)[1, 1], M @ M.inv() == xo.Matrix.identity(2)
    (2, True)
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
        self.shape = shape
        self.core: tuple[Scalar, ...] = tuple(core)
        try:
            self.left = (ONE,) * shape[0] if left is None else tuple(left)
            self.right = (ONE,) * shape[1] if right is None else tuple(right)
        except (TypeError, LookupError):
            raise WrongTypeError("Give the rows as one list, as in Matrix([[1], [2]]).") from None

    # Making

    @staticmethod
    def build(rows: int, columns: int, entry: Callable[[int, int], Scalar]) -> Matrix:
        """The matrix whose entry [i, j] is the Scalar `entry(i, j)`."""
        return Matrix((rows, columns), [entry(i, j) for i in range(rows) for j in range(columns)])

    @staticmethod
    def from_rows(rows: Iterable[Iterable[object]], columns: int = 0) -> Matrix:
        """As `Matrix(rows)`, but there may be no rows. `columns` then gives the width."""
        table = [[scalar(entry) for entry in row] for row in rows_of(rows, empty=True)]
        columns = len(table[0]) if table else columns
        return Matrix((len(table), columns), [entry for row in table for entry in row])

    @staticmethod
    def zeros(rows: int, columns: int) -> Matrix:
        """The zero matrix with so many rows and columns."""
        rows, columns = (as_integer(size, "The size of a matrix") for size in (rows, columns))
        if rows < 0 or columns < 0:
            raise InputError(f"There is no {rows}×{columns} matrix.")
        return Matrix((rows, columns), (ZERO,) * (rows * columns))

    @staticmethod
    def diagonal(entries: Sequence[Scalar]) -> Matrix:
        """The square matrix with these values on its diagonal."""
        values = Matrix.from_rows([entries]).core
        return Matrix.build(len(values), len(values), lambda i, j: values[i] if i == j else ZERO)

    @staticmethod
    def identity(size: int) -> Matrix:
        """The identity matrix of order `size`."""
        return Matrix.build(*Matrix.zeros(size, size).shape, lambda i, j: ONE if i == j else ZERO)

    @staticmethod
    def exchange(size: int) -> Matrix:
        """The paper's J of order `size`, with ones on the antidiagonal."""
        return Matrix.identity(size)[::-1, :]

    @staticmethod
    def blocks(grid: Sequence[Sequence[Matrix]]) -> Matrix:
        """The matrix made of these rows of Matrices. `InputError` unless they fit."""
        try:
            columns = sum(block.shape[1] for block in grid[0])
            bands = [zip(*(block.rows() for block in band), strict=True) for band in grid]
            rows = [[x for part in parts for x in part] for band in bands for parts in band]
        except (AttributeError, LookupError, TypeError, ValueError):
            raise InputError("Give the blocks as rows of Matrices, each of one height.") from None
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
        """The entries as one list, row by row."""
        return _rescaled(self.core, self.left, self.right)

    def rows(self) -> list[list[Scalar]]:
        """The entries as a list of rows."""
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
            raise WrongTypeError("A matrix takes two indices, as in M[0, 1] or M[0, :].")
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
        """With `function`, from Scalar to Scalar, applied to each entry."""
        return Matrix(self.shape, map(function, self.entries()))

    def substitute(self, values: Mapping[Any, object]) -> Matrix:
        """With `values` for symbols, by name.

        A value that a symbol cannot take, or a pole, is an `InputError`.

        >>> import exactop as xo
        >>> xo.Matrix(["a", "1/a"]).substitute({"a": 2}).entries()
        [2, 1/2]
        """
        return self.map(substitution(values, self.entries()))

    at = substitute

    def __array__(self, dtype: Any = None, copy: object = None) -> Any:
        """For NumPy, and for `sympy.Matrix`, which learns an empty shape no other way."""
        import numpy

        array = numpy.empty(len(self.core), object)
        array[:] = self.entries()
        return array.reshape(self.shape).astype(dtype or object)

    def unscaled(self) -> Matrix:
        """The core, without the scales of rows and columns."""
        return Matrix(self.shape, self.core)

    # Arithmetic

    @property
    def T(self) -> Matrix:
        """The transpose."""
        rows, columns = self.shape
        core = [entry for j in range(columns) for entry in self.core[j::columns]]
        return Matrix((columns, rows), core, self.right, self.left)

    @property
    def H(self) -> Matrix:
        """The conjugate transpose."""
        return self.conj().T

    def conj(self) -> Matrix:
        """The conjugate of each entry."""
        return self._with_core(entry.conjugate() for entry in self.core)

    conjugate = conj

    def _with_core(self, core: Iterable[Scalar]) -> Matrix:
        return Matrix(self.shape, core, self.left, self.right)

    def __neg__(self) -> Matrix:
        return self._with_core(-entry for entry in self.core)

    def __add__(self, other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return _refuse(other, _NO_SUM)
        if self.shape != other.shape:
            raise InputError(f"A {_size(self)} and a {_size(other)} matrix cannot be added.")
        if all(scale is ONE for scale in self.left + self.right):
            self, other = other, self
        addend = _rescaled(other.core, _over(other.left, self.left), _over(other.right, self.right))
        return self._with_core(a + b for a, b in zip(self.core, addend, strict=True))

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other if isinstance(other, Matrix) else _refuse(other, _NO_SUM)

    def __radd__(self, other: Never) -> Matrix:
        if isinstance(cast("object", other), list):
            return NotImplemented  # `rows += M` comes here first, and then extends the list
        return _refuse(other, _NO_SUM)

    def __rsub__(self, other: Never) -> Matrix:
        return _refuse(other, _NO_SUM)

    def __mul__(self, factor: Operand) -> Matrix:
        if isinstance(factor, Matrix):
            raise WrongTypeError("One factor of * must be a scalar. The matrix product is @.")
        if isinstance(factor, Displayable) and not isinstance(factor, Scalar):
            return NotImplemented
        value = scalar(factor)
        return self._with_core(entry * value for entry in self.core)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Operand | MatrixValue) -> Matrix:
        if isinstance(divisor, MatrixValue) and not isinstance(divisor, Matrix):
            return NotImplemented
        value = divisor._number() if isinstance(divisor, Matrix) else scalar(divisor)
        try:
            return self * value.inverse()
        except ZeroDivisionError:
            raise DivisionByZeroError("The divisor is zero.") from None

    def __rtruediv__(self, other: Never) -> Matrix:
        return _refuse(other, "A Matrix is no divisor. Multiply by its inverse, M.inv().")

    def __rpow__(self, base: Never) -> Matrix:
        return _refuse(base, "A Matrix is no exponent. Take an entry, such as M[0, 0].")

    def __pow__(self, exponent: int) -> Matrix:
        count = as_integer(exponent, "The exponent of a matrix")
        square = self.inv() if count < 0 else self
        result = Matrix.identity(self._order("raised to a power"))
        for bit in f"{abs(count):b}":
            result = result @ result @ square if bit == "1" else result @ result
        return result

    def __matmul__(self, other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return _refuse(other, _NO_PRODUCT)
        (rows, inner), (other_rows, columns) = self.shape, other.shape
        if inner != other_rows:
            raise InputError(f"A {_size(self)} and a {_size(other)} matrix cannot be multiplied.")
        core = _rescaled(self.core, (ONE,) * rows, _times(self.right, other.left))
        entries = dense.product(core, other.core, (rows, inner, columns))
        return Matrix((rows, columns), entries, self.left, other.right)

    def __rmatmul__(self, other: Never) -> Matrix:
        return _refuse(other, _NO_PRODUCT)

    def solve(self, right: Matrix | Iterable[object]) -> Matrix:
        """The X with self @ X == `right`, which is read as `Matrix` reads it.

        A singular matrix raises `DivisionByZeroError`, and sizes that do not fit `InputError`.

        >>> import exactop as xo
        >>> xo.Matrix([[1, 2], [3, 4]]).solve([5, 11]).entries()
        [1, 2]
        """
        if not isinstance(right, Matrix):
            right = Matrix.from_rows(rows_of(right, "the right side"))
        size = self._order("solved with")
        if right.shape[0] != size:
            raise InputError(f"A {_size(self)} matrix cannot be solved for a {_size(right)} one.")
        core = _rescaled(right.core, _over(right.left, self.left), (ONE,) * right.shape[1])
        solved = dense.solve(self.core, core, size)
        return Matrix(right.shape, solved, _over((ONE,) * size, self.right), right.right)

    def inv(self) -> Matrix:
        """The inverse. `DivisionByZeroError` if it is singular, `InputError` unless square."""
        size = self._order("inverted")
        ones = (ONE,) * size
        core = dense.solve(self.core, Matrix.identity(size).core, size)
        return Matrix(self.shape, core, _over(ones, self.right), _over(ones, self.left))

    def det(self) -> Scalar:
        """The determinant. `InputError` unless the matrix is square.

        >>> import exactop as xo
        >>> xo.Matrix([[1, 2], [3, 4]]).det()
        -2
        """
        result = dense.determinant(self.core, self._order("given a determinant"))
        for scale in _times(self.left, self.right):
            result *= scale
        return result

    def is_zero(self) -> bool:
        """Whether all entries are zero. `UndecidedError` for an enclosure around zero."""
        return all(entry.is_zero() for entry in self.core)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Matrix):
            return self.shape == other.shape and (self - other).is_zero()
        if (value := as_number(other)) is None:
            return NotImplemented
        return self[0, 0] == value if self.shape == (1, 1) else not (value or self)

    def __lt__(self, other: Never) -> Matrix:
        return _refuse(other, _NO_ORDER)

    __le__ = __gt__ = __ge__ = __lt__

    def __bool__(self) -> bool:
        # One entry that is surely not zero settles it, whatever balls around zero come before.
        return any(not entry.may_be_zero() for entry in self.core) or not self.is_zero()

    def _number(self) -> Scalar:
        if self.shape != (1, 1):
            raise WrongTypeError(f"A {_size(self)} matrix is not a number.")
        return self[0, 0]

    def __reduce__(self) -> tuple[Any, ...]:
        return Matrix, (self.shape, self.core, self.left, self.right)

    # Printing

    def expression(self) -> Expression:
        return self._array(Scalar.expression)

    def round(self, decimals: int = 0, out: None = None) -> Matrix:
        """Each entry to so many decimals, as in `Scalar.round`. `numpy.round` calls this.

        Parameters
        ----------
        decimals, out
            See `Scalar.round`.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.Matrix.from_rows([["5/3", 1]]).round(1)[0, 0]
        17/10
        """
        if 0 in self.shape:
            return self
        return Matrix.from_rows([x.round(decimals, out) for x in row] for row in self.rows())

    def rounded(self, digits: int) -> Expression:
        return as_rounded(self._enclosed(digits)._array(lambda entry: entry.rounded(digits)))

    def _enclosed(self, digits: int) -> Matrix:
        """To round long sums of roots, it is far quicker to multiply their balls by the scales."""
        parts = self.core, self.left, self.right
        if all(len(x.terms) <= 2 for x in self.core):
            return self
        if not all(x.field.exact and not x.symbols for part in parts for x in part):
            return self
        closer = check_digits(digits, optional=False) + 2

        def enclosed(x: Scalar) -> Scalar:
            return ball(accurate_ball(x, closer)) if x.terms and x is not ONE else x

        return Matrix(self.shape, *(map(enclosed, part) for part in parts))

    def _written_digits(self) -> Iterator[int]:
        for entry, (left, right) in zip(self.core, product(self.left, self.right), strict=True):
            factors = entry, left, right
            if entry.terms and all(x.field.exact and not x.symbols for x in factors):
                # Long sums of roots are dear to multiply, and little cancels in their product.
                yield from written_digits(
                    factors if len(entry.terms) > 2 else [left * right * entry]
                )

    def _array(self, write: Callable[[Scalar], Expression]) -> Array:
        cells, (rows, width) = tuple(map(write, track(self.entries(), "entries"))), self.shape
        return Array(tuple(cells[i * width : (i + 1) * width] for i in range(rows)), width)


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


def _refuse(operand: object, why: str) -> Matrix:
    """Raise, unless the operand may know the operation itself, as a Polynomial or an array does."""
    is_plain = isinstance(operand, Number | fmpz | fmpq | str | list | tuple | Displayable | Result)
    has_own_shape = hasattr(operand, "shape") and not isinstance(operand, Matrix)
    if (is_plain or is_sympy(operand)) and not has_own_shape:
        raise WrongTypeError(why)
    return cast("Matrix", NotImplemented)


def _is_index(pick: object) -> bool:
    return isinstance(pick, int | fmpz | Integral)


def _picked(pick: Any, size: int) -> Sequence[int]:
    if isinstance(pick, slice):
        try:
            return range(size)[pick]
        except (TypeError, ValueError):
            raise WrongTypeError("A slice takes integers, and a step that is not 0.") from None
    is_list = isinstance(pick, Iterable)
    return [position(k, size) for k in (pick if is_list else [pick])]


def position(index: Any, size: int) -> int:
    """Where an index leads among `size` places."""
    try:
        return range(size)[index if type(index) is int else operator.index(index)]
    except TypeError:
        raise WrongTypeError(f"The index {index!r} is not an integer.") from None
    except IndexError:
        raise NoSuchEntryError(f"The index {index} is out of range for a size of {size}.") from None


def as_integer(value: Any, what: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise WrongTypeError(f"{what} must be an integer, not {value!r}.") from None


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


def _size(matrix: MatrixValue) -> str:
    return "{}×{}".format(*matrix.shape)
