"""Each equals sign of a written proof is true, exactly, on complex moments at n ≠ m.

The printed formulas are read here by what the printed notation says that they mean.
"""

import re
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
from exactop.identities.proving.boxes import OutsideCalculus
from exactop.identities.proving.prover import find_proof
from exactop.identities.selection import hypotheses_of, selected_statements
from exactop.identities.writing.lemmas import LeftToCertificate, arguments
from exactop.identities.writing.proofreading import FailedProofreading
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Chain
from exactop.printing.plain_text import PlainWriter
from tests.tex import complaints, needs_tex, paper

LEMMAS = [f"Lemma 3.{k}" for k in range(11, 16)]
TYPED = [
    "norm(K[n,m]) < 1",
    "norm(K[n,m].H @ Gamma[n,m]) <= 1",
    "inv(A[n,m] @ A[n,m].H) @ (eye(m+1) - E[n,m] @ E[n,m].H) == eye(m+1)",
    "(Gamma[n,m] @ (2*eye(m+1) - I[n,m] @ I[n,m].H)).H == Gamma[n,m].H"
    " + Gamma[n,m].H @ Gamma[n,m] @ Gamma[n,m].H",
    "inv(eye(m) - K[n,m] @ K[n,m].H) @ K[n,m] == K[n,m] @ inv(eye(n) - K[n,m].H @ K[n,m])",
    "trace(I[n,m] @ I[n,m].H) == 1 + trace(K[n,m] @ K[n,m].H)",
    "trace(I1[n,m] @ I[n,m].H @ I[n,m] @ I1[n,m].H)"
    " == trace(I[n,m] @ I1[n,m].H @ I1[n,m] @ I[n,m].H)",
]
ASSUMING = [
    ("Gamma[n,m] @ Phi[n,m] == Phi[n,m-1]", "K[n,m] == 0"),
    ("Gamma[n,m] @ I[n,m] == 0", "K[n,m] == 0"),
    ("Phi[n,m] == z*Phi[n-1,m]", "E[n,m] == 0"),
    ("K1[n,m] @ e(1, n) == 0", "E[n,m] == 0"),
    ("u[n,m] == 0", "E[n,m] == 0"),
    ("E[n,m-1] == 0", ["E[n,m] == 0", "K[n,m] == 0", "K[n-1,m] == 0"]),
]


@cache
def evaluator(given):
    """A diagonally dominant sequence. A product measure has K = 0, and this one E[2,m] = 0."""
    draw = Random(5)

    def small():
        return f"({draw.randint(1, 3)} - {draw.randint(1, 3)}*I)/200"

    indices = [index for index in product(range(5), range(-4, 5)) if index > (0, 0)]
    moments = {index: small() if max(map(abs, index)) < 3 else "0" for index in indices}
    if given:
        along_w = {0: "1"} | {l: moments[0, l] for l in range(1, 5)}
        along_w |= {-l: f"conj({value})" for l, value in along_w.items()}
        moments |= {(k, l): f"({moments[1, 0]})**{k}*({along_w[l]})" for k, l in indices if k}
    return IdentityEvaluator(xo.Functional.from_moments({(0, 0): 1} | moments))


class Reader:
    """Rewrites a printed formula in the typed language."""

    def __init__(self, argument, level):
        self.scope = dict(zip("nm", level, strict=True))
        self.letters = argument.letters
        self.inverses = {x.name: matrix for x, *matrix in argument.symbols.inverses.values()}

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
            case Call("proj_on", (V,)):
                return substituted(parse_identity("ip(Y, V) @ V"), {"V": V, "Y": column})
            case Symbol(name) | Attribute(Symbol(name), "H"):
                V, T, W = (substituted(x, self.letters) for x in self.inverses[name])
                meaning = "ip(Y, V) @ inv(ip(TW, V)) @ W"
                if node != Symbol(name):
                    meaning = "ip(Y, W) @ inv(ip(V, TW)) @ V"
                values = {"V": V, "W": W, "TW": self.apply(T, W), "Y": column}
                return substituted(parse_identity(meaning), values)
        if not self.exponents(node):
            return Product((ZERO, column))
        return self.on_basis("ip(Y, B) @ inv(ip(B, B)) @ B", node, Y=column)

    def is_operator(self, node):
        match node:
            case Sum(parts) | Product(parts) | MatrixProduct(parts) | Call("join", parts):
                return all(isinstance(x, Number) or self.is_operator(x) for x in parts)
            case Attribute(value, "H"):
                return self.is_operator(value)
        name = getattr(node, "name", getattr(node, "function", None))
        return name in ("proj", "proj_on", *self.inverses)

    def read(self, node):
        match node:
            case Call("trace", (operator,)) if self.is_operator(operator):
                basis = parse_identity("Z[n,m]")
                values = {"B": basis, "TB": self.apply(operator, basis)}
                return substituted(parse_identity("trace(ip(TB, B) @ inv(ip(B, B)))"), values)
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
        node = substituted(node, self.letters)
        if self.is_operator(node):
            tree = self.apply(node, parse_identity("Z[n,m]"))
        else:
            tree = self.read(node)
        return Polynomial.of(evaluator.value(tree, self.scope))


