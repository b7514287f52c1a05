"""`derive`, and the Derivation that it returns."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

from exactop.closed_forms import size_limits
from exactop.closed_forms.coefficients import coefficient_matrix
from exactop.closed_forms.compare import Comparison, compare
from exactop.closed_forms.criterion import ONLY_THE_REGION, Criterion
from exactop.closed_forms.formula import FormulaMatrix
from exactop.closed_forms.k_zero import KZero, k_vanishes
from exactop.closed_forms.narration import narrated
from exactop.closed_forms.polynomials import FormulaColumn, polynomials
from exactop.closed_forms.stated_formula import read_claim
from exactop.closed_forms.writer import FormulaWriter
from exactop.errors import ExactopError, InputError, TooLargeError
from exactop.fields.bounded_products import too_large
from exactop.functional.functional import Functional, given_of
from exactop.moments.constraints import Constraints, constrained, generic_for, read_constraints
from exactop.moments.from_floats import other_reading_of
from exactop.moments.given import MOMENT, PARAMETER, Given
from exactop.moments.table import Index, level_within, new_indices, takes_n_m
from exactop.notes import collecting_notes, ending_refusal_with, keeps_notes
from exactop.printing.blocks import Block
from exactop.regions.assumptions import (
    assumption_facts,
    read_assumptions,
    with_ordered,
)
from exactop.regions.false_poles import note_false_poles
from exactop.runtime import limits
from exactop.scalars.reading import RealSymbols

_LETTERS = {"parameters": PARAMETER, "moments": MOMENT}


@keeps_notes
@takes_n_m
def derive(
    functional: Functional | Mapping[Any, object] | None = None,
    level: Index | None = None,
    *,
    constraints: Constraints = (),
    real: RealSymbols = False,
    generic: Literal["parameters", "moments"] = "parameters",
    extend: bool = False,
    assume: object = (),
) -> Derivation:
    """Derive û, the conditions for positivity and their discs in closed form, as in Section 8.

    Parameters
    ----------
    functional
        A `Functional`, or a mapping of moments. With neither, each entry is a symbol.
    level
        (n, m). The default is that of the functional, or else (1, 1).
    constraints
        Texts such as "u[-1,1]=0" or "t=1/2", or a mapping from names to values.
    real
        The names of the real symbols, or True for all.
    generic
        Whether the symbols stand for "parameters", with u[0,0] = 1, or for "moments".
    extend
        If true, the conditions say when some c[-n,m] and c[n,m] make the level positive, and any
        other moment that is missing is a symbol.
    assume
        Inequalities such as "0 < t < 1". The conditions that they imply are dropped.

    Returns
    -------
    Derivation

    Raises
    ------
    NotPositiveError
        If no values of the symbols make the functional positive definite.
    TooLargeError
        If the formulas would pass the limit on terms. Moments in up to three real symbols then
        still get their conditions, and `has_formulas` is false.
    InputError
        If an argument cannot be read, or the constraints conflict.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.derive(constraints=["u[-1,1]=0", "u[0,1]=u[1,0]"], real=True).uhat[1, 1]
    uhat[1,1] = (1 + u_1_0**2)*u_1_1 - u_1_0**2
    """
    if generic not in list(_LETTERS):
        raise InputError(f"generic is 'parameters' or 'moments', not {generic!r}.")
    stated, extend = read_assumptions(assume), bool(extend)
    read, real = read_constraints(constraints), with_ordered(real, stated)
    if level is not None:
        level = limits.check_level(level)
        if functional is None or extend:
            size_limits.check_order(level)
    if functional is None:
        given = generic_for(level or (1, 1), read, _LETTERS[generic], real)
    elif isinstance(functional, Mapping):
        given = Given.of_moments(functional, level, real, fill=extend)
    else:
        given = given_of(functional, level, fill=extend)
    if extend and given.level == (0, 0):
        raise InputError("Level (0,0) extends nothing: any c[0,0] > 0 will do.")
    given = constrained(given, read, real, stated)
    note_false_poles(given.domain)
    with collecting_notes() as heard:
        _compare_readings(given, extend)
    with ending_refusal_with(heard):
        try:
            size_limits.check_size(given, extend)
            return Derivation.of(given, extending=extend)
        except TooLargeError:
            if extend or (found := Derivation.of_region(given)) is None:
                raise
            return found


def _compare_readings(given: Given, extend: bool) -> None:
    """Make a note if the other reading of the floats changes the verdict on plain numbers."""
    corners = {*new_indices(given.level)} if extend else set()
    corners |= {(-i, -j) for i, j in corners}
    tables = [{key: x for key, x in table.items() if key not in corners} for table in given.tables]
    if other_reading_of(*tables) is None:
        return
    # Both verdicts make the note themselves. A refusal is left to the derivation.
    with suppress(ExactopError):
        if extend:
            Functional(given).extend(given.level)
        else:
            Functional(given).positivity()


class Derivation(Criterion):
    """What `derive` found: formulas in the symbols, each proved.

    Attributes
    ----------
    level
        The top level (n, m).
    uhat, conditions, extension, discs, quadratics
        The results, described below.
    intervals, closed_ends
        With one symbol, its values that meet the conditions.
    symbols
        SymPy's symbols, in the order in which the levels bring them in.
    known
        `proved` with symbols, and otherwise `exact` or `certified`.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.derive(xo.Functional.from_parameters({(1, 0): "a"}))
    >>> found.conditions, found.holds_at({"a": "3/5"})
    ([1 - Abs(a)**2], True)
    """

    @takes_n_m
    def coefficient(self, name: str, level: Index | None = None) -> FormulaMatrix:
        """A recurrence coefficient of Section 3 in closed form.

        Parameters
        ----------
        name
            One of E, A, K, Gamma, K1, Gamma1, I and I1. A trailing t is the tilde.
        level
            (n, m). The default is the top level.

        Returns
        -------
        FormulaMatrix

        Raises
        ------
        InputError
            If there is no such matrix or level.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.derive().coefficient("K", (1, 1))[0, 0]
        u_m1_1
        """
        return coefficient_matrix(self, str(name), self._within(level))

    @takes_n_m
    def polynomials(self, level: Index | None = None, *, tilde: bool = False) -> FormulaColumn:
        """Φ in closed form: each entry is a monic polynomial over the root of its squared norm.

        Parameters
        ----------
        level
            (n, m). The default is the top level.
        tilde
            Whether to give Φ~ in its place.

        Returns
        -------
        FormulaColumn

        Raises
        ------
        InputError
            If there is no such level.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.derive(constraints="u[1,0]=a").polynomials((1, 0))
        Phi[1,0] = [[(z - a)/sqrt(1 - Abs(a)**2)]]
        """
        return polynomials(self, "Phit" if tilde else "Phi", self._within(level))

    @takes_n_m
    def k_vanishes(self, level: Index | None = None) -> KZero:
        """The equations that 𝒦[n,m] = 0 amounts to, solved for symbols where they can be.

        Parameters
        ----------
        level
            (n, m). The default is the top level.

        Returns
        -------
        KZero

        Raises
        ------
        InputError
            If there is no such level, or n or m is 0.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.derive(constraints="u[-1,1]=0").k_vanishes()
        K[1,1] is zero (proved).
        """
        return k_vanishes(self, self._off_the_axes(level, "K"))

    @takes_n_m
    def compare(self, formula: object, level: Index | None = None) -> Comparison:
        """Prove that a formula is û[n,m], or find admissible values where it is not.

        Parameters
        ----------
        formula
            A SymPy expression or a text. A text may start with "uhat[n,m] =", and end with "where"
            and definitions of its names.
        level
            (n, m). The default is the one that the text names, or else the top level.

        Returns
        -------
        Comparison

        Raises
        ------
        InputError
            If the formula cannot be read, or has an unknown name.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.derive(constraints=["u[1,0]=0", "u[0,1]=0", "u[-1,1]=0"]).compare("u[1,1]")
        The formula equals uhat[1,1] (proved).
        """
        claim = read_claim(formula)
        level = self._off_the_axes(claim.level if level is None else level, "uhat")
        if claim.level not in (None, level):
            raise InputError(f"The formula is for level {claim.level}, not {level}.")
        return replace(compare(self, claim, level), assumed=self.assumed)

    def _within(self, level: Index | None) -> Index:
        level = self.level if level is None else level_within(level, self.level, "derivation")
        n, m = level
        if not self.has_formulas:
            raise too_large("The closed forms at level ({},{}) are too large".format(*self.level))
        if self.extending and level == self.level:
            raise InputError(f"Level ({n},{m}) is left open here, as the one to extend to.")
        return level

    def _off_the_axes(self, level: Index | None, name: str) -> Index:
        n, m = level = self._within(level)
        if not (n and m):
            raise InputError(f"{name}[{n},{m}] needs n and m of 1 or more.")
        return level

    # Output

    def to_sympy(self) -> dict[str, Any]:
        """A dict of `uhat`, `conditions`, `discs` and `quadratics`, with SymPy's expressions."""
        return {
            "uhat": {level: formula.to_sympy() for level, formula in self.uhat.items()},
            "conditions": [condition.to_sympy() for condition in self.conditions],
            "discs": {key: disc.to_sympy() for key, disc in self.discs.items()},
            "quadratics": {level: q.to_sympy() for level, q in self.quadratics.items()},
        }

    def facts(self) -> dict[str, object]:
        full = FormulaWriter(self.forms)
        short = FormulaWriter.naming(
            self.forms, [f.terms for f in (*self.uhat.values(), *self.conditions)]
        )

        def results(writer: FormulaWriter) -> dict[str, object]:
            return {
                "uhat": {level: formula.written(writer) for level, formula in self.uhat.items()},
                "conditions": [condition.written(writer) for condition in self.conditions],
            }

        return {
            **results(full),
            **({"provided": self.given.provided} if self.given.provided else {}),
            **self._interval_facts(),
            **({} if self.has_formulas else {"omitted": ONLY_THE_REGION}),
            **assumption_facts(self.assumed),
            "extension": [condition.written(full) for condition in self.extension],
            "discs": {key: disc.written(full) for key, disc in self.discs.items()},
            "quadratics": {level: q.written(full) for level, q in self.quadratics.items()},
            "short": {**results(short), "where": {s.name: form for s, form in short.definitions}},
            "known": self.known,
        }

    def blocks(self) -> list[Block]:
        return narrated(self)
