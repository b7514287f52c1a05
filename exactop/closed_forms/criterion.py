"""The conditions for positivity in closed form, level by level."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NoReturn, Self, TypeVar

from exactop.closed_forms.conditions import LevelConditions, quadratic_at, step_at
from exactop.closed_forms.covariances import Covariances, never_positive
from exactop.closed_forms.discs import DerivedDisc, Quadratic
from exactop.closed_forms.forms import Forms, Summands
from exactop.closed_forms.formula import Formula
from exactop.closed_forms.products import Atom, AtomProduct
from exactop.closed_forms.short_conditions import (
    ShortConditions,
    as_formula,
    has_moment_region,
    of_moments,
    shortened,
)
from exactop.closed_forms.substitution import at_point
from exactop.closed_forms.writer import FormulaWriter
from exactop.errors import NoSuchEntryError
from exactop.expressions.sympy_objects import to_sympy
from exactop.expressions.tree import Symbol
from exactop.moments.given import Given
from exactop.moments.table import Index, levels_up_to, new_indices
from exactop.orthogonal.level import Family
from exactop.parameters.from_moments import parameters_of
from exactop.printing.blocks import Block
from exactop.regions.assumptions import Assumptions
from exactop.regions.fixed_signs import fixed_sign
from exactop.regions.region import Region, WithIntervals
from exactop.results import Known, Result
from exactop.runtime import progress
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import Scalar

ONLY_THE_REGION = (
    "The formulas for uhat and the discs are left out, as they would pass the limit on terms."
)

_Part = TypeVar("_Part")


class _PartsByIndex(dict[Index, _Part]):
    def __missing__(self, index: object) -> NoReturn:
        if not self:
            raise NoSuchEntryError(f"There is none at {index!r}, as none was derived.")
        raise NoSuchEntryError(f"There is none at {index!r}, only at {list(self)}.")


@dataclass(frozen=True, repr=False, eq=False)
class Criterion(WithIntervals, Result):
    """The conditions by level. If `extending`, the two corners of the top level are open.

    `covariances`, `steps` and `real_roots` are the inner representation, which may change.
    """

    covariances: Covariances
    steps: tuple[LevelConditions, ...]
    extending: bool
    # The roots that are real wherever the conditions hold, those in the given values among them.
    real_roots: frozenset[Atom]

    @classmethod
    def of(cls, given: Given, extending: bool = False) -> Self:
        """Derive the conditions of every level. Users call `xo.derive`."""
        given.require_exact_beside_symbols()
        covariances = Covariances(given)
        steps = [
            step_at(covariances, level, extending and level == given.level)
            for level in progress.track(levels_up_to(given.level), "Deriving")
        ]
        found = cls(covariances, tuple(steps), extending, covariances.algebra.roots)
        return found._unless_never_positive()

    @classmethod
    def of_region(cls, given: Given) -> Self | None:
        """The conditions alone, with no û, if they can be had without the closed forms."""
        if not has_moment_region(given):
            return None
        given.require_exact_beside_symbols()
        return cls(Covariances(given), (), False, frozenset())._unless_never_positive()

    def _unless_never_positive(self) -> Self:
        if self._shortened.region.is_empty:
            raise never_positive(self.given, self.level)
        return self

    @property
    def has_formulas(self) -> bool:
        """Whether û and the discs were derived. If they are too large, there is only the region."""
        return bool(self.steps)

    @property
    def given(self) -> Given:
        """The entries that it starts from, under the constraints."""
        return self.covariances.given

    @property
    def level(self) -> Index:
        """The top level (n, m)."""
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
        """`proved` with symbols, and otherwise `exact`, or `certified` on balls."""
        if self.given.known is Known.CERTIFIED:
            return Known.CERTIFIED
        return Known.PROVED if self.variables else Known.EXACT

    @cached_property
    def forms(self) -> Forms:
        """How the factors of its formulas are written."""
        core: list[Summands] = [(value,) for step in self.steps for value in step.conditions]
        core += [step.correlation for step in self.steps if len(step.bounds) == 2]
        bounds = [bound for step in self.steps for bound in step.bounds]
        core += [(part,) for bound in bounds for part in (bound.centre, bound.radius)]
        age = [symbol.name for symbol in self.variables]
        return Forms(
            self.covariances.algebra, age, core, self.covariances.moment_names(self.entries)
        )

    def formula(self, *terms: AtomProduct, label: object = None) -> Formula:
        """The sum of terms of the inner representation, as a Formula."""
        return Formula(self.forms, tuple(term for term in terms if not term.is_zero), label)

    @cached_property
    def _family(self) -> Family | None:
        """For 1/|p|² with a root of symbols in its moments, which cancels only in expansions."""
        roots = (root for entry in self.given.entries.values() for root in entry.value.roots)
        if self.given.reciprocal_of is None or not any(root.radicand.symbols for root in roots):
            return None
        prover = partial(fixed_sign, assumed=self.assumed)
        return Family(self.given.moments, Roots(prover=prover))

    def _as_it_stands(self, value: Scalar, label: object = None) -> Formula:
        """A Formula that is written as this Scalar is."""
        found = self.formula(*as_formula(value, self.forms).terms, label=label)
        self.forms.shortest[found.terms] = value
        return found

    def _conditions(self, values: Iterable[AtomProduct], whole: bool = False) -> ShortConditions:
        tidied = [self.formula(value / AtomProduct(self.forms.content(value))) for value in values]
        return shortened(tidied, self.forms, self.given.domain, whole)

    @cached_property
    def _shortened(self) -> ShortConditions:
        if self.given.reciprocal_of is not None:
            # A positive weight has positive definite moments.
            return self._conditions((), True)
        if has_moment_region(self.given) and not self.extending:
            return of_moments(self.given, self.forms)
        return self._conditions((value for step in self.steps for value in step.conditions), True)

    @property
    def _region(self) -> Region:
        return self._shortened.region

    # The results

    @cached_property
    def uhat(self) -> dict[Index, Formula]:
        """The Formula of û[n,m], by (n, m) with n, m ≥ 1."""
        if self._family is not None:
            found = parameters_of(self._family).uhat.items()
            return _PartsByIndex(
                {key: self._as_it_stands(x, "uhat[{},{}]".format(*key)) for key, x in found}
            )
        return _PartsByIndex(
            {
                step.level: self.formula(*step.correlation, label="uhat[{},{}]".format(*step.level))
                for step in self.steps
                if len(step.bounds) == 2
            }
        )

    @cached_property
    def conditions(self) -> list[Formula]:
        """Each is real where those before it hold. All are > 0 exactly when L is positive."""
        return self._shortened.formulas

    @cached_property
    def extension(self) -> list[Formula]:
        """The conditions by which positive levels (n-1,m) and (n,m-1) extend to (n,m)."""
        return self._conditions(self.steps[-1].reach).formulas if self.steps else []

    @cached_property
    def _below(self) -> list[Formula]:
        """The conditions of the levels below the top one."""
        values = (value for step in self.steps[:-1] for value in step.conditions)
        return self._conditions(values, whole=True).formulas

    def _inequalities(self, writer: FormulaWriter) -> list[Block]:
        """The conditions as they are printed: as intervals, or with bars where that is shorter."""
        return self._shortened.blocks(writer)

    @cached_property
    def discs(self) -> dict[Index, DerivedDisc]:
        """Where each entry must lie, given those before it."""
        return _PartsByIndex(
            {
                bound.key: DerivedDisc(
                    self.given.entries[bound.key].letter,
                    bound.key,
                    *map(self.formula, (bound.value, bound.centre, bound.radius)),
                )
                for step in self.steps
                for bound in step.bounds
            }
        )

    @cached_property
    def quadratics(self) -> dict[Index, Quadratic]:
        """e₁ᵀH³e₁ of (5.13) at each level, with the square completed in the newest entry."""
        quadratics: dict[Index, Quadratic] = _PartsByIndex()
        for step in self.steps:
            if step.level in self.uhat:
                share, rest = quadratic_at(self.covariances, step.level)
                leading = self.formula(share / step.bounds[1].radius ** 2)
                quadratics[step.level] = Quadratic(
                    self.discs[step.level], leading, self.formula(rest)
                )
        return quadratics

    def holds_at(self, values: Mapping[Any, object]) -> bool:
        """Whether numbers meet every condition, proviso and assumption. The answer is exact.

        Parameters
        ----------
        values
            A number for each symbol, by the symbol or its name.

        Raises
        ------
        InputError
            If a symbol that is needed has no number.
        """
        there, domain = at_point(values), self.given.domain
        return (
            domain.contains(values)
            and not domain.has_pole_at(values)
            and all(there.sum(condition.terms).real.sign() > 0 for condition in self.conditions)
        )
