"""Functional: one object for moments, levels, parameters and positivity."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from numbers import Integral
from typing import Any

from exactop.errors import DivisionByZeroError, NotPositiveError, WrongTypeError
from exactop.expressions.tree import Symbol, walk
from exactop.fields.fallback import balls_are_refused
from exactop.functional.float_readings import compare_extension, compare_positivity
from exactop.functional.measure_reading import read_measure
from exactop.functional.sources import source_of
from exactop.linalg import cholesky
from exactop.linalg.matrix import Matrix
from exactop.moments import sources
from exactop.moments.autocorrelation import autocorrelation
from exactop.moments.constraints import Constraints, read_constraints
from exactop.moments.families import family
from exactop.moments.formula import formula_moments
from exactop.moments.from_floats import other_reading_of
from exactop.moments.given import Given
from exactop.moments.random_moments import random_moments
from exactop.moments.reading import read_moments, read_table, with_real_origin
from exactop.moments.table import (
    Index,
    Moments,
    generic_moments,
    is_within,
    level_within,
    stable_polynomial,
    takes_n_m,
)
from exactop.notes import collecting_notes, keeps_notes, note, noted
from exactop.orthogonal.approximate_level import ApproximateFamily
from exactop.orthogonal.level import Family, Level
from exactop.parameters import extension
from exactop.parameters.construction import Construction
from exactop.parameters.parameter_table import Parameters
from exactop.parameters.positivity import Positivity
from exactop.polynomials.reading import polynomial
from exactop.printing.blocks import Block
from exactop.printing.long_output import (
    DIGITS_OF_LONG_OUTPUT,
    is_too_long,
    rounds_long_output,
    why_rounded,
)
from exactop.printing.values import check_digits
from exactop.regions.assumptions import Assumptions, made_real, read_assumptions, with_ordered
from exactop.regions.domain import Domain
from exactop.regions.false_poles import note_false_poles
from exactop.results import Known, Result
from exactop.runtime.limits import check_level
from exactop.runtime.progress import working
from exactop.scalars.reading import RealSymbols, scalar, substitution
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import Scalar
from exactop.stability.reciprocal_moments.reciprocal_weight import (
    ReciprocalWeight,
    reciprocal_given,
)
from exactop.tables.data_frames import values_of


class Functional(Result):
    """A linear functional L on the bi-circle, known by its moments c[i,j] = L(z^-i w^-j).

    Make one with a `from_…` method, or with `generic`. There a value is a number, a text such as
    "3/5 + t*I", or a SymPy expression. `real` names the real symbols, or is True for all. `assume`
    takes inequalities in the symbols, as texts such as "t > 0" or as SymPy's relations.
    `constraints` sets entries or symbols, as in "c[1,0]=t" or {"q": "1/2"}. Wherever a
    level is an argument, `(1, 2)` and `1, 2` are the same. The notation is that of Geronimo and
    Woerdeman, "Two variable orthogonal polynomials on the bicircle and structured matrices".

    Attributes
    ----------
    degree
        The top level (n, m).
    notes
        Sentences on how the input was read, if there is anything to say.

    Examples
    --------
    >>> import exactop as xo
    >>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
    >>> L.positivity()
    Positive definite (exact).
    >>> L.level(1, 0).A[0, 0]
    4/5
    """

    # Those of `approximate`.
    _digits: int | None = None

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
        """The functional with these moments.

        Parameters
        ----------
        moments
            c[i,j] by (i, j). One of each conjugate pair is enough.
        level
            (n, m). The default is the least that holds them all.
        real, assume
            What is known of the symbols: see `Functional`.

        Returns
        -------
        Functional

        Raises
        ------
        InputError
            If a moment is missing or unreadable, or c[-i,-j] is not the conjugate of c[i,j].

        Examples
        --------
        >>> import exactop as xo
        >>> xo.Functional.from_moments({(0, 0): 1, (1, 0): "I/2"}).moments[-1, 0]
        -I/2
        """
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
        """The functional with these parameters, by the algorithm of Section 5.

        Parameters
        ----------
        parameters
            u[i,j] by (i, j). Those not given are 0, and u[0,0] is 1.
        uhat
            û[n,m] by (n, m), in place of u[n,m]. It is admissible when |û[n,m]| < 1.
        level
            (n, m). The default is the least that holds them all.
        real, assume
            What is known of the symbols: see `Functional`.

        Returns
        -------
        Functional

        Raises
        ------
        InputError
            If a value is unreadable. Inadmissible values are no error: ask `positivity`.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.Functional.from_parameters({(1, 0): "3/5"}).det()
        16/25
        """
        stated = read_assumptions(assume)
        given = Given.of_parameters(parameters, uhat, level, with_ordered(real, stated))
        return Functional(given.assuming(stated))

    @staticmethod
    @takes_n_m
    def from_matrix(
        matrix: Any, level: Index, *, real: RealSymbols = False, assume: object = ()
    ) -> Functional:
        """The functional whose moment matrix is this.

        Parameters
        ----------
        matrix
            The Hermitian, doubly Toeplitz C[n,m]: rows, or a matrix of NumPy or SymPy.
        level
            (n, m). The order of the matrix is (n+1)(m+1).
        real, assume
            What is known of the symbols: see `Functional`.

        Returns
        -------
        Functional

        Raises
        ------
        InputError
            If the matrix lacks that order or that structure.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.Functional.from_matrix([[2, 1], [1, 2]], (1, 0)).moments[1, 0]
        1
        """
        return Functional._read(partial(sources.from_matrix, matrix, level), real, assume)

    @staticmethod
    @keeps_notes
    @takes_n_m
    def from_data(
        data: Any,
        level: Index,
        *,
        column: str | int | Sequence[str | int] | None = None,
        real: RealSymbols = False,
        assume: object = (),
    ) -> Functional:
        """The functional whose moments are the autocorrelation of an array.

        Parameters
        ----------
        data
            The samples. Axis 0 is z. Nothing is divided, and no mean is removed.
        level
            (n, m). These are the largest lags.
        column
            The columns that hold the samples, by a DataFrame's headings or by number from 1.
        real, assume
            What is known of the symbols: see `Functional`.

        Returns
        -------
        Functional

        Raises
        ------
        InputError
            If the data are no array of values, or a DataFrame has a column such as `year` and
            `column` is not given.

        Warns
        -----
        UserWarning
            If a column of a DataFrame may be a row index or a time.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.Functional.from_data([[1, 2], [3, 4]], (1, 1)).moments[0, 0]
        30
        """
        samples, doubts = values_of(data, column)
        note(*doubts)
        for doubt in doubts:
            warnings.warn(doubt, stacklevel=4)
        return Functional._read(partial(autocorrelation, samples, level), real, assume)

    @staticmethod
    @keeps_notes
    @takes_n_m
    def from_measure(
        masses: Iterable[tuple[object, object, object]] = (),
        weight: object = 0,
        level: Index | None = None,
        *,
        real: RealSymbols = False,
        assume: object = (),
        constraints: Constraints = (),
    ) -> Functional:
        """The functional that integrates against point masses and a weight.

        Parameters
        ----------
        masses
            Triples (z, w, mass), with z and w on the unit circle. "exp(I*alpha)" is any point of
            it, and the answer is then in the real symbol t_alpha = tan(alpha/2).
        weight
            The density against dθ dφ/(2π)²: a trigonometric polynomial, as for `xo.factor`.
            Symbols that have to be real for it or a mass to be so are taken as real.
        level
            (n, m). The default is the degree of the weight.
        real, assume, constraints
            What is known of the symbols, and what is set: see `Functional`.

        Returns
        -------
        Functional

        Raises
        ------
        InputError
            If a point is off the bi-circle, or the weight is not real there.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.Functional.from_measure([(1, -1, 2)], weight=1, level=(1, 1)).moments[0, 1]
        -2
        """
        stated = read_assumptions(assume)
        real = with_ordered(real, stated)
        measure = read_measure(masses, weight, real)
        level = measure.degree if level is None else level
        return Functional(
            family(measure.moments, level, read_constraints(constraints), real, stated)
        )

    @staticmethod
    @keeps_notes
    @takes_n_m
    def from_formula(
        formula: object,
        level: Index,
        *,
        real: RealSymbols = False,
        assume: object = (),
        constraints: Constraints = (),
    ) -> Functional:
        """The functional whose moments c[k,l] a formula gives, for l > 0, or l = 0 and k ≥ 0.

        Parameters
        ----------
        formula
            A text or a SymPy expression in the integers k and l, or a function of the two. A text
            may use `sum(X, r, first, last)`, `prod`, `factorial`, `binomial`, `rf`, `delta`, `min`
            and `max`.
        level
            (n, m).
        real, assume, constraints
            What is known of the symbols, and what is set: see `Functional`.

        Returns
        -------
        Functional

        Raises
        ------
        InputError
            If the formula is unreadable, or has no value at some (k, l). The message says where.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.Functional.from_formula("q^(k^2 + l^2)", (2, 1), real=True).moments[-2, 1]
        q**5
        >>> xo.Functional.from_formula(0, (1, 0), constraints=["c[0,0]=2", "c[1,0]=1"]).det()
        3
        """
        stated = read_assumptions(assume)
        real = with_ordered(real, stated)
        rule = partial(formula_moments, formula, real=real)
        return Functional(family(rule, level, read_constraints(constraints), real, stated))

    @staticmethod
    @keeps_notes
    @takes_n_m
    def from_polynomial(
        p: object,
        level: Index | None = None,
        *,
        real: RealSymbols = False,
        assume: object = (),
        constraints: Constraints = (),
    ) -> Functional:
        """The functional of the weight 1/|p|² against dθ dφ/(2π)², for a stable p.

        Its moments are exact at degree (1,1), in one variable, for a product of a polynomial in z
        and one in w, and wherever else their field is small. Otherwise they are certified balls,
        and `fallback` says so. Either way 𝒦 is exactly 0 at and above the degree of p.

        Parameters
        ----------
        p
            A polynomial in z and w, as for `xo.stable`. In the three cases above it may have
            symbols. The inequalities that make it stable are then added to `assumed`.
        level
            (n, m). The default is the degree of p.
        real, assume, constraints
            What is known of the symbols, and what is set: see `Functional`.

        Returns
        -------
        Functional

        Raises
        ------
        NotPositiveError
            If p is not stable. The message gives a zero.
        UndecidedError
            If its coefficients are balls too wide to tell.
        InputError
            If p is not one polynomial, or has symbols in another case.

        References
        ----------
        Theorem 7.2.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_polynomial("4 - z - w", (2, 1))
        >>> L.moments[0, 0], L.level(2, 1).K.rows()
        (sqrt(3)/24, [[0, 0]])
        """
        stated = read_assumptions(assume)
        real = with_ordered(real, stated)
        weight = ReciprocalWeight.read(p, read_constraints(constraints), real, stated)
        return Functional(weight.given(level, real))

    @staticmethod
    @takes_n_m
    def generic(level: Index, *, real: RealSymbols = False, assume: object = ()) -> Functional:
        """The functional with a symbol c_i_j for each moment.

        Parameters
        ----------
        level
            (n, m).
        real, assume
            What is known of the symbols: see `Functional`.

        Returns
        -------
        Functional

        Raises
        ------
        InputError
            If `real` names no moment. A name is written as "c[1,0]".

        Examples
        --------
        >>> import exactop as xo
        >>> xo.Functional.generic((1, 0), real=True).moments[1, 0]
        c_1_0
        """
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
        """How its results are known: `exact`, `proved` with symbols, or `certified` on balls."""
        return self._family.known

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
        """The inner product <X, Y> = L(X Y†).

        Parameters
        ----------
        first, second
            X and Y: polynomials or matrices of them, in any form that `polynomial` reads.

        Returns
        -------
        Scalar or Matrix
            A Scalar for two scalar polynomials.

        Raises
        ------
        InputError
            If the shapes do not fit, or a moment past the top level is needed.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
        >>> L.inner("1 + z", "1 + z")
        16/5
        """
        real = {symbol.name for symbol in self.moments.symbols if symbol.real}
        x, y = polynomial(first, real), polynomial(second, real)
        product = self.moments.inner(x, y)
        return product[0, 0] if x.is_scalar and y.is_scalar else product

    def ldl(self) -> tuple[Matrix, Matrix]:
        """The pair of the unit lower triangular L and the diagonal D with L D L† = C.

        Raises
        ------
        NotPositiveError
            If a zero pivot stops the elimination.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
        >>> L.ldl()[1][1, 1]
        16/25
        """
        unit, pivots = cholesky.ldl(self.C)
        return unit, Matrix.diagonal(pivots)

    def lower_cholesky(self) -> Matrix:
        """The lower triangular Matrix X with a positive diagonal and X X† = C.

        Raises
        ------
        NotPositiveError
            If the functional is not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
        >>> L.lower_cholesky()[1, 1]
        4/5
        """
        self._require_positive(self.degree)
        return cholesky.lower_cholesky(self.C, self._family.roots)

    def upper_cholesky(self) -> Matrix:
        """The upper triangular Matrix X with a positive diagonal and X X† = C.

        Raises
        ------
        NotPositiveError
            If the functional is not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
        >>> L.upper_cholesky()[0, 0]
        4/5
        """
        return self.lower_cholesky().conj()[::-1, ::-1]

    @working()
    def det(self) -> Scalar:
        """The determinant of C, as a Scalar. The functional need not be positive.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
        >>> L.det()
        16/25
        """
        return self._family.solver.determinant()

    # Polynomials, parameters and positivity

    @cached_property
    def _family(self) -> Family:
        exact = self._source.family
        if self._digits and all(moment.as_gaussian() for moment in self.moments.values()):
            return ApproximateFamily(exact, self._digits)
        return exact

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
        """The orthonormal polynomials and the recurrence coefficients of a level (Section 3).

        Parameters
        ----------
        n, m
            The degrees in z and in w, or the pair of them alone.

        Returns
        -------
        Level

        Raises
        ------
        NotPositiveError
            If that level is not positive definite.
        InputError
            If it lies past the top level.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
        >>> L.level((1, 0)).E[0, 0]
        3/5
        """
        level = level_within(n if m is None else (n, m), self.degree, "functional")
        self._require_positive(level)
        return self._source.derived_level(level) or self._family.level(*level)

    @keeps_notes
    @takes_n_m
    def positivity(self, level: Index | None = None) -> Positivity:
        """Decide whether C is positive definite. For parameters, whether they meet (6.1).

        `exactop check` and `report` give this same answer.

        Parameters
        ----------
        level
            (n, m). The default is the top level.

        Returns
        -------
        Positivity
            Yes, no with a witness or the failing condition, or the conditions on the symbols.

        Raises
        ------
        InputError
            If the level lies past the top one, or a given û conflicts with its parameter.
        TooLargeError
            If the conditions would pass the limit on terms.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.Functional.from_parameters({(1, 0): "a"}, {(1, 1): "v"}).positivity()
        Positive definite exactly when (proved):
        1 - Abs(a)**2 > 0
        1 - Abs(v)**2 > 0
        """
        level = self.degree if level is None else level_within(level, self.degree, "functional")
        found = self._source.positivity(level)
        # The verdict is kept, and with it the notes that are made here.
        if level not in self._compared_levels:
            note_false_poles(self._source.given.domain)
            compare_positivity(self._source.given, found, lambda x: source_of(x).positivity(level))
            self._compared_levels.add(level)
        return found

    @keeps_notes
    def parameters(self) -> Parameters:
        """The Parameters of Section 5: every u[i,j], and û[n,m] as their `uhat`.

        Raises
        ------
        NotPositiveError
            If the functional is not positive definite.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
        >>> L.parameters()[1, 0]
        3/5
        """
        return self._parameters

    @cached_property
    def _parameters(self) -> Parameters:
        self._require_positive(self.degree)
        return self._source.parameters(lambda: self._family)

    @keeps_notes
    @takes_n_m
    def extend(self, level: Index, choice: object = None) -> extension.Extension:
        """Decide from the levels (n-1,m) and (n,m-1) whether a positive level (n,m) exists.

        The arguments, the Extension and the errors are those of `exactop.extend`.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
        >>> L.extend(2, 0).discs[2, 0]
        The open disc about 9/25 of radius 16/25.
        """
        known = self._source.moments_below(check_level(level))
        return _extension(known, choice, False, self.assumed, self._domain.values)

    def _require_positive(self, level: Index) -> None:
        if any(is_within(level, top) for top in self._positive_levels):
            return
        try:
            self._source.require_positive(level)
        except NotPositiveError as refusal:
            if other_reading_of(*self._source.given.tables):
                refusal.args = (" ".join((str(refusal), *self.positivity(level).notes)),)
            raise
        self._positive_levels.add(level)

    # Other functionals

    def approximate(self, digits: int) -> Functional:
        """The same functional, whose levels and parameters are balls that are right to `digits`.

        At a large level that is far quicker than rounding the exact results. It serves rational
        and Gaussian rational moments, floats included. Other moments, and all inside
        `xo.exactly()`, keep their usual results. So do `positivity`, `det` and given parameters.

        Parameters
        ----------
        digits
            The significant digits of each real and imaginary part. An exact zero stays 0.

        Returns
        -------
        Functional

        Raises
        ------
        InputError
            Unless `digits` is a positive integer.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_moments({(0, 0): 3, (1, 0): 1}).approximate(8)
        >>> L.level(1, 0).A[0, 0], L.known.value
        (0.94280904, 'certified')
        """
        digits = check_digits(digits, optional=False)
        return self if balls_are_refused() else with_digits(self, digits)

    def swapped(self) -> Functional:
        """The Functional with z and w exchanged, so that the tildes change places.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
        >>> L.swapped().moments[0, 1]
        3/5
        """
        return self._with_moments(self.moments.swapped())

    def conjugate(self) -> Functional:
        """The Functional whose moments are the conjugates of these. `conj` is the same.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.Functional.from_moments({(0, 0): 2, (1, 0): "I"}).conj().moments[1, 0]
        -I
        """
        return self._with_moments(self.moments.map(Scalar.conjugate))

    conj = conjugate

    def _with_moments(self, moments: Moments) -> Functional:
        return with_digits(Functional(Given.of(moments).on(self._domain)), self._digits)

    @keeps_notes
    def substitute(self, values: Mapping[Any, object]) -> Functional:
        """Put values in place of some or all of the symbols in the moments. `at` is the same.

        Parameters
        ----------
        values
            Numbers or expressions, by a symbol or its name.

        Returns
        -------
        Functional

        Raises
        ------
        InputError
            If a name is no symbol of the moments, the values break `assumed`, or are a pole.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.Functional.from_moments({(0, 0): 1, (1, 0): "t"}).at({"t": "1/2"}).det()
        3/4
        """
        p = stable_polynomial(self.moments)
        given = self.moments.values() if p is None else p.stacked.entries()
        put = substitution(values, given, every_name=True)
        left = self._domain.at(values) if self.assumed else ()
        try:
            if p is not None:
                return Functional(reciprocal_given(p.map(put), self.degree, left))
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


def with_digits(functional: Functional, digits: int | None) -> Functional:
    """The functional with approximate results, or with exact ones. The two share what is proved."""
    if digits == functional._digits:
        return functional
    twin = object.__new__(Functional)
    kept = {k: x for k, x in vars(functional).items() if k not in ("_family", "_parameters")}
    vars(twin).update(kept, _digits=digits)
    return twin


def for_printing(
    functional: Functional, digits: int | None, part: Callable[[Functional], Result] | None = None
) -> Functional:
    """The functional or its approximation, whichever gives these digits at the top level sooner.

    Without digits it is approximated only if the `part` that will be printed is too long.
    """
    if functional.given_parameters or balls_are_refused() or functional._digits:
        return functional
    if not (digits or (part and rounds_long_output())):
        return functional
    wanted = digits or DIGITS_OF_LONG_OUTPUT
    if not functional._family.solver.prefers_balls(functional.degree, wanted):
        return functional
    if part and not digits:
        with collecting_notes(alone=True):
            if not any(is_too_long(part(lower).blocks()) for lower in _lower_ones(functional)):
                return functional
        note(why_rounded())
    return with_digits(functional, wanted)


def _lower_ones(functional: Functional) -> Iterator[Functional]:
    """Its restrictions to ever higher levels. A low one shows cheaply that the numbers are long."""
    (n, m), size = functional.degree, 4
    while size < max(n, m):
        yield Functional(functional.moments, (min(n, size), min(m, size)))
        size += size // 2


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

    This is the question of Sections 6 and 8.

    Parameters
    ----------
    moments
        c[i,j] by (i, j). The corners c[-n,m] and c[n,m] are ignored if they are there.
    level
        (n, m), the level to reach.
    choice
        c[-n,m]. The default is the centre of its disc. c[n,m] is always set to its centre.
    real, assume
        What is known of the symbols: see `Functional`.

    Returns
    -------
    Extension
        The two discs and one extension, or a witness that there is none.

    Raises
    ------
    InputError
        If a moment is missing, or `choice` lies outside its disc.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.extend({(0, 0): 1, (1, 0): "1/2", (0, 1): "1/3"}, (1, 1)).moments[-1, 1]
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
    note_false_poles(domain)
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
    """A positive definite functional with Gaussian rational moments.

    Parameters
    ----------
    level
        (n, m).
    seed
        The same seed gives the same moments.
    real
        Whether the moments are real.
    margin
        With one such as "1e-30", C is a singular matrix plus that multiple of a definite one with
        a unit diagonal.

    Returns
    -------
    Functional

    Raises
    ------
    InputError
        If the level, the seed or the margin is not of that kind.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.random_functional((1, 2), seed=3).positivity()
    Positive definite (exact).
    """
    if isinstance(seed, Integral):
        seed = int(seed)
    elif not isinstance(seed, float | str | bytes | bytearray | None):
        raise WrongTypeError(f"The seed is an integer, not {seed!r}.")
    small = None if margin is None else scalar(margin)
    return Functional(random_moments(check_level(level), seed, real, small))
