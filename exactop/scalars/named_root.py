"""Equations in which one CRootOf gets a letter. Written out in every power, it would fill pages."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from exactop.expressions.tree import Call, Expression, Symbol, rebuilt, walk
from exactop.printing.blocks import Block, Equation, LetterForNumber
from exactop.results import Displayable
from exactop.scalars.reading import scalar

_ROOT = Symbol("alpha")


def definitions(named: Sequence[tuple[object, Displayable]]) -> list[Block]:
    """name = value for each, and then the root, if the values are numbers that repeat one."""
    nodes = [node for _, value in named for node in walk(value.expression())]
    roots = [node for node in nodes if isinstance(node, Call) and node.function == "CRootOf"]
    if len(roots) < 2 or any(root != roots[0] for root in roots) or _is_taken(nodes):
        return [Equation(name, value) for name, value in named]
    equations = [Equation(name, _Abbreviated(value, roots[0])) for name, value in named]
    return [*equations, LetterForNumber(_ROOT, scalar(roots[0]))]


def _is_taken(nodes: list[Expression]) -> bool:
    return any(isinstance(node, Symbol) and node.name in (_ROOT.name, "α") for node in nodes)


@dataclass(frozen=True, repr=False)
class _Abbreviated(Displayable):
    value: Displayable
    root: Expression

    def expression(self) -> Expression:
        def named(node: Expression) -> Expression:
            return _ROOT if node == self.root else rebuilt(node, named)

        return named(self.value.expression())

    def rounded(self, digits: int) -> Expression:
        return self.value.rounded(digits)
