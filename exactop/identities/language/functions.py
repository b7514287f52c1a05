"""The functions of the language."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import TYPE_CHECKING

from exactop.errors import InputError
from exactop.identities.language import measures, norms, values
from exactop.identities.language.failures import Undefined, require_level
from exactop.identities.language.values import Value, at_first_point, number
from exactop.linalg.cholesky import lower_cholesky, upper_cholesky
from exactop.linalg.matrix import Matrix
from exactop.linalg.scales import rescaled
from exactop.polynomials.laurent import Polynomial
from exactop.scalars.scalar import ONE, ZERO, I, Scalar

if TYPE_CHECKING:
    from exactop.functional import Functional


@dataclass(frozen=True)
class Function:
    """`parameters` name the arguments, and so give their kinds.

    X and Y are any values, P is a stable polynomial, M a constant matrix, x a constant scalar,
    `size` an integer that is not negative, and any other name an integer. `...` repeats the first.
    """

    parameters: str
    meaning: str
    apply: Callable[..., object]
    uses_functional: bool = False
    # Whether a value in symbols can be found without knowing their signs.
    algebraic: bool = True


def _inner(functional: Functional, first: Value, second: Value) -> Matrix:
    x, y = at_first_point(first), at_first_point(second)
    if x.shape[1] != y.shape[1]:
        raise InputError(
            f"a {values.size(x)} and a {values.size(y)} matrix have no inner product, "
            "since X @ Y.H does not fit"
        )
    n, m = (
        max((abs(a[k] - b[k]) for a in x.support for b in y.support), default=0) for k in (0, 1)
    )
    require_level(functional, (n, m))
    return functional.moments.inner(x, y)


def _matrix_inner(functional: Functional, first: Value, second: Value, axis: int) -> Matrix:
    """The sum of X_i C_(j-i) Y_j† over the powers of one variable."""
    x, y = at_first_point(first), at_first_point(second)
    width = x.shape[1]
    if width != y.shape[1] or not width:
        raise InputError(f"a {values.size(x)} and a {values.size(y)} matrix have no inner product")
    if any(exponents[1 - axis] for exponents in x.support + y.support):
        raise InputError(f"the arguments must be polynomials in {'zw'[axis]} alone")
    powers = [(k, 0) if axis else (0, k) for k in reversed(range(width))]
    column = Polynomial.column(powers, Matrix.identity(width))
    return _inner(functional, values.product(x, column), values.product(y, column))


def _unit(k: int, size: int) -> Matrix:
    if not 1 <= k <= size:
        raise InputError(f"a vector of length {size} has no place {k}")
    return Matrix.build(size, 1, lambda i, _: ONE if i == k - 1 else ZERO)


def _entry(value: Value, i: int, j: int) -> Value:
    rows, columns = value.shape
    if not (-rows <= i < rows and -columns <= j < columns):
        raise InputError(f"a {values.size(value)} matrix has no entry [{i},{j}]; count from 0")
    return number(value[i, j]) if isinstance(value, Matrix) else value[i, j]


def _masked(matrix: Matrix, keep: Callable[[int, int], bool]) -> Matrix:
    rows = matrix.rows()
    return Matrix.build(*matrix.shape, lambda i, j: rows[i][j] if keep(i, j) else ZERO)


def _abs2(value: Value) -> Value:
    if value.shape != (1, 1):
        raise InputError(f"a scalar is needed here, not a {values.size(value)} matrix")
    return values.times(value, value.conj())


def _real_part(value: Value) -> Value:
    return values.add(value, value.conj()) / 2


def square_root(functional: Functional, value: Scalar) -> Matrix:
    if not value.imag.may_be_zero() or (not value.symbols and value.real.sign() < 0):
        raise Undefined("the value under this root is not a positive number")
    return number(functional.roots.sqrt(value.real))


def _cholesky(factor: Callable[..., Matrix]) -> Callable[[Functional, Matrix], Matrix]:
    def apply(functional: Functional, matrix: Matrix) -> Matrix:
        if matrix.shape[0] != matrix.shape[1]:
            raise InputError(f"a {values.size(matrix)} matrix has no Cholesky factor")
        if not values.may_be_hermitian(matrix):
            raise Undefined("the matrix to factor is not Hermitian")
        return factor(matrix, functional.roots)

    return apply


def _side_by_side(*parts: Value) -> Value:
    return values.stacked([part.T for part in parts]).T


FUNCTIONS = {
    "eye": Function("size", "the identity matrix", Matrix.identity),
    "zeros": Function("size, size", "the zero matrix", Matrix.zeros),
    "J": Function("size", "ones on the antidiagonal", Matrix.exchange),
    "U": Function("size", "[0, I] (3.35)", lambda k: Matrix.identity(k + 1)[1:, :]),
    "U1": Function("size", "[I, 0] (3.36)", lambda k: Matrix.identity(k + 1)[:-1, :]),
    "e": Function("k, size", "the unit column with 1 in place k, counted from 1", _unit),
    "entry": Function("X, i, j", "an entry, counted from 0; also written X[i,j]", _entry),
    "triu": Function(
        "M, k",
        "M with zeros below its k-th diagonal",
        lambda matrix, k: _masked(matrix, lambda i, j: j - i >= k),
    ),
    "diag": Function(
        "M", "M with zeros off its diagonal", lambda matrix: _masked(matrix, int.__eq__)
    ),
    "hstack": Function("X, ...", "blocks side by side", _side_by_side),
    "vstack": Function("X, ...", "blocks one above the other", lambda *x: values.stacked(x)),
    "conjugate": Function("X", "the conjugate; also written conj", lambda x: x.conj()),
    "re": Function("X", "the real part", _real_part),
    "im": Function("X", "the imaginary part", lambda x: _real_part(x * -I)),
    "abs2": Function("X", "the squared modulus of a scalar", _abs2),
    "Abs": Function("x", "the modulus", lambda f, x: square_root(f, x.abs2()), True),
    "inv": Function("M", "the inverse", lambda matrix: rescaled(matrix).inv()),
    "det": Function("M", "the determinant", lambda matrix: number(rescaled(matrix).det())),
    "trace": Function("X", "the trace", norms.trace),
    "norm": Function(
        "M",
        "the spectral norm: the largest singular value",
        lambda matrix: number(norms.norm(matrix)),
        algebraic=False,
    ),
    "lower_cholesky": Function("M", "A of (2.14)", _cholesky(lower_cholesky), True),
    "upper_cholesky": Function("M", "B of (2.14)", _cholesky(upper_cholesky), True),
    "ip": Function("X, Y", "the inner product (3.8)", _inner, True),
    "ipz": Function(
        "X, Y",
        "the inner product (2.4) of matrix polynomials in z",
        lambda f, x, y: _matrix_inner(f, x, y, 0),
        True,
    ),
    "ipw": Function("X, Y", "the same in w", lambda f, x, y: _matrix_inner(f, x, y, 1), True),
    "rev": Function(
        "X, i, j",
        "the reverse at degree (i,j); rev(Phi[n,m]) and the like need no degree",
        lambda x, i, j: at_first_point(x).reversed((i, j)),
    ),
    "at": Function(
        "X, Y, Y", "X at a point, such as at(X, z1, w1) or at(X, 0, 0)", values.substituted
    ),
    "coeff": Function(
        "X, i, j",
        "the coefficient of z**i * w**j",
        lambda x, i, j: at_first_point(x).coefficient(i, j),
    ),
    "fourier": Function(
        "P, size, size",
        "the Fourier series of inv(P @ P.H) up to that degree, for P in one variable",
        measures.fourier_series,
        algebraic=False,
    ),
    "exp_entropy": Function(
        "P",
        "the exponential of the mean of log det inv(P @ P.H)",
        measures.exp_entropy,
        algebraic=False,
    ),
    "factor": Function(
        "X", "the stable p with |p|² = X and p(0,0) > 0", measures.stable_factor, algebraic=False
    ),
}

# These give True or False, and stand where a relation does.
PREDICATES = {
    "stable": Function(
        "X", "det X has no zero in the closed bidisk", measures.is_stable, algebraic=False
    ),
    "matches": Function(
        "X, size, size",
        "X is stable, and 1/|X|² has the functional's moments up to that level",
        measures.matches,
        uses_functional=True,
        algebraic=False,
    ),
}


@dataclass(frozen=True)
class Loop:
    """`name(X, k, a, b)` joins X for k = a, …, b. `empty` is its value if b < a."""

    meaning: str
    join: Callable[[list[Value]], Value]
    empty: Scalar | None = None


def _multiplied(factors: list[Value]) -> Value:
    return reduce(values.product, factors)


LOOPS = {
    "sum": Loop("the sum", lambda terms: reduce(values.add, terms), ZERO),
    "prod": Loop("the matrix product, from left to right", _multiplied, ONE),
    "rows": Loop("blocks one above the other", values.stacked),
    "columns": Loop("blocks side by side", lambda parts: _side_by_side(*parts)),
}
