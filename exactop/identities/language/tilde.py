"""The tilde twin of a statement: the same words with the two variables exchanged."""

from __future__ import annotations

from dataclasses import replace

from exactop.expressions.tree import (
    Call,
    Expression,
    Indexed,
    Symbol,
    with_children,
)
from exactop.identities.language.names import NUMBERS, split_tilde

_PAIRS = (("n", "m"), ("z", "w"), ("z1", "w1"), ("ipz", "ipw"))
_PARTNER = {a: b for pair in _PAIRS for a, b in (pair, pair[::-1])}
# After the first, these take one argument for z and one for w.
_PER_VARIABLE = {"at", "coeff", "rev", "fourier", "matches"}


def twin(node: Expression) -> Expression:
    """
    >>> from exactop.expressions.parser import parse_identity
    >>> from exactop.printing.formula_text import text
    >>> text(twin(parse_identity("z * Phi[n-1,m] == eye(m+1) @ Kt[n,m]")))
    'w*Phit[n,m-1] == eye(n + 1) @ K[n,m]'
    """
    node = with_children(node, twin)
    match node:
        case Symbol(name):
            return replace(node, name=_PARTNER.get(name, name))
        case Indexed(name, indices):
            plain, tilde = split_tilde(name)
            other = plain if tilde or name in NUMBERS else name + "t"
            return replace(node, name=other, indices=indices[::-1])
        case Call(function, (value, *pair)) if function in _PER_VARIABLE:
            return replace(node, arguments=(value, *pair[::-1]))
        case Call(function, _):
            return replace(node, function=_PARTNER.get(function, function))
    return node
