"""Laurent polynomials in z and w, with scalar, vector or matrix coefficients."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import cycle
from numbers import Number
from operator import itemgetter, matmul
from typing import Any, cast, overload

from exactop.errors import DivisionByZeroError, InputError, TooLargeError, WrongTypeError
from exactop.expressions.reading import is_sympy
from exactop.expressions.tree import Array, Expression
from exactop.linalg.matrix import Matrix, MatrixValue, Shape, as_integer, position
from exactop.linalg.scales import separated
from exactop.polynomials.product import Exponents as Exponents
from exactop.polynomials.product import (
    Terms,
    check_size,
    collected,
    matrix_product,
    scalar_product,
)
from exactop.polynomials.writing import exact_polynomial, rounded_polynomial, scale_and_coefficients
from exactop.printing.rounded import as_rounded
from exactop.results import Displayable
from exactop.runtime import limits
from exactop.runtime.progress import track
from exactop.scalars.length import written_digits
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import ONE, ZERO, Operand, Scalar, as_number

_POLE = "A negative power cannot be evaluated at zero."


def monomials(degree: Exponents) -> tuple[Exponents, ...]:
    """The paper's order: z^n w^m, z^n w^(m-1), …, 1."""
    n, m = degree
    return tuple((i, j) for i in range(n, -1, -1) for j in range(m, -1, -1))


