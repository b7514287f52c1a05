"""Equations in which the one long root that they repeat gets a letter. It would fill pages."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from flint import fmpq

from exactop.expressions.symbols import free_symbols, fresh_name
from exactop.expressions.tree import (
    Call,
    Expression,
    Number,
    Power,
    Symbol,
    has_symbols,
    power,
    rebuilt,
    walk,
)
from exactop.printing.blocks import Block, Equation, LetterForRoot
from exactop.printing.formula_text import text
from exactop.printing.long_output import lengths
from exactop.results import Displayable

_LONGEST_RADICAND = 24


def definitions(named: Sequence[tuple[object, Displayable]]) -> list[Block]:
    """name = value for each, and then the root, if they repeat one CRootOf or one square root."""
    trees = [value.expression() for _, value in named]
    roots = [found[0] for tree in trees for node in walk(tree) if (found := _long_root(node))]
    if len(roots) < 2 or any(root != roots[0] for root in roots):
        return [Equation(name, value) for name, value in named]
    taken = {symbol.name for tree in trees for symbol in free_symbols(tree)}
    letter = Symbol(fresh_name("alpha xi" if isinstance(roots[0], Call) else "s r", taken))
    equations = [Equation(name, _Abbreviated(value, letter)) for name, value in named]
    return [*equations, LetterForRoot(letter, roots[0])]


def _long_root(node: Expression) -> tuple[Expression, fmpq] | None:
    """The root of which the node is a power, and that power. Of nested roots, the innermost."""
    match node:
        case Call("CRootOf"):
            return node, fmpq(1)
        case Power(base, Number(exponent)) if exponent.q == 2 and has_symbols(base):
            if len(text(base)) > _LONGEST_RADICAND and not any(map(_long_root, walk(base))):
                return power(base, fmpq(1, 2)), 2 * exponent
    return None


@dataclass(frozen=True, repr=False)
class _Abbreviated(Displayable):
    value: Displayable
    letter: Symbol

    def expression(self) -> Expression:
        def named(node: Expression) -> Expression:
            found = _long_root(node)
            return power(self.letter, found[1]) if found else rebuilt(node, named)

        return named(self.value.expression())

    def rounded(self, digits: int) -> Expression:
        return self.value.rounded(digits)

    def _written_digits(self) -> Iterable[int]:
        return lengths(self.value)
