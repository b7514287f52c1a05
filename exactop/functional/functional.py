"""Functional: one object for moments, levels, parameters and positivity."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from typing import Any

from exactop.errors import DivisionByZeroError, NotPositiveError, WrongTypeError
from exactop.expressions.tree import Symbol, walk
from exactop.functional.float_readings import compare_extension, compare_positivity
from exactop.functional.sources import source_of
from exactop.known import Known
from exactop.linalg import cholesky
from exactop.linalg.matrix import Matrix
from exactop.moments import sources
from exactop.moments.autocorrelation import autocorrelation
from exactop.moments.from_floats import other_reading_of
from exactop.moments.given import Given
from exactop.moments.random_moments import random_moments
from exactop.moments.reading import read_moments, read_table, with_real_origin
from exactop.moments.table import (
    Index,
    Moments,
    generic_moments,
    level_within,
    takes_n_m,
)
from exactop.notes import keeps_notes, noted
from exactop.orthogonal.level import Family, Level
from exactop.parameters import extension
from exactop.parameters.construction import Construction
from exactop.parameters.parameter_table import Parameters
from exactop.parameters.positivity import Positivity
from exactop.polynomials.reading import polynomial
from exactop.printing.blocks import Block
from exactop.regions.assumptions import Assumptions, made_real, read_assumptions, with_ordered
from exactop.regions.domain import Domain
from exactop.results import Result
from exactop.runtime.limits import check_level
from exactop.scalars.reading import RealSymbols, scalar, substitution
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import Scalar


class Functional(Result):
    """A linear functional L on the bi-circle, known by its moments c[i,j] = L(z^-i w^-j).

    Make one with a `from_…` method. There `real` names the real symbols, or is True for all.
    `assume` takes inequalities in the symbols, as texts such as "t > 0" or as SymPy's relations.

    >>> L = Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
    >>> L.positivity()
    Positive definite (exact).
    >>> L.level(1, 0).A[0, 0]
    4/5
    """

    def __init__(self, source: Given | Moments, degree: Index | None = None) -> None:
        if isinstance(source, Moments):
            source = Given.of(source if degree is None else source.restricted(degree))
        if not isinstance(source, Given):
            raise WrongTypeError("Make a Functional with a method such as Functional.from_moments.")
        self._source = source_of(source)
        self.degree = source.level
        if not source.parameters and self.moments.notes:
            self.notes = self.moments.notes
        self._positive_levels: set[Index] = set()
        # Those whose verdict has been held against the other reading of the floats.
        self._compared_levels: set[Index] = set()

    def __setstate__(self, state: dict[str, Any]) -> None:
        # The first release stored the moments or the construction itself.
        source = state["_source"]
        if isinstance(source, Construction):
            source = Given.of_tables(source.values, source.uhat, state["degree"])
        super().__setstate__(vars(Functional(source)) if "_verdicts" in state else state)

    @staticmethod
    def _read(
        read: Callable[[RealSymbols], Moments],
        real: RealSymbols,
        assume: object,
        table: Mapping[Any, object] | None = None,
    ) -> Functional:
        """Read moments once the assumptions have said which symbols are real."""
        stated = read_assumptions(assume)
        real = with_ordered(real, stated)
        return Functional(Given.of(read(real)).assuming(stated, _values(table or {}, real)))

    @staticmethod
    @takes_n_m
    def from_moments(
        moments: Mapping[Any, object],
        level: Index | None = None,
        *,
        real: RealSymbols = False,
        assume: object = (),
    ) -> Functional:
        """From c[i,j] by (i, j). One of each conjugate pair is enough."""
        return Functional._read(partial(read_moments, moments, level), real, assume, moments)

    @staticmethod
    @takes_n_m
    def from_parameters(
        parameters: Mapping[Any, object],
        uhat: Mapping[Any, object] | None = None,
        level: Index | None = None,
        *,
        real: RealSymbols = False,
        assume: object = (),
    ) -> Functional:
        """From u[i,j], by Section 5. û[n,m] may stand for u[n,m]. Those not given are 0."""
        stated = read_assumptions(assume)
        given = Given.of_parameters(parameters, uhat, level, with_ordered(real, stated))
        return Functional(given.assuming(stated))

    @staticmethod
    @takes_n_m
    def from_matrix(
        matrix: Any, level: Index, *, real: RealSymbols = False, assume: object = ()
    ) -> Functional:
        """From the doubly Toeplitz matrix C[n,m]."""
        return Functional._read(partial(sources.from_matrix, matrix, level), real, assume)

    @staticmethod
    @takes_n_m
    def from_data(
        data: Any, level: Index, *, real: RealSymbols = False, assume: object = ()
    ) -> Functional:
        """From the autocorrelation of an array: axis 0 is z, and nothing is divided or removed."""
        return Functional._read(partial(autocorrelation, data, level), real, assume)

    @staticmethod
    @takes_n_m
    def from_measure(
        masses: Iterable[tuple[object, object, object]] = (),
        weight: object = 0,
        level: Index | None = None,
        *,
        real: RealSymbols = False,
        assume: object = (),
    ) -> Functional:
        """From point masses (z, w, mass) and a Laurent polynomial weight against dθ dφ/(2π)²."""
        return Functional._read(partial(sources.from_measure, masses, weight, level), real, assume)

    @staticmethod
    @takes_n_m
    def generic(level: Index, *, real: RealSymbols = False, assume: object = ()) -> Functional:
        """With a symbol for each moment. `real` is True, or names the real ones, as "c[1,0]"."""
        return Functional._read(partial(generic_moments, check_level(level)), real, assume)

    # What is assumed of the symbols

    @property
    def _domain(self) -> Domain:
        return self._source.given.domain

    @property
    def assumed(self) -> Assumptions:
        """The inequalities that the symbols are taken to meet, SymPy's own signs among them."""
        return self._domain.assumed

    # Moments and their matrices

    @property
    def moments(self) -> Moments:
        """c[i,j] by (i, j), for |i| ≤ n and |j| ≤ m. NotPositiveError for inadmissible u."""
        return self._source.moments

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
        return self._family.solver.determinant()

    # Polynomials, parameters and positivity

    @cached_property
    def _family(self) -> Family:
        return self._source.family

    @property
    def roots(self) -> Roots:
        """For square roots that use the signs known here, and add nothing to them."""
        return self._family.roots.copy()

    @property
    def given_parameters(self) -> tuple[Mapping[Index, Scalar], Mapping[Index, Scalar]] | None:
        """u and û as they were given, if this was made from parameters."""
        return self._source.given.parameters

    @keeps_notes
    def level(self, n: int | Index, m: int | None = None) -> Level:
        """The polynomials and coefficient matrices of a positive definite level."""
        level = level_within(n if m is None else (n, m), self.degree, "functional")
        self._require_positive(level)
        return self._family.level(*level)

    @keeps_notes
    @takes_n_m
    def positivity(self, level: Index | None = None) -> Positivity:
        """Whether C is positive definite. For parameters, whether they meet (6.1)."""
        level = self.degree if level is None else level_within(level, self.degree, "functional")
        found = self._source.positivity(level)
        if level not in self._compared_levels:
            compare_positivity(self._source.given, found, lambda x: source_of(x).positivity(level))
            self._compared_levels.add(level)
        return found

    @keeps_notes
    def parameters(self) -> Parameters:
        """Every u[i,j], and û[n,m] as its `uhat`."""
        return self._parameters

    @cached_property
    def _parameters(self) -> Parameters:
        self._require_positive(self.degree)
        return self._source.parameters()

    @keeps_notes
    @takes_n_m
    def extend(self, level: Index, choice: object = None) -> extension.Extension:
        """See `exactop.extend`."""
        known = self._source.moments_below(check_level(level))
        return _extension(known, choice, False, self.assumed, self._domain.values)

    def _require_positive(self, level: Index) -> None:
        if any(level[0] <= n and level[1] <= m for n, m in self._positive_levels):
            return
        try:
            self._source.require_positive(level)
        except NotPositiveError as refusal:
            if other_reading_of(*self._source.given.tables):
                refusal.args = (" ".join((str(refusal), *self.positivity(level).notes)),)
            raise
        self._positive_levels.add(level)

    # Other functionals

    def swapped(self) -> Functional:
        """With z and w exchanged, so that the tildes change places."""
        return Functional(Given.of(self.moments.swapped()).on(self._domain))

    def conjugate(self) -> Functional:
        """The functional whose moments are the conjugates of these. `conj` is the same."""
        return Functional(Given.of(self.moments.map(Scalar.conjugate)).on(self._domain))

    conj = conjugate

    @keeps_notes
    def substitute(self, values: Mapping[Any, object]) -> Functional:
        """With values in place of symbols, which are given by name. They must meet `assumed`."""
        put = substitution(values, self.moments.values(), every_name=True)
        left = self._domain.at(values) if self.assumed else ()
        try:
            moments = self.moments.map(put)
        except ZeroDivisionError:
            raise DivisionByZeroError("At these values a moment divides by zero.") from None
        # A symbol may have cancelled from the moments, and still be assumed something of.
        others = (scalar(node) for each in left for node in walk(each) if isinstance(node, Symbol))
        return Functional(Given.of(moments).on(Domain.of(moments.halved().values(), left, others)))

    at = substitute

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Functional):
            return NotImplemented
        return self.degree == other.degree and self.moments == other.moments

    def facts(self) -> dict[str, object]:
        return self.moments.facts()

    def blocks(self) -> list[Block]:
        return self._source.blocks()


