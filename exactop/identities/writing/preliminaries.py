"""The notation of the written proofs, and the rules that they cite by letter."""

from __future__ import annotations

import re
from collections.abc import Sequence

from exactop.expressions.parser import parse_identity
from exactop.expressions.tree import ONE, Call, Expression, Indexed, Relation, walk
from exactop.identities.writing.argument import Argument
from exactop.printing.blocks import Block, Paragraph, RunIn
from exactop.printing.paper_prose import with_citations
from exactop.runtime.wording import either

# Formulas stand between dollars, in the typed language. `proj_X` is the projection on X.
_SETTING = (
    "We use the notation of Geronimo and Woerdeman, for a positive definite functional. "
    "Let $proj(a,b,n,m)$ be the orthogonal projection on the span of the monomials $z**k * w**l$ "
    "with $a <= k <= n$ and $b <= l <= m$, and let $proj[n,m] == proj(0,0,n,m)$. "
    "For a column $V$ of polynomials, $proj_V$ projects on the span of its entries, and operators "
    "act on it entry by entry. A span or a column may be empty. "
    "The columns $Phi[n,m]$ and $Phit[n,m]$ are orthonormal, with the projections "
    "$proj[n,m] - proj[n-1,m]$ and $proj[n,m] - proj[n,m-1]$. So are their reverses, with "
    "$proj[n,m] - proj(1,0,n,m)$ and $proj[n,m] - proj(0,1,n,m)$. "
    "A factor $z$ raises $a$ and $n$ by 1, and a factor $w$ raises $b$ and $m$."
)
_JOIN = (
    " The join $join(proj_1, proj_2)$ projects on the sum of two ranges. The first entries "
    "$phi[n,m]$ and $phit[n,m]$ of $Phi[n,m]$ and $Phit[n,m]$ have the projection "
    "$proj[n,m] - join(proj[n-1,m], proj[n,m-1])$, and their reverses have "
    "$proj[n,m] - join(proj(1,0,n,m), proj(0,1,n,m))$."
)
_PARAMETER = " By (5.7), $u[n,m]$ is the conjugate of the first entry of $K1[n,m]$."
_CITING = " A letter at an equals sign cites one of these rules."
_RULES = {
    "D": (
        "Definitions.",
        "Each matrix is an inner product of two such columns, by (3.20)–(3.27). It is "
        "unchanged if both are multiplied by a monomial, and conjugated if both are reversed.",
    ),
    "P": (
        "Projection.",
        "For an orthonormal $V$ we have $ip(X, V) @ V == proj_V @ X$, "
        "and so $ip(X, V) @ ip(V, Y) == ip(X, proj_V @ Y)$.",
    ),
    "A": (
        "Absorption.",
        "If the range of $proj_1$ lies in that of $proj_2$, then "
        "$proj_1 @ proj_2 == proj_2 @ proj_1 == proj_1$. Also $proj_X @ X == X$, and a projection "
        "may pass to the other side of an inner product.",
    ),
    "I": (
        "Inverses.",
        "To an invertible $ip(V, {T}W)$ of orthonormal columns belongs the operator $Q$ with "
        "$Q @ X == ip(X, V) @ inv(ip({T}W, V)) @ W$. Then $inv(ip(V, {T}W)) == ip(W, Q @ V)$ and "
        "$proj_W @ Q == Q @ proj_V == Q$, while $proj_V @ ({T}Q - 1) == 0$ and "
        "$(Q{after} - 1) @ proj_W == 0$. The adjoints hold for $Q.H$. Unless a lemma assumes it, "
        "$ip(V, W)$ is invertible as a quotient of leading coefficients.",
    ),
    "K": (
        "Kernels.",
        "Let $kernel(a,b,n,m)$ be the reproducing kernel of the range of $proj(a,b,n,m)$, and "
        "likewise for the other projections. It is the sum of $at(p, z, w) @ conj(at(p, z1, w1))$ "
        "over any orthonormal basis, and so additive in the projection. Another basis gives it "
        "with the inverse of its Gram matrix. The factor $z * conj(z1)$ raises "
        "$a$ and $n$ by 1, and $w * conj(w1)$ raises $b$ and $m$.",
    ),
    "T": (
        "Traces.",
        "For an orthonormal $X$ we have $trace(ip(X, T @ X)) == trace(T.H @ proj_X)$. The trace of "
        "$proj(a,b,n,m)$ is its number of monomials. That of a product is unchanged if the factors "
        "are rotated, if all are shifted, or if their order and their exponents are both reversed.",
    ),
    "H": ("Hypotheses.", "If $ip(X, T @ Y) == 0$, then $proj_X @ T @ proj_Y == 0$."),
    "S": (
        "Symmetry.",
        "An identity between projections stays true under adjoints, under a shift of all "
        "exponents, and under their reflection, since the inner product is invariant.",
    ),
    "J": (
        "Joins.",
        "If $proj_1 @ proj_2$ is a projection $proj_3$, then "
        "$join(proj_1, proj_2) == proj_1 + proj_2 - proj_3$. This stays true if the first two "
        "ranges shrink, as long as they contain the third.",
    ),
}
_DEFINITE = (
    " And $ip(V, (1 - proj_1) @ V)$ is a definite Gram matrix if the range of $proj_1$ lacks the "
    "leading monomials of $V$, or the trailing ones if $V$ is a reverse."
)


def preliminaries(proofs: Sequence[Argument], by_machine: bool) -> list[Block]:
    """What a reader needs for these proofs, and no more."""
    chains = [chain for proof in proofs for chain in proof.chains]
    links = [link for chain in chains for link in chain.links]
    told: list[Block] = []
    if chains:
        cited = {letter for link in links for letter in link.reason.split(",")}
        values = [chain.first for chain in chains] + [link.value for link in links]
        nodes = [node for x in values if isinstance(x, Expression) for node in walk(x)]
        named = {x.name for x in nodes if isinstance(x, Indexed)}
        cited |= {"D"} if "H" in cited else set()
        joins = any(isinstance(x, Call) and x.function == "join" for x in nodes)
        entries = joins or bool(named & {"phi", "phit"})
        told.append(RunIn("Notation.", *_parts(_SETTING + _JOIN * entries + _CITING)))
        inverted = (x for proof in proofs for x in proof.symbols.inverses.values())
        general = any(matrix.middle != ONE for matrix in inverted)
        for letter, (title, rule) in _RULES.items():
            if letter in cited:
                rule = rule.format(T="T @ " * general, after=" @ T" * general)
                rule += _DEFINITE * (letter == "I" and general)
                rule += _PARAMETER * (letter == "D" and "u" in named)
                told.append(Paragraph(f"({letter}) {title} ", *_parts(rule)))
    return told + [_how_to_replay()] * by_machine


def _how_to_replay() -> Paragraph:
    plainly = " which the command exactop prove can replay."
    how = either(" which --format json writes and exactop prove --check replays.", plainly)
    return Paragraph(
        "A proof by machine reduces both sides to polynomials in projections. Its certificate is "
        "in the JSON form of this answer," + (how or plainly)
    )


def _parts(sentences: str) -> list[object]:
    return [_formula(x) if k % 2 else with_citations(x) for k, x in enumerate(sentences.split("$"))]


def _formula(typed: str) -> Expression:
    """It may be a chain of relations."""
    if found := re.fullmatch(r"(.*) (==|<=) (.*)", typed):
        return Relation(_formula(found[1]), found[2], _formula(found[3]))
    return parse_identity(re.sub(r"proj_(\w)", r"proj_on(\1)", typed))
