"""Each equals sign of a written proof is true, exactly, on complex moments at n ≠ m.

The printed formulas are read here by what the printed notation says that they mean.
"""

from dataclasses import replace
from functools import cache, reduce
from itertools import product
from random import Random

import pytest

import exactop as xo
from exactop.expressions.parser import parse_identity
from exactop.expressions.tree import (
    ZERO,
    Attribute,
    Call,
    Indexed,
    MatrixProduct,
    Number,
    Product,
    Sum,
    Symbol,
    add,
    multiply,
    substituted,
    walk,
    with_children,
)
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.language.indices import integer
from exactop.identities.proving.prover import find_proof
from exactop.identities.selection import hypotheses_of, selected_statements
from exactop.identities.writing.lemmas import arguments
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Chain
from tests.tex import complaints, needs_tex, paper

LEMMAS = [f"Lemma 3.{k}" for k in range(11, 16)]
TYPED = [
    "norm(K[n,m]) < 1",
    "norm(K[n,m].H @ Gamma[n,m]) <= 1",
    "E[n,m] @ E[n,m].H < eye(m+1)",
    "(Gamma[n,m] @ (2*eye(m+1) - I[n,m] @ I[n,m].H)).H == Gamma[n,m].H"
    " + Gamma[n,m].H @ Gamma[n,m] @ Gamma[n,m].H",
]
UNDER_K_ZERO = ["Gamma[n,m] @ Phi[n,m] == Phi[n,m-1]", "Gamma[n,m] @ I[n,m] == 0"]


@cache
def evaluator(k_vanishes):
    """A diagonally dominant sequence. That of a product measure has K = 0."""
    draw = Random(5)

    def small():
        return f"({draw.randint(1, 3)} - {draw.randint(1, 3)}*I)/200"

    indices = [index for index in product(range(5), range(-4, 5)) if index > (0, 0)]
    moments = {index: small() if max(map(abs, index)) < 3 else "0" for index in indices}
    if k_vanishes:
        along_w = {0: "1"} | {l: moments[0, l] for l in range(1, 5)}
        along_w |= {-l: f"conj({value})" for l, value in along_w.items()}
        moments |= {(k, l): f"({moments[k, 0]})*({along_w[l]})" for k, l in indices if k}
    return IdentityEvaluator(xo.Functional.from_moments({(0, 0): 1} | moments))


class Reader:
    """Rewrites a printed formula in the typed language."""

    def __init__(self, argument, level):
        self.scope = dict(zip("nm", level, strict=True))
        self.columns = {x.name: value for x, value in argument.columns.items()}
        self.inverses = {x.name: pair for x, *pair in argument.symbols.inverses.values()}

    def exponents(self, node):
        if isinstance(node, Call) and node.function == "join":
            return set().union(*map(self.exponents, node.arguments))
        corners = (ZERO, ZERO, *node.indices) if isinstance(node, Indexed) else node.arguments
        a, b, n, m = (integer(x, self.scope) for x in corners)
        return set(product(range(a, n + 1), range(b, m + 1)))

    def on_basis(self, template, node, **values):
        if not (exponents := sorted(self.exponents(node))):
            return multiply(ZERO, *values.values())
        basis = "vstack({})".format(", ".join(f"z**{k} * w**{l}" for k, l in exponents))
        return substituted(parse_identity(template.replace("B", basis)), values)

    def apply(self, node, column):
        match node:
            case Number():
                return Product((node, column))
            case Sum(terms):
                return Sum(tuple(self.apply(term, column) for term in terms))
            case Product(factors) | MatrixProduct(factors):
                return reduce(lambda value, x: self.apply(x, value), reversed(factors), column)
            case Symbol(name) | Attribute(Symbol(name), "H"):
                V, W = map(self.read, self.inverses[name][:: 1 if node == Symbol(name) else -1])
                meaning = parse_identity("ip(Y, V) @ inv(ip(W, V)) @ W")
                return substituted(meaning, {"V": V, "W": W, "Y": column})
        if not self.exponents(node):
            return Product((ZERO, column))
        return self.on_basis("ip(Y, B) @ inv(ip(B, B)) @ B", node, Y=column)

    def is_operator(self, node):
        names = {getattr(x, "name", getattr(x, "function", None)) for x in walk(node)}
        return bool(names & {"proj", *self.inverses}) and not names & set(self.columns)

    def read(self, node):
        match node:
            case Symbol(name):
                return self.columns.get(name, node)
            case MatrixProduct((*operators, last)) if any(map(self.is_operator, operators)):
                return self.apply(MatrixProduct(tuple(operators)), self.read(last))
            case Indexed("kernel") | Call("kernel" | "join"):
                return self.on_basis("B.T @ conj(inv(ip(B, B)) @ at(B, z1, w1))", node)
            case Call("sum", (body, Symbol(k), first, last)):
                turns = range(integer(first, self.scope), integer(last, self.scope) + 1)
                values = (substituted(body, {k: parse_identity(str(j))}) for j in turns)
                return add(*map(self.read, values))
        return with_children(node, self.read)

    def value(self, node, evaluator):
        if self.is_operator(node):
            tree = self.apply(node, parse_identity("Z[n,m]"))
        else:
            tree = self.read(node)
        return Polynomial.of(evaluator.value(tree, self.scope))