def false_links(statement, argument, level):
    reader, exact = Reader(argument, level), evaluator(bool(statement.given))
    for chain in argument.chains:
        first = reader.value(chain.first, exact)
        for link in chain.links:
            if (first if link.value == ZERO else first - reader.value(link.value, exact)).terms():
                yield link


def written(statement):
    return list(arguments(statement, find_proof(statement)))


def assuming(claim, given):
    return selected_statements(claim, (), False)[0].assuming(hypotheses_of(given))


def statements():
    only = ["3.15", "3.19", *LEMMAS, "4.1b", "Lemma 4.1", "Theorem 4.2", "4.4", "Lemma 7.1"]
    found = [x for x in selected_statements(TYPED, only, False) if not x.tilde]
    return found + [assuming(*pair) for pair in ASSUMING]


@pytest.mark.parametrize("statement", statements(), ids=lambda x: x.equation or x.name[:30])
def test_every_step_is_true(statement):
    level = (3, 2) if statement.given else (2, 3) if statement.entry else (2, 1)
    for argument in written(statement):
        assert not isinstance(argument, LeftToCertificate), argument.why
        assert any(isinstance(block, Chain) and block.links for block in argument.blocks)
        assert not list(false_links(statement, argument, level))


def test_a_wrong_step_would_be_seen():
    (statement,) = selected_statements(None, "3.46", False)[:1]
    (argument,) = written(statement)
    argument.letters["X"] = parse_identity("Phi[n,m-2]")
    assert list(false_links(statement, argument, (1, 2)))


def slips(node):
    """The formula with one projection lowered, one sum turned or one product turned."""
    if isinstance(node, Indexed) and node.name in ("proj", "kernel"):
        yield replace(node, indices=(add(node.indices[0], parse_identity("-3")), node.indices[1]))
    elif isinstance(node, Sum) and not any(isinstance(x, Number) for x in node.terms):
        yield add(*node.terms[:-1], multiply(parse_identity("-1"), node.terms[-1]))
    elif isinstance(node, MatrixProduct) and len(node.factors) > 2:
        yield MatrixProduct((node.factors[1], node.factors[0], *node.factors[2:]))


@pytest.mark.parametrize("only", ["3.46", "3.50", "Theorem 4.2", "7.2"])
def test_proofreading_rejects_each_slip_that_makes_a_step_false(only):
    statement = selected_statements(None, only, False)[0]
    argument, rejected = written(statement)[0], 0
    for chain in argument.chains:
        for k, link in enumerate(chain.links):
            for old, new in [(x, y) for x in walk(link.value) for y in slips(x)][:2]:

                def slipped(node, old=old, new=new):
                    return new if node is old else with_children(node, slipped)

                links = (*chain.links[:k], link._replace(value=slipped(link.value)))
                wrong = replace(argument, blocks=[Chain(chain.first, links)], in_sentences=[])
                try:
                    wrong.proofread()
                except (FailedProofreading, OutsideCalculus):
                    rejected += 1
                else:
                    assert not list(false_links(statement, wrong, (2, 2)))
    assert rejected >= 3


def test_a_hypothesis_must_be_given_and_be_cited():
    (argument,) = written(selected_statements(None, "7.2", False)[0])
    with pytest.raises(FailedProofreading):
        replace(argument, known=hypotheses_of("K1[n,m] == 0")).proofread()
    chain = argument.chains[2]
    uncited = Chain(chain.first, tuple(x._replace(reason="A") for x in chain.links))
    with pytest.raises(FailedProofreading):
        replace(argument, blocks=[uncited]).proofread()


