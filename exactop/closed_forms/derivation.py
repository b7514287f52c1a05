"""The conditions for positivity in closed form, level by level."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

from exactop.closed_forms import coefficients as matrices
from exactop.closed_forms import narration as telling
from exactop.closed_forms import size_limits as sizes
from exactop.closed_forms.compare import Comparison, compare
from exactop.closed_forms.conditions import LevelConditions, quadratic_at, step_at
from exactop.closed_forms.constraints import Constraints, constrained, generic_for, read_constraints
from exactop.closed_forms.conversion import given_of
from exactop.closed_forms.covariances import Covariances, never_positive
from exactop.closed_forms.discs import DerivedDisc, Quadratic
from exactop.closed_forms.forms import Forms
from exactop.closed_forms.formula import Formula, FormulaMatrix
from exactop.closed_forms.given import MOMENT, PARAMETER, Given
from exactop.closed_forms.k_zero import KZero, k_vanishes
from exactop.closed_forms.products import Atom, AtomProduct
from exactop.closed_forms.stated_formula import read_claim
from exactop.closed_forms.substitution import at_point
from exactop.closed_forms.writer import FormulaWriter
from exactop.errors import InputError
from exactop.expressions.tree import Symbol
from exactop.functional import Functional
from exactop.known import Known
from exactop.moments.table import Index, level_within, levels_up_to, new_indices
from exactop.notes import keeps_notes
from exactop.printing.blocks import Block
from exactop.printing.sympy_objects import to_sympy
from exactop.regions.assumptions import (
    Assumptions,
    assumption_facts,
    read_assumptions,
    with_ordered,
)
from exactop.results import Result
from exactop.runtime import limits, progress
from exactop.scalars.reading import RealSymbols

_LETTERS = {"parameters": PARAMETER, "moments": MOMENT}
# A condition with more symbols than this, written out, is not held against the assumptions.
_SIZE_OF_A_SHORT_CONDITION = 400


@keeps_notes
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
    """û, the conditions for positivity and their discs, in the symbols of a functional.

    A mapping stands for moments. With neither, each parameter or moment is a symbol, u[0,0] is 1,
    and the level is (1,1) unless it is given. With `extend`, the conditions say when some c[-n,m]
    and c[n,m] make the level positive, and any other moment that is missing is a symbol.
    `assume` takes inequalities such as "0 < t < 1": the conditions that they imply are dropped.

    >>> derive(constraints=["u[-1,1]=0", "u[0,1]=u[1,0]"], real=True).uhat[1, 1]
    uhat[1,1] = (1 + u_1_0**2)*u_1_1 - u_1_0**2
    """
    if generic not in _LETTERS:
        raise InputError(f"generic is 'parameters' or 'moments', not {generic!r}.")
    stated = read_assumptions(assume)
    read, real = read_constraints(constraints), with_ordered(real, stated)
    if level is not None:
        sizes.check_order(level := limits.check_level(level))
    if functional is None:
        given = generic_for(level or (1, 1), read, _LETTERS[generic], real)
    elif isinstance(functional, Mapping):
        given = Given.of_moments(functional, level, real, fill=extend)
    else:
        given = given_of(functional, level, fill=extend)
    sizes.check_order(given.level)
    if extend and given.level == (0, 0):
        raise InputError("Level (0,0) extends nothing: any c[0,0] > 0 will do.")
    given = constrained(given, read, real, stated)
    sizes.check_symbols(given, extend)
    return Derivation.of(given, extending=extend)


def _is_short(condition: Formula) -> bool:
    return sum(term.size for term in condition.terms) <= _SIZE_OF_A_SHORT_CONDITION


@dataclass(frozen=True, repr=False, eq=False)
class Derivation(Result):
    """What `derive` found. If it is `extending`, the two corners of the top level are open."""

    covariances: Covariances
    steps: tuple[LevelConditions, ...]
    extending: bool
    # The roots that are real wherever the conditions hold, those in the given values among them.
    real_roots: frozenset[Atom]

    @staticmethod
    def of(given: Given, extending: bool = False) -> Derivation:
        given.require_exact_beside_symbols()
        covariances = Covariances(given)
        steps = [
            step_at(covariances, level, extending and level == given.level)
            for level in progress.track(levels_up_to(given.level), "Deriving")
        ]
        found = Derivation(covariances, tuple(steps), extending, covariances.algebra.roots)
        if found.assumed and found.conditions:
            short = [each.expression() for each in found.conditions if _is_short(each)]
            if given.domain.excludes(short):
                raise never_positive(given, given.level)
        return found

    @property
    def given(self) -> Given:
        return self.covariances.given

    @property
    def level(self) -> Index:
        return self.given.level

    @property
    def assumed(self) -> Assumptions:
        """The inequalities under which all of this holds."""
        return self.given.domain.assumed

    @cached_property
    def entries(self) -> list[Index]:
        """The indices of the given values that the result rests on."""
        left_open = new_indices(self.level) if self.extending else []
        return [key for key in self.given.entries if key not in left_open]

    @cached_property
    def variables(self) -> tuple[Symbol, ...]:
        """The symbols by the degree that brings them in, and there those on the axes first."""
        keys = sorted(self.entries, key=lambda key: (abs(key[0]) + key[1], all(key), key[1]))
        values = (self.given.entries[key].value for key in keys)
        ordered = (s for value in values for s in sorted(value.symbols, key=lambda s: s.name))
        return tuple(dict.fromkeys(ordered))

    @property
    def symbols(self) -> tuple[Any, ...]:
        """The same as SymPy's symbols, to give to `sympy.lambdify`."""
        return tuple(map(to_sympy, self.variables))

    @property
    def known(self) -> Known:
        if self.given.known is Known.CERTIFIED:
            return Known.CERTIFIED
        return Known.PROVED if self.variables else Known.EXACT

    @cached_property
    def forms(self) -> Forms:
        return Forms(self.covariances.algebra, [symbol.name for symbol in self.variables])

    def formula(self, *terms: AtomProduct, label: object = None) -> Formula:
        return Formula(self.forms, tuple(term for term in terms if not term.is_zero), label)

    def _conditions(self, values: Iterable[AtomProduct]) -> list[Formula]:
        """Those that the assumptions are not proved to imply."""
        tidied = [self.formula(value / AtomProduct(self.forms.content(value))) for value in values]
        if not self.assumed:
            return tidied
        implies = self.given.domain.implies
        return [each for each in tidied if not (_is_short(each) and implies(each.expression()))]

    # The results

    @cached_property
    def uhat(self) -> dict[Index, Formula]:
        """û[n,m] for n, m ≥ 1."""
        return {
            step.level: self.formula(*step.correlation, label="uhat[{},{}]".format(*step.level))
            for step in self.steps
            if len(step.bounds) == 2
        }

    @cached_property
    def conditions(self) -> list[Formula]:
        """Each is real where those before it hold. All are > 0 exactly when L is positive."""
        return self._conditions(value for step in self.steps for value in step.conditions)

    @cached_property
    def extension(self) -> list[Formula]:
        """Those of the conditions by which the levels (n-1,m) and (n,m-1) extend to (n,m)."""
        return self._conditions(self.steps[-1].reach)

    @cached_property
    def discs(self) -> dict[Index, DerivedDisc]:
        """Where each entry must lie, given those before it."""
        return {
            bound.key: DerivedDisc(
                self.given.entries[bound.key].letter,
                bound.key,
                *map(self.formula, (bound.value, bound.centre, bound.radius)),
            )
            for step in self.steps
            for bound in step.bounds
        }

    @cached_property
    def quadratics(self) -> dict[Index, Quadratic]:
        """e₁ᵀH³e₁ of (5.13) at each level, with the square completed in the newest entry."""
        quadratics = {}
        for step in self.steps:
            if step.level in self.uhat:
                share, rest = quadratic_at(self.covariances, step.level)
                leading = self.formula(share / step.bounds[1].radius ** 2)
                quadratics[step.level] = Quadratic(
                    self.discs[step.level], leading, self.formula(rest)
                )
        return quadratics

    def coefficient(self, name: str, level: Index | None = None) -> FormulaMatrix:
        """One of E, A, K, Gamma, K1, Gamma1, I and I1. A trailing t is the tilde."""
        level = self._within(level)
        left, right = matrices.sides(name, level)
        rows = tuple(
            tuple(self.formula(matrices.correlation(self.covariances, x, y)) for y in right)
            for x in left
        )
        return FormulaMatrix(self.forms, rows, len(right), "{}[{},{}]".format(name, *level))

    def k_vanishes(self, level: Index | None = None) -> KZero:
        """The equations that 𝒦[n,m] = 0 amounts to, solved for symbols where they can be."""
        return k_vanishes(self, self._off_the_axes(level, "K"))

    def compare(self, formula: object, level: Index | None = None) -> Comparison:
        """Prove that a formula is û[n,m], or find admissible values where it is not.

        A text may start with "uhat[n,m] =", and end with "where" and definitions of its names.
        """
        claim = read_claim(formula)
        level = self._off_the_axes(claim.level if level is None else level, "uhat")
        if claim.level not in (None, level):
            raise InputError(f"The formula is for level {claim.level}, not {level}.")
        return replace(compare(self, claim, level), assumed=self.assumed)

    def holds_at(self, values: Mapping[Any, object]) -> bool:
        """Whether these numbers meet every condition, proviso and assumption, exactly."""
        there, domain = at_point(values), self.given.domain
        return (
            domain.contains(values)
            and all(there.sum(condition.terms).real.sign() > 0 for condition in self.conditions)
            and not domain.has_pole_at(values)
        )

    def _within(self, level: Index | None) -> Index:
        level = self.level if level is None else level_within(level, self.level, "derivation")
        n, m = level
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
            **assumption_facts(self.assumed),
            "extension": [condition.written(full) for condition in self.extension],
            "discs": {key: disc.written(full) for key, disc in self.discs.items()},
            "quadratics": {level: q.written(full) for level, q in self.quadratics.items()},
            "short": {**results(short), "where": {s.name: form for s, form in short.definitions}},
            "known": self.known,
        }

    def blocks(self) -> list[Block]:
        return telling.blocks(self)
