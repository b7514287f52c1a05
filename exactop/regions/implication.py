"""Whether inequalities between real polynomials can hold together, and what they imply.

The polynomials of one question are over Q and share a ring, all of whose variables are real.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactop.errors import UndecidedError
from exactop.regions.open_cells import has_solution
from exactop.regions.plane_cells import PlaneCells
from exactop.regions.z3_process import z3_verdict

COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    ">": operator.gt,
    ">=": operator.ge,
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
}
_NEGATIONS = {">": "<=", ">=": "<", "<": ">=", "<=": ">", "==": "!=", "!=": "=="}

SignSet = frozenset[int]
_ANY_SIGN: SignSet = frozenset({-1, 0, 1})

# Past this degree, few of z3's steps can take minutes in the plane, so cells are tried first.
_DEGREE_FOR_Z3 = 2
# A step on a large polynomial can take minutes, so z3 is not shown those.
_MOST_TERMS = 400
# z3 does not settle a long quartic in six variables.
_MANY_VARIABLES, _HIGH_DEGREE, _TERMS_IN_MANY_VARIABLES = 6, 4, 24


class Inequality(NamedTuple):
    """The polynomial stands in this relation to 0. The relation is a key of COMPARISONS."""

    polynomial: fmpq_mpoly
    relation: str

    def negated(self) -> Inequality:
        return Inequality(self.polynomial, _NEGATIONS[self.relation])

    @property
    def signs(self) -> SignSet:
        return frozenset(sign for sign in _ANY_SIGN if COMPARISONS[self.relation](sign, 0))


def implies(facts: Iterable[Inequality], claim: Inequality) -> bool:
    """Whether the claim is proved to hold wherever all the facts do. False proves nothing.

    >>> from flint import fmpq_mpoly_ctx
    >>> x, y = fmpq_mpoly_ctx.get(("x", "y")).gens()
    >>> disc = [Inequality(1 - x**2 - y**2, ">")]
    >>> implies(disc, Inequality(1 - 2*x*y, ">")), implies(disc, Inequality(1 - x - y, ">"))
    (True, False)
    """
    return satisfiable([*facts, claim.negated()]) is False


def satisfiable(system: Sequence[Inequality]) -> bool | None:
    """Whether some real point meets them all. None if that was not settled."""
    if not system:
        return True
    signs = _signs_of_variables(system)
    if any(not _possible_signs(each.polynomial, signs) & each.signs for each in system):
        return False
    point = [fmpq(max(allowed, key=abs)) if allowed != _ANY_SIGN else fmpq(0) for allowed in signs]
    if all(COMPARISONS[relation](polynomial(*point), 0) for polynomial, relation in system):
        return True
    if _factors_clash(system):
        return False
    small = [each for each in system if _is_within_reach(each)]
    found = _in_the_plane(small)
    found = _by_z3(small) if found is None else found
    return None if found and len(small) < len(system) else found


def _signs_of_variables(system: Sequence[Inequality]) -> list[SignSet]:
    """What the inequalities of the form c·x > 0 say. A clash is left for the caller to meet."""
    signs = [_ANY_SIGN] * system[0].polynomial.context().nvars()
    for each in system:
        if len(each.polynomial) == 1 and each.polynomial.total_degree() == 1:
            k = list(each.polynomial.degrees()).index(1)
            side = 1 if each.polynomial.leading_coefficient() > 0 else -1
            signs[k] = signs[k] & {side * sign for sign in each.signs} or signs[k]
    return signs


def _possible_signs(polynomial: fmpq_mpoly, variables: Sequence[SignSet]) -> SignSet:
    """A sum of terms that are never negative is not, and is positive if one of them is."""
    total = {0}
    for exponents, coefficient in polynomial.terms():
        term = {1 if coefficient > 0 else -1}
        for signs, exponent in zip(variables, exponents, strict=True):
            if exponent:
                term = {a * b ** int(exponent) for a in term for b in signs}
        if any(a * b < 0 for a in total for b in term):
            return _ANY_SIGN
        total = {a or b for a in total for b in term}
    return frozenset(total)


def _factors_clash(system: Sequence[Inequality]) -> bool:
    """Whether the signs that are given for the factors of one polynomial rule out its own."""
    short = [each for each in system if 0 < len(each.polynomial) <= _MOST_TERMS]
    factored = [(*each.polynomial.factor(), each.signs) for each in short]
    known: dict[str, SignSet] = {}
    for content, factors, signs in factored:
        if [exponent for _, exponent in factors] == [1]:
            key, side = str(factors[0][0]), 1 if content > 0 else -1
            known[key] = known.get(key, _ANY_SIGN) & {side * sign for sign in signs}
    for content, factors, signs in factored:
        possible = {1 if content > 0 else -1}
        for factor, exponent in factors:
            own = known.get(str(factor), _ANY_SIGN)
            possible = {a * b ** int(exponent) for a in possible for b in own}
        if not possible & signs:
            return True
    return False


def _is_within_reach(inequality: Inequality) -> bool:
    p = inequality.polynomial
    is_hard = len(_used([inequality])) >= _MANY_VARIABLES and p.total_degree() >= _HIGH_DEGREE
    return len(p) <= (_TERMS_IN_MANY_VARIABLES if is_hard else _MOST_TERMS)


def _used(system: Sequence[Inequality]) -> list[int]:
    return sorted({k for each in system for k, d in enumerate(each.polynomial.degrees()) if d > 0})


def _in_the_plane(system: Sequence[Inequality]) -> bool | None:
    """By open cells. What they miss of one weak q ≥ 0 is a maximum of q, so a singular point."""
    used = _used(system)
    if len(used) != 2 or all(p.total_degree() <= _DEGREE_FOR_Z3 for p, _ in system):
        return None
    plane, forms = fmpq_mpoly_ctx.get(("x", "y"), "lex"), []
    # The constants were found true. No curve that is left out covers an open cell.
    for p, relation in (x for x in system if x.relation != "!=" and not x.polynomial.is_constant()):
        if relation == "==":
            return None
        form = plane.from_dict({(e[used[0]], e[used[1]]): c for e, c in p.terms()})
        forms.append((form if ">" in relation else -form, "=" in relation))
    if not forms:
        return None
    strict, weak = ([p for p, is_weak in forms if is_weak == kind] for kind in (False, True))
    first, *others = (*weak, *strict)
    if (found := has_solution(first, others)) is not False or not weak:
        return found
    if len(weak) > 1 or [exponent for _, exponent in first.factor()[1]] != [1]:
        return None
    try:
        points = PlaneCells([first], []).singular_points([0])
        return None if any(all(x.sign(p) > 0 for p in strict) for x in points) else False
    except UndecidedError:
        return None


def _by_z3(system: Sequence[Inequality]) -> bool | None:
    return z3_verdict(_in_smtlib(system))


def _in_smtlib(system: Sequence[Inequality]) -> str:
    """As text, which z3 reads far faster than it builds terms through Python."""
    lines = [f"(declare-const x{k} Real)" for k in _used(system)]
    for polynomial, relation in system:
        terms = []
        for exponents, c in polynomial.terms():
            number = f"({'-' if c < 0 else '+'} 0 (/ {abs(c.p)} {c.q}))"
            powers = "".join(f" x{k}" * int(e) for k, e in enumerate(exponents) if e)
            terms.append(f"(* 1 {number}{powers})")
        name = {"==": "=", "!=": "distinct"}.get(relation, relation)
        lines.append(f"(assert ({name} (+ 0 0 {' '.join(terms)}) 0))")
    return " ".join(lines)