@dataclass(frozen=True, repr=False, eq=False)
class Polynomial(MatrixValue):
    """An immutable Laurent polynomial in z and w, or a column or a matrix of them.

    Make one with `xo.polynomial`. It has `+`, `-`, `*` by a scalar or a scalar polynomial, `/` by
    a scalar or a single term, `@` and `**`. `p[k]` and `p[i, j]` are entries, and `p(z, w)` is a
    value. A constant 1×1 polynomial acts as its number. Sizes that do not fit are an `InputError`.

    Attributes
    ----------
    shape
        The numbers of rows and of columns.
    support
        The pairs (i, j) for which a coefficient of z^i w^j is stored. It may be zero.
    stacked
        The coefficients: a row for each entry, by rows, and a column for each of `support`.
    is_scalar
        Whether it is one polynomial, as against a 1×1 matrix of them.

    Examples
    --------
    >>> import exactop as xo
    >>> p = xo.polynomial("2 - z*w")
    >>> p**2 / 2
    z**2*w**2/2 - 2*z*w + 2
    >>> p.degree, p(1, 2) == 0
    ((1, 1), True)
    """

    shape: Shape
    support: tuple[Exponents, ...]
    stacked: Matrix
    is_scalar: bool = False

    # NumPy's numbers then leave `==` and `*` to us, and do not take this for a sequence.
    __array_ufunc__ = None
    # How the entries are written, where their maker knows a better way. The type is left to be
    # inferred, since an annotation would make it a field, which `replace` would carry over.
    _forms = tuple[Displayable, ...]()

    def _written_as(self, forms: Sequence[Displayable]) -> Polynomial:
        twin = replace(self)
        vars(twin)["_forms"] = tuple(forms)
        return twin

    @staticmethod
    def column(support: Sequence[Exponents], coefficients: Matrix) -> Polynomial:
        """The column whose entry k has row k of `coefficients` at the monomials `support`."""
        return Polynomial((coefficients.shape[0], 1), tuple(support), coefficients)

    @staticmethod
    def from_terms(terms: Mapping[Exponents, Scalar | Matrix]) -> Polynomial:
        """From a Scalar or a Matrix for each (i, j). `xo.polynomial` reads other values."""
        values = list(terms.values())
        if len(numbers := [v for v in values if not isinstance(v, Matrix)]) == len(values):
            return Polynomial((1, 1), tuple(terms), Matrix((1, len(numbers)), numbers), True)
        blocks = [v if isinstance(v, Matrix) else Matrix((1, 1), [v]) for v in values]
        stacked = Matrix.from_rows([block.entries() for block in blocks]).T
        return Polynomial(blocks[0].shape, tuple(terms), stacked)

    @staticmethod
    def of(value: Polynomial | Matrix | Operand) -> Polynomial:
        """A Matrix or a number as a constant polynomial. A SymPy expression may hold z and w."""
        if isinstance(value, Polynomial):
            return value
        if is_sympy(value):
            from exactop.polynomials.reading import polynomial

            return polynomial(value)
        return Polynomial.from_terms(
            {(0, 0): value if isinstance(value, Matrix) else scalar(value)}
        )

    # Reading

    @property
    def degree(self) -> Exponents:
        """(n, m): the largest powers of z and of w, or of their inverses, in any entry.

        That of zero is (0, 0). An enclosure around zero counts as a coefficient.

        >>> import exactop as xo
        >>> xo.polynomial("z + w^-2").degree
        (1, 2)
        """
        stored = zip(cycle(self.support), self.stacked.core)
        support = [exponents for exponents, c in stored if _counts(c)] or [(0, 0)]
        return max(abs(i) for i, _ in support), max(abs(j) for _, j in support)

    def coefficient(self, i: int | Exponents, j: int | None = None) -> Matrix:
        """The Matrix that multiplies z^i w^j. The powers may be given as one pair.

        >>> import exactop as xo
        >>> xo.polynomial("1 + 3*z*w").coefficient(1, 1) == 3
        True
        """
        exponents = exponents_of(i if j is None else (i, j))
        return Matrix(self.shape, self.coefficients([exponents]).entries())

    def coefficients(self, support: Sequence[Exponents]) -> Matrix:
        """`stacked`, with a column for each of these pairs (i, j)."""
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
        """The coefficients that are not plainly zero, by (i, j), in the paper's order."""
        columns = sorted(zip(self.support, self.stacked.T.rows(), strict=True), key=itemgetter(0))
        return {
            exponents: Matrix(self.shape, column)
            for exponents, column in reversed(columns)
            if any(entry.terms for entry in column)
        }

    def __len__(self) -> int:
        return self.stacked.shape[0]

    def __getitem__(self, key: int | tuple[int, int]) -> Polynomial:
        """An entry, as a scalar polynomial. One index counts the entries by rows."""
        if isinstance(key, tuple) and len(key) == 2:
            key = position(key[0], self.shape[0]) * self.shape[1] + position(key[1], self.shape[1])
        k = position(key, len(self))
        entry = Polynomial((1, 1), self.support, self.stacked[[k], :], True)
        return entry._written_as([self._forms[k]]) if self._forms else entry

    def __iter__(self) -> Iterator[Polynomial]:
        return (self[k] for k in range(len(self)))

    @overload
    def __call__(self, z: Operand, w: Operand) -> Matrix: ...
    @overload
    def __call__(self, z: object, w: object) -> Any: ...
    def __call__(self, z: object, w: object) -> Any:
        """The value at a point, or on arrays of points.

        Parameters
        ----------
        z, w
            Numbers, texts or SymPy expressions; or NumPy arrays or lists, which are broadcast.

        Returns
        -------
        Matrix or numpy.ndarray
            At a point, the exact Matrix, which for a scalar polynomial is 1×1. On arrays, doubles,
            complex unless all is real. The axes of a column or a matrix come last.

        Raises
        ------
        InputError
            At a pole, or on arrays if the coefficients have symbols.

        Examples
        --------
        >>> import exactop as xo, numpy as np
        >>> xo.polynomial("2 - z*w")(np.array([0, 1, 2]), "1/2")
        array([2. , 1.5, 1. ])
        """
        if is_array(z) or is_array(w):
            return float_values(self, z, w)
        at_z, at_w = scalar(z), scalar(w)
        try:
            powers = [at_z**i * at_w**j for i, j in self.support]
        except ZeroDivisionError:
            raise DivisionByZeroError(_POLE) from None
        values = self.stacked @ Matrix((len(powers), 1), powers)
        if 1 in self.shape:
            return values if self.shape[1] == 1 else values.T
        return Matrix(self.shape, values.entries())

    def _number(self) -> Scalar:
        if self.degree != (0, 0):
            raise WrongTypeError("A polynomial in z or w is not a number. Evaluate it: p(z, w).")
        return self.coefficient(0, 0)._number()

    def map(self, function: Callable[[Scalar], Scalar]) -> Polynomial:
        """With `function` applied to each stored coefficient of each entry."""
        return replace(self, stacked=self.stacked.map(function))

    def substitute(self, values: Mapping[Any, object]) -> Polynomial:
        """With `values` for the symbols in its coefficients, by name. For z and w, call it.

        A value that a symbol cannot take, or a pole, is an `InputError`.

        >>> import exactop as xo
        >>> xo.polynomial("a*z + 1").substitute({"a": 2})
        2*z + 1
        """
        return replace(self, stacked=self.stacked.substitute(values))

    at = substitute

    # Changes of variable

    def shifted(self, i: int | Exponents, j: int | None = None) -> Polynomial:
        """Times z^i w^j. The powers may be given as one pair."""
        i, j = exponents_of(i if j is None else (i, j))
        return replace(self, support=tuple((a + i, b + j) for a, b in self.support))

    def swapped(self) -> Polynomial:
        """With z and w exchanged."""
        return replace(self, support=tuple((j, i) for i, j in self.support))

    def conj(self) -> Polynomial:
        """The conjugate on the torus, where that of z is 1/z.

        >>> import exactop as xo
        >>> xo.polynomial("I*z").conj()
        -I/z
        """
        support = tuple((-i, -j) for i, j in self.support)
        return replace(self, support=support, stacked=self.stacked.conj())

    conjugate = conj

    @property
    def T(self) -> Polynomial:
        """The transpose."""
        rows, columns = self.shape
        order = [i * columns + j for j in range(columns) for i in range(rows)]
        return replace(self, shape=(columns, rows), stacked=self.stacked[order, :])

    @property
    def H(self) -> Polynomial:
        """The conjugate transpose on the torus."""
        return self.conj().T

    def reversed(self, degree: Exponents | int | None = None, m: int | None = None) -> Polynomial:
        """The paper's reverse: z^n w^m times the conjugate transpose on the torus.

        The degree is given as `(n, m)` or `n, m`. By default it is the largest in `support`.

        >>> import exactop as xo
        >>> xo.polynomial("2 + I*z").reversed(1, 1)
        2*z*w - I*w
        """
        if degree is None and m is None:
            degree, m = (max((e[k] for e in self.support), default=0) for k in (0, 1))
        return self.H.shifted(exponents_of(degree if m is None else (degree, m)))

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

    def __rsub__(self, other: Any) -> Polynomial:
        return -self + Polynomial.of(other)

    def __mul__(self, other: Polynomial | Matrix | Operand) -> Polynomial:
        if not (isinstance(other, Polynomial | Matrix) or _has_variables(other)):
            return replace(self, stacked=self.stacked * scalar(other))
        large, small = self, Polynomial.of(other)
        if small.shape != (1, 1):
            large, small = small, large
        if small.shape != (1, 1):
            raise InputError("One factor of * must be a scalar. The matrix product is @.")
        return replace(replace(large, shape=(len(large), 1)) @ small, shape=large.shape)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Polynomial | Matrix | Operand) -> Polynomial:
        if isinstance(divisor, Polynomial | Matrix) or _has_variables(divisor):
            return self * Polynomial.of(divisor) ** -1
        return replace(self, stacked=self.stacked / divisor)

    def __rtruediv__(self, other: Any) -> Polynomial:
        return self**-1 * Polynomial.of(other)

    def __matmul__(self, other: Polynomial | Matrix) -> Polynomial:
        if isinstance(other, Matrix) and self.shape[0] == 1:
            return (other.T @ self.T).T
        found = product(self, Polynomial.of(other))
        # A scale is printed in front of its entry, and those of a product are only guessed.
        return found.map(lambda coefficient: coefficient)

    def __rmatmul__(self, matrix: Matrix) -> Polynomial:
        if isinstance(matrix, Matrix) and self.shape[1] == 1:
            return Polynomial.column(self.support, matrix @ self.stacked)
        return Polynomial.of(matrix) @ self

    def __pow__(self, exponent: int) -> Polynomial:
        count = as_integer(exponent, "The exponent of a polynomial")
        limits.check("degree", max(self.degree) * abs(count), "The degree of the polynomial")
        size = self._order("raised to a power")
        if size != 1:
            if count < 0:
                raise InputError("A matrix polynomial has no negative powers.")
            if self.degree == (0, 0):
                return Polynomial.of(self.coefficient(0, 0) ** count)
            return reduce(matmul, [self] * count, Polynomial.of(Matrix.identity(size)))
        terms = nonzero_terms(self)
        if count < 0 and len(terms) != 1:
            error = InputError if terms else DivisionByZeroError
            raise error(f"A polynomial cannot be divided by {self[0]}.")
        if len(terms) > 1 or not count:
            result = expanded_product([self] * count)
        else:
            result = scalar_sum(((i * count, j * count), c**count) for (i, j), c in terms.items())
        return result if self.is_scalar else replace(result, is_scalar=False)

    def det(self) -> Polynomial:
        """The determinant, a scalar polynomial. `InputError` unless the matrix is square.

        >>> import exactop as xo
        >>> xo.polynomial([[2, "z"], ["1/w", 1]]).det()
        -z/w + 2
        """
        size = self._order("given a determinant")
        if size == 1:
            return self[0]
        # It is interpolated from its values at whole numbers.
        a, b = (min((0, *(exponents[k] for exponents in self.support))) for k in (0, 1))
        proper = self.shifted(-a, -b)
        n, m = (size * degree + 1 for degree in proper.degree)
        values = Matrix.build(n, m, lambda z, w: proper(z + 1, w + 1).det())
        found = _vandermonde(m).solve(_vandermonde(n).solve(values).T)
        terms = {(i + size * a, j + size * b): found[j, i] for i in range(n) for j in range(m)}
        return Polynomial.from_terms(terms)

    def is_zero(self) -> bool:
        """Whether all coefficients are zero. `UndecidedError` for an enclosure around zero."""
        return self.stacked.is_zero()

    def __eq__(self, other: object) -> bool:
        if is_sympy(other) and as_number(other) is None:
            try:
                other = Polynomial.of(cast(Operand, other))
            except TooLargeError:
                raise
            except InputError:
                return NotImplemented
        if isinstance(other, Polynomial | Matrix):
            return self.shape == other.shape and (self - other).is_zero()
        if (value := as_number(other)) is None:
            return NotImplemented
        return (self - value).is_zero() if self.shape == (1, 1) else not (value or self)

    def __bool__(self) -> bool:
        return bool(self.stacked)

    # Printing

    def expression(self) -> Expression:
        if self._forms:
            return self._arranged([form.expression() for form in self._forms])
        return self._arranged([exact_polynomial(self.support, row) for row in self._rows()])

    def rounded(self, digits: int) -> Expression:
        if self._forms:
            return as_rounded(self.expression())
        entries = [rounded_polynomial(self.support, row, digits) for row in self._rows()]
        return as_rounded(self._arranged(entries))

    def _written_digits(self) -> Iterator[int]:
        if not self._forms and all(x.field.exact and not x.symbols for x in self.stacked.core):
            for scale, coefficients in map(scale_and_coefficients, self._rows()):
                yield from written_digits([scale, *coefficients])

    def _rows(self) -> Iterator[Matrix]:
        places = range(1) if self.is_scalar else track(range(len(self)), "rows")
        return (self.stacked[k, :] for k in places)

    def _arranged(self, entries: list[Expression]) -> Expression:
        rows, columns = self.shape
        table = tuple(tuple(entries[i * columns : (i + 1) * columns]) for i in range(rows))
        return entries[0] if self.is_scalar else Array(table, columns)


