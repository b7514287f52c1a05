"""How the answers here are told."""

import re
from dataclasses import dataclass

from exactop.expressions.tree import Call, Expression, Symbol, rebuilt, walk
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.results import Displayable
from exactop.scalars.reading import scalar

_ROOT = Symbol("alpha")


def prose(*parts: object) -> Paragraph:
    """A sentence in which the letters for polynomials and variables are set as mathematics."""
    pieces: list[object] = []
    for part in parts:
        if isinstance(part, str):
            split = re.split(r"\b([fpzwPQ])\b", part)
            pieces += [Symbol(text) if k % 2 else text for k, text in enumerate(split) if text]
        else:
            pieces.append(part)
    return Paragraph(*pieces)


def definition(name: str, p: Displayable) -> list[Block]:
    """name = p. Written out in every power, one CRootOf would fill pages, so it gets a letter."""
    nodes = walk(p.expression())
    roots = [node for node in nodes if isinstance(node, Call) and node.function == "CRootOf"]
    if len(roots) < 2 or any(root != roots[0] for root in roots):
        return [Equation(name, p)]
    return [Equation(name, _Abbreviated(p, roots[0])), Equation(_ROOT, scalar(roots[0]))]


@dataclass(frozen=True, repr=False)
class _Abbreviated(Displayable):
    p: Displayable
    root: Expression

    def expression(self) -> Expression:
        def named(node: Expression) -> Expression:
            return _ROOT if node == self.root else rebuilt(node, named)

        return named(self.p.expression())

    def rounded(self, digits: int) -> Expression:
        return self.p.rounded(digits)