def test_the_steps_are_those_of_the_certificate_and_a_wrong_one_is_not_printed():
    (statement,) = selected_statements(None, "3.46", False)[:1]
    proof = find_proof(statement)
    ((step,),) = proof.certificate["goals"]
    doubled = {**proof.certificate, "goals": [[[f"{2 * int(step[0])}", *step[1:]]]]}
    (argument,) = arguments(statement, replace(proof, certificate=doubled))
    assert argument == LeftToCertificate(FailedProofreading.why, 1)


def test_a_document_states_its_notation_once_and_gives_a_twin_one_sentence():
    source = xo.latex(xo.prove(only="Lemma 3.11"))
    assert source.count("Notation.") == source.count("(I) Inverses") == 1
    assert source.count("Proof.") == source.count("gives the tilde twin") == 2
    assert "(H)" not in source and "Proof." in xo.latex(xo.prove(only="3.46")[1])


def as_text(found):
    return "\n".join(map(PlainWriter().block, found.noted_blocks(typeset=True)))


def test_a_lemma_has_its_range_its_hypothesis_and_its_proviso():
    found = xo.prove("inv(E[n,m]) @ E[n,m] == eye(m+1)", assume="K[n,m] == 0")
    assert (
        "Lemma. Let n >= 1 and m >= 0. Suppose that E[n,m] is invertible. If K[n,m] == 0, then"
        in as_text(found)
    )


def test_what_is_not_written_out_says_so_and_how_to_replay_it():
    found = xo.prove(only="3.44")
    steps = sum(map(len, found[0].certificate["goals"]))
    told = as_text(found)
    assert f"its certificate of {steps} steps" in told and "exactop prove can replay" in told


def test_a_minus_stands_before_a_whole_product():
    found = xo.prove("-2*Gamma[n,m].H @ K[n,m] == 2*I[n,m] @ Gammat[n,m].H")
    assert r"-2 \Gamma_{n,m}^{\dagger} \mathcal{K}_{n,m} =" in xo.latex(found)
    assert xo.latex("-A[n,m] @ A[n,m] @ A[n,m]") == "-A_{n,m} A_{n,m} A_{n,m}"


def test_a_proof_that_is_too_long_says_so():
    power = "(K[n,m] @ K[n,m].H)**4"
    found = xo.prove(f"{power} == (eye(m) - Gamma[n,m] @ Gamma[n,m].H) @ {power[:-1]}3")
    assert "too long for a page" in xo.latex(found)


def test_only_what_is_proved_is_a_lemma():
    false, undecided = xo.prove(["E[n,m] == 2*E[n,m].T + A[n,m]", "det(A[1,1]) == det(A[1,1].T)"])
    assert "Proof." not in xo.latex(false) + xo.latex(undecided)
    assert "Proof." not in xo.latex(xo.verify(only="3.46"))
    assert xo.latex(undecided).count("Statement.") == 1
    repaired = xo.latex(xo.prove("Kt[n,m] == K[n,m].T"))
    assert repaired.index("False") < repaired.index("Lemma.") < repaired.index("Proof.")


@needs_tex
def test_proofs_fit_the_page(tmp_path):
    found = xo.prove(TYPED[-2], only=["3.15", "4.4", "7.1"])
    assert complaints(paper(xo.latex(found)), tmp_path) == []


@needs_tex
def test_a_proof_of_section_3_takes_half_a_page(tmp_path):
    source = xo.latex(xo.prove(only=LEMMAS))
    proofs = re.findall(r"\\textit\{Proof.*?(?=\nExchanging)", source, re.DOTALL)
    measure = r"\setbox0\vbox{\sloppy\noindent %s}\typeout{HEIGHT \the\ht0 \the\textheight}"
    body = "\n".join(measure % proof for proof in proofs)
    assert complaints(paper(body + " x").replace("{article}", "{amsart}"), tmp_path) == []
    heights = re.findall(r"HEIGHT ([\d.]+)pt([\d.]+)pt", (tmp_path / "page.log").read_text())
    assert len(heights) == 10
    assert [own for own, page in heights if 2 * float(own) > float(page)] == []
