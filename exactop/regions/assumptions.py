"""What a user assumes of the symbols, read from texts or from SymPy's relations."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any

from exactop.errors import InputError, located
from exactop.expressions.reading import as_expression, is_sympy
from exactop.expressions.tree import Call, Expression, Relation, Symbol, children, walk
from exactop.printing.formula_text import text
from exactop.regions.implication import COMPARISONS
from exactop.scalars.reading import RealSymbols, real_names, scalar
from exactop.scalars.scalar import Scalar

Assumptions = tuple[Relation, ...]

_SIGN = re.compile(r"(<=|>=|!=|==|[<>=≤≥≠])")
_SPELLINGS = {"≤": "<=", "≥": ">=", "≠": "!=", "=": "=="}
_ALWAYS_REAL = ("Abs", "re", "im")
_ADVICE = "Give an inequality, such as 't > 0', '0 < t <= 1', '|a| < 1' or 't != 0'."


def read_assumptions(assume: object) -> Assumptions:
    """From one inequality or several.

    >>> [spelled(each) for each in read_assumptions(["0 < t ≤ 1", "a != 0"])]
    ['0 < t', 't <= 1', 'a != 0']
    """
    return tuple(_relations(assume))


def _relations(given: Any) -> Iterator[Relation]:
    if given is None:
        return
    if isinstance(given, Relation):
        yield given
    elif isinstance(given, str):
        for typed in re.split(r"\band\b", given):
            yield from _chain(_SIGN.split(typed), given)
    elif is_sympy(given) and getattr(given, "is_Relational", False):
        yield from _chain([given.lhs, given.rel_op, given.rhs], str(given))
    elif is_sympy(given) and type(given).__name__ == "And":
        yield from _relations(given.args)
    elif is_sympy(given) and type(given).__name__ in ("BooleanTrue", "BooleanFalse"):
        # SymPy has settled the relation already, by what its symbols assume.
        if not given:
            raise InputError("An assumption is False: it contradicts those of SymPy's symbols.")
    elif isinstance(given, list | tuple | set | frozenset | Iterator):
        for each in given:
            yield from _relations(each)
    else:
        raise InputError(f"{given!r} cannot be assumed. {_ADVICE}")


def _chain(parts: Sequence[Any], typed: str) -> Iterator[Relation]:
    signs = [_SPELLINGS.get(sign, sign) for sign in parts[1::2]]
    if not signs or "==" in signs:
        instead = " For an equation, put the value in place of the symbol." * bool(signs)
        raise InputError(f"{typed!r} cannot be assumed. {_ADVICE}{instead}")
    with located(f"In the assumption {typed!r}"):
        sides = [as_expression(side) for side in parts[::2]]
    yield from map(Relation, sides, signs, sides[1:])


def spelled(assumption: Relation) -> str:
    return f"{text(assumption.left)} {assumption.operator} {text(assumption.right)}"


def names_in(expression: Expression) -> set[str]:
    return {node.name for node in walk(expression) if isinstance(node, Symbol)}


def with_ordered(real: RealSymbols, assumptions: Assumptions) -> RealSymbols:
    """`real`, and the symbols that an inequality makes real. |a| < 1 leaves a complex."""
    given = real_names(real)
    if given is True or not assumptions:
        return given
    names = set(given or ())
    for each in assumptions:
        for side in (each.left, each.right):
            if each.operator != "!=" and not _is_real(side, given):
                names.update(_bare_names(side))
    return frozenset(names)


def _is_real(side: Expression, real: RealSymbols) -> bool:
    try:
        return scalar(side, real).imag.may_be_zero()
    except InputError:
        return False


def _bare_names(expression: Expression) -> Iterator[str]:
    if isinstance(expression, Symbol):
        yield expression.name
    elif not (isinstance(expression, Call) and expression.function in _ALWAYS_REAL):
        for child in children(expression):
            yield from _bare_names(child)


def made_real(value: Scalar, real: RealSymbols) -> Scalar:
    """The value with these symbols real, where it was read before they were known to be."""
    changed = [s for s in value.symbols if not s.real and (real is True or s.name in (real or ()))]
    return value.substitute({s.name: scalar(s, True) for s in changed}) if changed else value


def rewritten(assumptions: Assumptions, value_of: Callable[[Expression], Scalar]) -> Assumptions:
    """With the sides evaluated. One that is left without symbols is dropped, or is an error."""
    kept = []
    for each in assumptions:
        try:
            sides = [value_of(side) for side in (each.left, each.right)]
        except ZeroDivisionError:
            raise InputError(f"The assumption {spelled(each)!r} divides by zero.") from None
        except InputError as error:
            raise type(error)(f"In the assumption {spelled(each)!r}: {error}") from None
        if each.operator != "!=" and not all(side.imag.may_be_zero() for side in sides):
            raise InputError(f"The sides of the assumption {spelled(each)!r} are not both real.")
        left, right = sides
        if left.symbols or right.symbols:
            kept.append(Relation(_side(left, each.left), each.operator, _side(right, each.right)))
        elif not COMPARISONS[each.operator](left, right):
            raise InputError(f"The assumption {spelled(each)!r} does not hold at these values.")
    return tuple(kept)


def _side(value: Scalar, written: Expression) -> Expression:
    """A number stays as it was written, so that π is not shown as a ball."""
    return as_expression(value) if names_in(written) else written


def require_known(assumptions: Assumptions, names: Collection[str]) -> None:
    for each in assumptions:
        if unknown := names_in(each).difference(names):
            raise InputError(
                f"In the assumption {spelled(each)!r}: there is no symbol {min(unknown)}. "
                f"The symbols are: {', '.join(sorted(names)) or 'none'}."
            )


def assumption_facts(assumptions: Iterable[Relation]) -> dict[str, object]:
    return {"assumed": listed} if (listed := list(assumptions)) else {}
