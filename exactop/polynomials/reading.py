"""Whatever a user gives as a polynomial in z and w, as a Polynomial."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from numbers import Number

from exactop.errors import InputError
from exactop.expressions import tree
from exactop.expressions.evaluator import Evaluator
from exactop.expressions.reading import as_expression
from exactop.expressions.tree import Expression
from exactop.linalg.matrix import Matrix
from exactop.polynomials.laurent import (
    Polynomial,
    expanded_product,
    exponents_of,
    nonzero_terms,
    scalar_sum,
)
from exactop.printing.formula_text import text
from exactop.scalars.reading import RealSymbols, scalar
from exactop.scalars.scalar import ONE


def polynomial(value: object, real: RealSymbols = False) -> Polynomial:
    """Read a Laurent polynomial in z and w, or a column or a matrix of them.

    Parameters
    ----------
    value
        A text, a SymPy expression, a number, or a mapping from (i, j) to the coefficient of
        z^i w^j. A list of such gives a column, and a list of rows a matrix. A conjugate is taken
        on the torus, where that of z is 1/z.
    real
        True if all symbols are real, or the names of those that are.

    Returns
    -------
    Polynomial

    Raises
    ------
    InputError
        If it is no polynomial, or is a table of numbers, which could mean two things.
    TooLargeError
        If its degree or its number of terms passes `xo.limits`.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.polynomial("(1 + z)*conjugate(w)") == xo.polynomial({(0, -1): 1, (1, -1): 1})
    True
    """
    read = PolynomialEvaluator(real).read(value)
    if (
        read.shape[1] > 1
        and isinstance(value, list | tuple)
        and all(map(_is_row_of_numbers, value))
    ):
        raise InputError(
            "A table of numbers may be coefficients, or a constant matrix. Give coefficients "
            "as a mapping {(i, j): value}, for z^i w^j, and a matrix as xo.Matrix(rows)."
        )
    return read


def _is_row_of_numbers(row: object) -> bool:
    return isinstance(row, list | tuple) and all(isinstance(entry, Number) for entry in row)


def _from_rows(rows: Sequence[Polynomial]) -> Polynomial:
    width = len(rows[0]) if rows else 1
    for k, row in enumerate(rows):
        if 1 not in row.shape:
            raise InputError(f"Row {k} is a matrix. Give a list of polynomials, or of such lists.")
        if len(row) != width:
            raise InputError(f"Row {k} of the matrix has {len(row)} entries, not {width}.")
    support = tuple(sorted({exponents for row in rows for exponents in row.support}))
    entries = [entry for row in rows for entry in row.coefficients(support).rows()]
    return Polynomial((len(rows), width), support, Matrix.from_rows(entries))


class PolynomialEvaluator(Evaluator[Polynomial]):
    """Expands a tree. The first two of `variables` become z and w."""

    variables: tuple[str, ...] = ("z", "w")

    def __init__(self, real: RealSymbols = False) -> None:
        self.real = real
        # A long sum repeats its powers of z and w.
        self._powers: dict[tuple[Expression, Expression], Polynomial] = {}

    def read(self, value: object) -> Polynomial:
        """Whatever `polynomial` takes."""
        if isinstance(value, Polynomial | Matrix):
            return Polynomial.of(value)
        if isinstance(value, Mapping):
            terms = {exponents_of(key): scalar(c, self.real) for key, c in value.items()}
            return Polynomial.from_terms(terms)
        if isinstance(value, list | tuple):
            return _from_rows([self.read(row) for row in value])
        node = as_expression(value)
        return self.read(node.rows) if isinstance(node, tree.Array) else self(node)

    def __call__(self, node: Expression) -> Polynomial:
        if tree.has_symbols(node, *self.variables):
            return super().__call__(node)
        return Polynomial.of(scalar(node, self.real))

    def symbol(self, symbol: tree.Symbol) -> Polynomial:
        return Polynomial.from_terms({(1, 0) if symbol.name == self.variables[0] else (0, 1): ONE})

    def sum(self, terms: Iterable[Polynomial]) -> Polynomial:
        return scalar_sum(item for term in terms for item in nonzero_terms(term).items())

    def product(self, factors: Iterable[Polynomial]) -> Polynomial:
        return expanded_product(factors)

    def conjugate(self, value: Polynomial) -> Polynomial:
        return value.conj()

    def power(self, base: Expression, exponent: Expression) -> Polynomial | None:
        if isinstance(base, tree.Symbol) and (base, exponent) in self._powers:
            return self._powers[base, exponent]
        is_constant = not tree.has_symbols(exponent, *self.variables)
        count = scalar(exponent).as_rational() if is_constant else None
        if count is None or count.q != 1:
            return None
        found = self(base) ** int(count.p)
        if isinstance(base, tree.Symbol):
            self._powers[base, exponent] = found
        return found

    def other(self, node: Expression) -> Polynomial:
        raise InputError(f"{text(node)} is not a polynomial in z and w.")
