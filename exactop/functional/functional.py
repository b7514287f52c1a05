"""Functional: a thin face on moments, levels, parameters and positivity."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from typing import Any

from exactop.errors import InputError, NotPositiveError
from exactop.expressions.tree import Symbol, walk
from exactop.functional.float_readings import compare_extension, compare_positivity, has_floats
from exactop.known import Known
from exactop.linalg import cholesky
from exactop.linalg.matrix import Matrix
from exactop.moments import sources
from exactop.moments.autocorrelation import autocorrelation
from exactop.moments.random_moments import random_moments
from exactop.moments.reading import read_moments, read_table, with_real_origin
from exactop.moments.table import Index, Moments, generic_moments, level_within, levels_below
from exactop.notes import keeps_notes, noted
from exactop.orthogonal.level import Family, Level
from exactop.parameters import extension
from exactop.parameters.construction import Construction, read_parameters
from exactop.parameters.from_moments import parameters_of
from exactop.parameters.parameter_table import Parameters
from exactop.parameters.positivity import Positivity
from exactop.parameters.sylvester import positivity, require_positive
from exactop.polynomials.reading import polynomial
from exactop.printing.blocks import Block
from exactop.regions.assumptions import Assumptions, made_real, read_assumptions, with_ordered
from exactop.regions.domain import Domain
from exactop.results import Result
from exactop.runtime.limits import check_level
from exactop.scalars.reading import RealSymbols, scalar
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import Scalar
from exactop.scalars.substitution import substitution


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

    def __init__(self, source: Moments | Construction, degree: Index) -> None:
        self._source = source
        self.degree = degree
        if isinstance(source, Moments) and source.notes:
            self.notes = source.notes
        self._verdicts: dict[Index, Positivity] = {}
        self._positive_levels: set[Index] = set()

    @staticmethod
    def _of(moments: Moments) -> Functional:
        return Functional(moments, moments.level)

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
        moments = read(real)
        if not stated:
            return Functional._of(moments)
        moments = moments.map(lambda c: made_real(c, with_ordered(False, stated)))
        domain = Domain.of(moments.halved().values(), stated, _values(table or {}, real))
        return Functional._of(moments)._on(domain)

    def _on(self, domain: Domain) -> Functional:
        self._domain = domain
        return self

    @staticmethod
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
        source, degree = read_parameters(parameters, uhat, level, with_ordered(real, stated))
        if not stated:
            return Functional(source, degree)
        ordered = with_ordered(False, stated)
        values, hats = (
            {key: made_real(value, ordered) for key, value in table.items()}
            for table in (source.values, source.uhat)
        )
        domain = Domain.of([*values.values(), *hats.values()], stated)
        return Functional(Construction(values, hats), degree)._on(domain)

    @staticmethod
    def from_matrix(
        matrix: Any, level: Index, *, real: RealSymbols = False, assume: object = ()
    ) -> Functional:
        """From the doubly Toeplitz matrix C[n,m]."""
        return Functional._read(partial(sources.from_matrix, matrix, level), real, assume)

    @staticmethod
    def from_data(
        data: Any, level: Index, *, real: RealSymbols = False, assume: object = ()
    ) -> Functional:
        """From the autocorrelation of an array: axis 0 is z, and nothing is divided or removed."""
        return Functional._read(partial(autocorrelation, data, level), real, assume)

    @staticmethod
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
    def generic(level: Index, *, real: RealSymbols = False, assume: object = ()) -> Functional:
        """With a symbol for each moment. `real` is True, or names the real ones, as "c[1,0]"."""
        return Functional._read(partial(generic_moments, check_level(level)), real, assume)

    # What is assumed of the symbols

    @cached_property
    def _domain(self) -> Domain:
        source = self._source
        tables = [source.halved()] if isinstance(source, Moments) else [source.values, source.uhat]
        return Domain.of((value for table in tables for value in table.values()), ())

    @property
    def assumed(self) -> Assumptions:
        """The inequalities that the symbols are taken to meet, SymPy's own signs among them."""
        return self._domain.assumed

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
            found = self._source.admissibility(self.degree, every_condition=False)
            return found.within(self._domain)
        return self._verdict(self.degree)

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

    @keeps_notes
    def level(self, n: int, m: int) -> Level:
        """The polynomials and coefficient matrices of a positive definite level."""
        level = level_within((n, m), self.degree, "functional")
        self._require_positive(level)
        return self._family.level(*level)

    @keeps_notes
    def positivity(self, level: Index | None = None) -> Positivity:
        """Whether C is positive definite. For parameters, whether they meet (6.1)."""
        level = self.degree if level is None else level_within(level, self.degree, "functional")
        found = self._verdict(level)
        if level not in self._compared_levels:
            compare_positivity(self._source, level, found)
            self._compared_levels.add(level)
        return found

    @cached_property
    def _compared_levels(self) -> set[Index]:
        """Those whose verdict has been held against the other reading of the floats."""
        return set()

    def _verdict(self, level: Index) -> Positivity:
        if level not in self._verdicts:
            self._verdicts[level] = (
                self._source.admissibility(level)
                if isinstance(self._source, Construction)
                else positivity(self._family, level)
            ).within(self._domain)
        return self._verdicts[level]

    @keeps_notes
    def parameters(self) -> Parameters:
        """Every u[i,j], and û[n,m] as its `uhat`."""
        return self._parameters

    @cached_property
    def _parameters(self) -> Parameters:
        self._require_positive(self.degree)
        if isinstance(self._source, Construction):
            return self._source.parameters(self.degree)
        return parameters_of(self._family)

    @keeps_notes
    def extend(self, level: Index, choice: object = None) -> extension.Extension:
        """See `exactop.extend`."""
        level = check_level(level)
        if self.given_parameters is None:
            return extend(self.moments, level, choice, assume=self.assumed)
        # A new construction, since levels past this functional's own assume more of its symbols.
        construction = Construction(*self.given_parameters)
        for lower in levels_below(level):
            construction.admissibility(lower, every_condition=False).require()
        known = construction.moments(level, open_corners=True)
        return _extension(known, choice, False, self.assumed, self._domain.values)

    def _require_positive(self, level: Index) -> None:
        if any(level[0] <= n and level[1] <= m for n, m in self._positive_levels):
            return
        try:
            self._refuse_unless_positive(level)
        except NotPositiveError as refusal:
            if has_floats(self._source):
                refusal.args = (" ".join((str(refusal), *self.positivity(level).notes)),)
            raise
        self._positive_levels.add(level)

    def _refuse_unless_positive(self, level: Index) -> None:
        if isinstance(self._source, Construction):
            self._admissibility.require()
        elif level in self._verdicts:
            self._verdicts[level].require()
        else:
            require_positive(self._family, level)
            if self.assumed and self._domain.excludes(
                [pivot.expression() for pivot in self._family.solver.pivots(level)]
            ):
                raise NotPositiveError(
                    "This needs a positive definite functional, and no values of the symbols that "
                    "meet the assumptions make level ({},{}) so.".format(*level)
                )

    # Other functionals

    def swapped(self) -> Functional:
        """With z and w exchanged, so that the tildes change places."""
        return Functional._of(self.moments.swapped())._on(self._domain)

    @keeps_notes
    def substitute(self, values: Mapping[Any, object]) -> Functional:
        """With values in place of symbols, which are given by name. They must meet `assumed`."""
        put = substitution(values, self.moments.values(), every_name=True)
        left = self._domain.at(values) if self.assumed else ()
        try:
            moments = self.moments.map(put)
        except ZeroDivisionError:
            raise InputError("At these values a moment divides by zero.") from None
        # A symbol may have cancelled from the moments, and still be assumed something of.
        others = (scalar(node) for each in left for node in walk(each) if isinstance(node, Symbol))
        return Functional._of(moments)._on(Domain.of(moments.halved().values(), left, others))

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


@keeps_notes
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


def random_functional(
    level: Index, seed: int = 0, *, real: bool = False, margin: object = None
) -> Functional:
    """A positive definite functional with Gaussian rational moments, the same for the same seed.

    With a `margin` such as "1e-30", C is a singular matrix plus that multiple of a definite one
    with a unit diagonal.
    """
    small = None if margin is None else scalar(margin)
    return Functional._of(random_moments(check_level(level), seed, real, small))