def given_of(functional: Functional, level: Index | None = None, fill: bool = False) -> Given:
    """What the functional was made from: its parameters if they were given, or its moments."""
    if not isinstance(functional, Functional):
        raise WrongTypeError(
            "Give a Functional, such as xo.Functional.from_parameters({(1, 0): 'a'}), "
            f"not a {type(functional).__name__}."
        )
    return functional._source.entries(level or functional.degree, fill)


@keeps_notes
@takes_n_m
def extend(
    moments: Mapping[Any, object],
    level: Index,
    choice: object = None,
    *,
    real: RealSymbols = False,
    assume: object = (),
) -> extension.Extension:
    """Decide from the levels (n-1,m) and (n,m-1) whether a positive level (n,m) exists.

    c[-n,m] is set to `choice`, or else to the centre of its disc, and c[n,m] to its centre.
    `assume` takes inequalities in the symbols, such as "0 < t < 1".

    >>> extend({(0, 0): 1, (1, 0): "1/2", (0, 1): "1/3"}, (1, 1)).moments[-1, 1]
    1/6
    """
    stated = read_assumptions(assume)
    real = with_ordered(real, stated)
    known = read_moments(moments, level, real, open_corners=True)
    if stated:
        known = known.map(lambda c: made_real(c, with_ordered(False, stated)))
    return _extension(known, choice, real, stated, _values(moments, real))


def _extension(
    known: Moments, choice: object, real: RealSymbols, stated: Assumptions, others: Iterable[Scalar]
) -> extension.Extension:
    values = list(known.halved().values())
    chosen = None
    if choice is not None:
        names = real is True or {*(real or ()), *(s.name for s in known.symbols if s.real)}
        values.append(chosen := scalar(choice, names))
    domain = Domain.of(values, stated, others)
    found = extension.extend(known, chosen, domain)
    compare_extension(known, domain, found)
    return noted(found, known.notes)


def _values(table: Mapping[Any, object], real: RealSymbols) -> Iterator[Scalar]:
    """All that a table holds, also past the level. It is read only if this is asked for."""
    yield from read_table(table, "c", with_real_origin(table, "c", real)).values()


@takes_n_m
def random_functional(
    level: Index, seed: int = 0, *, real: bool = False, margin: object = None
) -> Functional:
    """A positive definite functional with Gaussian rational moments, the same for the same seed.

    With a `margin` such as "1e-30", C is a singular matrix plus that multiple of a definite one
    with a unit diagonal.
    """
    small = None if margin is None else scalar(margin)
    return Functional(random_moments(check_level(level), seed, real, small))