def false_links(statement, argument, level):
    reader, exact = Reader(argument, level), evaluator(bool(statement.given))
    claim = statement.claims[0]
    reader.columns |= {"LHS": claim.left, "RHS": claim.right}
    for chain in (block for block in argument.blocks if isinstance(block, Chain)):
        first = reader.value(chain.first, exact)
        for link in chain.links:
            if (first if link.value == ZERO else first - reader.value(link.value, exact)).terms():
                yield link


def written(statement):
    return list(arguments(statement, find_proof(statement)))


def statements():
    only = ["3.14-3.19", "3.30", "3.34", *LEMMAS, "Section 4", "Lemma 7.1"]
    found = [x for x in selected_statements(TYPED, only, False) if not x.tilde]
    zero = hypotheses_of("K[n,m] == 0")
    return found + [x.assuming(zero) for x in selected_statements(UNDER_K_ZERO, (), False)]


@pytest.mark.parametrize("statement", statements(), ids=lambda x: x.equation or x.name[:30])
def test_every_step_is_true(statement):
    for argument in written(statement):
        assert not isinstance(argument, int), "it is not written out"
        assert any(isinstance(block, Chain) and block.links for block in argument.blocks)
        assert not list(false_links(statement, argument, (2, 3) if statement.entry else (3, 2)))


def test_a_wrong_step_would_be_seen():
    (statement,) = selected_statements(None, "3.46", False)[:1]
    (argument,) = written(statement)
    argument.columns[Symbol("X")] = parse_identity("Phi[n,m-2]")
    assert list(false_links(statement, argument, (1, 2)))


def test_the_sides_of_a_kernel_identity_are_what_the_proof_says():
    for statement in selected_statements(None, ["4.1c", "Theorem 4.2", "7.1"], False)[::2]:
        exact = evaluator(bool(statement.given))
        for claim, argument in zip(statement.claims, written(statement), strict=True):
            chains = [block for block in argument.blocks if isinstance(block, Chain)]
            reader = Reader(argument, (1, 2))
            for side, chain in zip((claim.left, claim.right), chains, strict=False):
                assert not (reader.value(side, exact) - reader.value(chain.first, exact)).terms()


def test_the_steps_are_those_of_the_certificate():
    (statement,) = selected_statements(None, "3.46", False)[:1]
    proof = find_proof(statement)
    ((step,),) = proof.certificate["goals"]
    doubled = {**proof.certificate, "goals": [[[f"{2 * int(step[0])}", *step[1:]]]]}
    (argument,) = arguments(statement, replace(proof, certificate=doubled))
    (sound,) = written(statement)
    assert argument.blocks[-1].links[1].value == multiply(
        parse_identity("2"), sound.blocks[-1].links[1].value
    )


def test_a_document_states_its_notation_once_and_gives_a_twin_one_sentence():
    source = xo.latex(xo.prove(only="Lemma 3.11"))
    assert source.count("Notation.") == source.count("(I) Inverses") == 1
    assert source.count("Proof.") == source.count("gives the tilde twin") == 2
    assert "(H)" not in source and "Proof." in xo.latex(xo.prove(only="3.46")[1])


def test_a_lemma_has_its_range_its_hypothesis_and_its_proviso():
    found = xo.prove("inv(E[n,m]) @ E[n,m] == eye(m+1)", assume="K[n,m] == 0").with_proofs()
    assert (
        "Lemma. Let n >= 1 and m >= 0. Suppose that E[n,m] is invertible. If K[n,m] == 0, then"
        in repr(found)
    )


def test_what_is_not_written_out_says_so_and_how_to_replay_it():
    found = xo.prove(only="3.44")
    steps = sum(map(len, found[0].certificate["goals"]))
    told = repr(found.with_proofs())
    assert f"a certificate of {steps} steps" in told and "exactop prove can replay" in told


def test_only_what_is_proved_is_a_lemma():
    false, undecided = xo.prove(["E[n,m] == 2*E[n,m].T + A[n,m]", "det(C[n,m]) == det(Ct[n,m])"])
    assert "Proof." not in xo.latex(false) + xo.latex(undecided)
    assert "Proof." not in xo.latex(xo.verify(only="3.46"))
    repaired = xo.latex(xo.prove("Kt[n,m] == K[n,m].T"))
    assert repaired.index("False") < repaired.index("Lemma.") < repaired.index("Proof.")


@needs_tex
def test_proofs_fit_the_page(tmp_path):
    found = xo.prove(TYPED, only=["3.15", "3.44", "Theorem 4.2", "Lemma 7.1"])
    assert complaints(paper(xo.latex(found)), tmp_path) == []