def product(first: Polynomial, second: Polynomial) -> Polynomial:
    """The matrix product, with square roots kept apart as scales for the products to come."""
    if first.shape[1] != second.shape[0]:
        raise InputError(f"Shapes {first.shape} and {second.shape} cannot be multiplied.")
    x, y = separated(first.shape, first.stacked), separated(second.shape, second.stacked)
    if len(first) == len(second) == 1:
        sides = (first.support, x.core[0][0]), (second.support, y.core[0][0])
        terms = scalar_product([dict(zip(*side, strict=True)) for side in sides])
        scale = x.left[0] * x.right[0] * y.left[0] * y.right[0]
        support, stacked = tuple(terms), Matrix((1, len(terms)), terms.values(), [scale])
    else:
        support, stacked = matrix_product(x, first.support, y, second.support)
    shape = first.shape[0], second.shape[1]
    return Polynomial(shape, support, stacked, first.is_scalar and second.is_scalar)


def expanded_product(factors: Iterable[Polynomial]) -> Polynomial:
    """The product of scalar polynomials, refused beforehand if it would pass the limits."""
    terms = [nonzero_terms(factor) for factor in factors] or [{(0, 0): ONE}]
    check_size(terms)
    return scalar_sum(scalar_product(terms).items())


def scalar_sum(terms: Iterable[tuple[Exponents, Scalar]]) -> Polynomial:
    """The sum of these terms, without coefficients that are plainly zero."""
    kept = {exponents: c for exponents, c in collected(terms).items() if c.terms}
    return Polynomial.from_terms(kept or {(0, 0): ZERO})


