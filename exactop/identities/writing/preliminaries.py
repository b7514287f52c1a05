"""The notation of the written proofs, and the rules that they cite by letter."""

from __future__ import annotations

import re
from collections.abc import Sequence

from exactop.expressions.parser import parse_identity
from exactop.expressions.tree import Call, Expression, Indexed, Relation, walk
from exactop.printing.blocks import Block, Chain, Paragraph, RunIn
from exactop.printing.paper_prose import with_citations

# Formulas stand between dollars, in the typed language. `proj_X` is the projection on X.
_SETTING = (
    "The notation is that of Geronimo and Woerdeman, and the functional is positive definite. "
    "Let $proj(a,b,n,m)$ be the orthogonal projection on the span of the monomials $z**k * w**l$ "
    "with $a <= k <= n$ and $b <= l <= m$, and let $proj[n,m] == proj(0,0,n,m)$. "
    "An operator acts on a column of polynomials entry by entry. A span or a column may be empty."
)
_JOIN = " $join(proj_1, proj_2)$ projects on the sum of the ranges of $proj_1$ and $proj_2$."
_SPANS = (
    "The entries of $Phi[n,m]$ are an orthonormal basis of the range of $proj[n,m] - proj[n-1,m]$, "
    "and those of $Phit[n,m]$ of the range of $proj[n,m] - proj[n,m-1]$. For their reverses these "
    "are $proj[n,m] - proj(1,0,n,m)$ and $proj[n,m] - proj(0,1,n,m)$. "
    "Multiplication by a monomial shifts all four indices."
)
_FIRST_ENTRY = (
    " The first entry $phi[n,m]$ spans the range of $proj[n,m] - join(proj[n-1,m], proj[n,m-1])$."
)
_CITING = " A letter above an equals sign cites one of these rules."
_RULES = {
    "D": (
        "Definitions.",
        "Each matrix is an inner product of two such columns, by (3.20)–(3.27). It is unchanged if "
        "both are multiplied by a monomial, and conjugated if both are conjugated on the torus.",
    ),
    "P": (
        "Projection.",
        "If $proj_V$ projects on the span of an orthonormal column $V$, then "
        "$ip(X, V) @ V == proj_V @ X$, and so $ip(X, V) @ ip(V, Y) == ip(X, proj_V @ Y)$.",
    ),
    "A": (
        "Absorption.",
        "If the range of $proj_1$ lies in that of $proj_2$, then "
        "$proj_1 @ proj_2 == proj_2 @ proj_1 == proj_1$. A projection fixes a column in its "
        "range, and annihilates one that is orthogonal to it. It is self-adjoint.",
    ),
    "I": (
        "Inverses.",
        "To an invertible $ip(V, W)$ belongs the operator $Q$ with "
        "$Q @ Y == ip(Y, V) @ inv(ip(W, V)) @ W$. Then $inv(ip(V, W)) == ip(W, Q @ V)$ and "
        "$proj_W @ Q == Q @ proj_V == Q$, while $proj_V @ (Q - 1) == 0$ and "
        "$(Q - 1) @ proj_W == 0$. Where a lemma does not assume it, $ip(V, W)$ is invertible as "
        "$A[n,m]$ is, being a quotient of leading coefficients.",
    ),
    "K": (
        "Kernels.",
        "Let $kernel(a,b,n,m)$ be the reproducing kernel of the range of $proj(a,b,n,m)$, and "
        "likewise for the other projections. It is the sum of $at(p, z, w) @ conj(at(p, z1, w1))$ "
        "over any orthonormal basis, and so additive in the projection. Another basis gives it "
        "with the inverse of its Gram matrix. The factor $z * conj(z1)$ raises "
        "$a$ and $n$ by 1, and $w * conj(w1)$ raises $b$ and $m$.",
    ),
    "H": (
        "Hypotheses.",
        "If $ip(X, T @ Y) == 0$, then $proj_X @ T @ proj_Y == 0$. An identity between "
        "projections stays true under adjoints, shifts and conjugation, which reflects the "
        "exponents.",
    ),
}
_COMMUTING = (
    " If $proj_1 @ proj_2$ is a projection $proj_3$, then "
    "$join(proj_1, proj_2) == proj_1 + proj_2 - proj_3$, and the same holds for smaller ranges "
    "that contain that of $proj_3$."
)
_REPLAY = (
    "A proof by machine reduces both sides to polynomials in projections. Its certificate is in "
    "the JSON form of this answer, which the command exactop prove can replay."
)


def preliminaries(proofs: Sequence[Block], by_machine: bool) -> list[Block]:
    """What a reader needs for these proofs, and no more."""
    chains = [block for block in proofs if isinstance(block, Chain)]
    links = [link for chain in chains for link in chain.links]
    told: list[Block] = []
    if chains:
        cited = {letter for link in links for letter in link.reason.split(",")}
        values = [chain.first for chain in chains] + [link.value for link in links]
        nodes = [node for x in values if isinstance(x, Expression) for node in walk(x)]
        named = {x.name for x in nodes if isinstance(x, Indexed)}
        cited |= {"K"} if "kernel" in named else set()
        joins = any(isinstance(x, Call) and x.function == "join" for x in nodes)
        entries = joins or bool(named & {"phi", "phit"})
        setting = f"{_SETTING}{_JOIN * entries} {_SPANS}{_FIRST_ENTRY * entries}"
        told.append(RunIn("Notation.", *_parts(setting + _CITING)))
        for letter, (title, rule) in _RULES.items():
            if letter in cited:
                rule += _COMMUTING * (letter == "H" and joins)
                told.append(Paragraph(f"({letter}) {title} ", *_parts(rule)))
    return told + [Paragraph(_REPLAY)] * by_machine


def _parts(sentences: str) -> list[object]:
    return [_formula(x) if k % 2 else with_citations(x) for k, x in enumerate(sentences.split("$"))]


def _formula(typed: str) -> Expression:
    """It may be a chain of relations."""
    if found := re.fullmatch(r"(.*) (==|<=) (.*)", typed):
        return Relation(_formula(found[1]), found[2], _formula(found[3]))
    return parse_identity(re.sub(r"proj_(\w)", r"proj_on(\1)", typed))