def nonzero_terms(p: Polynomial) -> Terms:
    """Those of a scalar polynomial, in the paper's order. A ball around zero is kept."""
    terms = sorted(zip(p.support, p.stacked.entries(), strict=False), key=itemgetter(0))
    return {key: c for key, c in terms[::-1] if _counts(c)}


def _counts(c: Scalar) -> bool:
    # Only a sum of roots can be zero without looking it.
    return bool(c.terms) and (c.is_ground or not (c.field.exact and c.is_zero()))


def exponents_of(pair: Any) -> Exponents:
    try:
        i, j = (as_integer(k, "A power") for k in pair)
    except (TypeError, ValueError):
        raise WrongTypeError(f"{pair!r} is not a pair of integers (i, j), for z^i w^j.") from None
    return i, j


def is_array(value: object) -> bool:
    is_numpy = hasattr(value, "ndim") and not isinstance(value, Number)
    return is_numpy or isinstance(value, list | tuple | range)


def float_values(p: Polynomial, z: Any, w: Any) -> Any:
    """The values in doubles, on arrays that are broadcast."""
    import numpy as np

    def doubles(values: Any) -> Any:
        try:
            array = np.asarray(values)
        except ValueError:
            raise InputError("The rows of an array of points must be of one length.") from None
        if array.dtype.kind not in "biufc":
            numbers = [scalar(value) for value in array.ravel().tolist()]
            if names := {symbol.name for number in numbers for symbol in number.symbols}:
                raise InputError(f"Floats need values for {', '.join(sorted(names))}.")
            array = np.array(list(map(complex, numbers))).reshape(array.shape)
            array = array if array.imag.any() else array.real
        return array.astype(np.result_type(array, float))

    z, w, table = doubles(z), doubles(w), doubles(p.stacked)
    try:
        shape = np.broadcast_shapes(z.shape, w.shape)
    except ValueError:
        raise InputError(f"Arrays of shapes {z.shape} and {w.shape} do not broadcast.") from None
    total = np.zeros((*shape, len(p)), np.result_type(z, w, table))
    for (i, j), column in zip(p.support, table.T, strict=True):
        if column.any():
            if (i < 0 and not z.all()) or (j < 0 and not w.all()):
                raise DivisionByZeroError(_POLE)
            total += np.multiply.outer(z**i * w**j, column)
    return total.reshape(shape if p.is_scalar else (*shape, *p.shape))


def _vandermonde(size: int) -> Matrix:
    return Matrix.build(size, size, lambda point, power: Scalar.rational((point + 1) ** power))


def _has_variables(value: Any) -> bool:
    """Whether it is a SymPy expression in z or w."""
    return is_sympy(value) and any(str(symbol) in ("z", "w") for symbol in value.free_symbols)
