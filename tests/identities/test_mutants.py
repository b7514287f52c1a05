"""The checker can fail: every claim compares something, and a small change to it is refuted."""

from dataclasses import replace
from functools import cache

import pytest
from flint import fmpq

import exactop as xo
from exactop.expressions.tree import (
    Attribute,
    Call,
    Indexed,
    Number,
    Product,
    Relation,
    Sum,
    walk,
    with_children,
)
from exactop.identities import catalogue
from exactop.identities.catalogue import ENTRIES
from exactop.identities.checking.trial_functionals import BernsteinSzegoMeasures
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.language.failures import Misfit
from exactop.identities.language.relations import decide
from exactop.identities.language.tilde import twin
from exactop.identities.statement import Statement
from exactop.printing.formula_text import text

MINUS_ONE = Number(fmpq(-1))
OPPOSITE = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}
PARAMETERS = {(1, 0): "I/3", (0, 1): "1/4", (-1, 1): "1/5 + I/7", (1, 1): "1/6", (-1, 2): "1/9"}


def changes(node):
    """A dropped conjugate or reverse, a sign, a shifted index, or K1 for K."""
    match node:
        case Attribute(value, "H"):
            yield Attribute(value, "T")
        case Call("conjugate" | "rev", (value, *_)):
            yield value
        case Relation(left, "==", right):
            yield Relation(left, "==", Product((MINUS_ONE, right)))
        case Relation(left, operator, right):
            yield Relation(left, OPPOSITE[operator], right)
        case Indexed(name, (i, j)):
            for step in (MINUS_ONE, Number(fmpq(1))):
                yield Indexed(name, (Sum((i, step)), j))
                yield Indexed(name, (i, Sum((j, step))))
            if name == "K":
                yield Indexed("K1", (i, j))
        case Call("coeff", (value, _, _)):
            yield Call("coeff", (value, Number(fmpq(0)), Number(fmpq(0))))


def mutants(claim):
    for target in walk(claim):
        for changed in changes(target):
            yield swapped_in(claim, target, changed)


def swapped_in(node, target, changed):
    if node is target:
        return changed
    return with_children(node, lambda child: swapped_in(child, target, changed))


@cache
def random_point(level):
    return IdentityEvaluator(xo.random_functional(level, seed=5))


@cache
def bernstein_szego_point(level, slack):
    return next(BernsteinSzegoMeasures(slack, False, 5).points(level))


def setting(entry):
    """A functional and a level at which the entry's hypothesis is met."""
    if entry.example:
        fixed = {key for key in PARAMETERS if "u[{},{}] == 0".format(*key) in entry.given}
        free = {
            key: u for key, u in PARAMETERS.items() if key not in fixed and key[1] <= entry.least[1]
        }
        return IdentityEvaluator(
            xo.Functional.from_parameters(free, level=entry.least)
        ), entry.least
    if entry.slack is not None:
        level = (3, 3) if entry.slack == (1, 1) else (2, 2)
        return bernstein_szego_point(level, entry.slack), level
    level = entry.least if "==" in entry.given else (2, 2)
    return random_point((2, 2)), level


def is_refuted(point, claim, scope):
    try:
        return decide(point, [claim], scope).difference is not None
    except Misfit:
        return False


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: f"{entry.equation} {entry.name}")
def test_each_claim_compares_something_and_has_a_false_mutant(entry):
    statement = Statement.of(entry)
    point, level = setting(entry)
    scope = dict(zip("nm", level, strict=True))
    assert decide(point, statement.given, scope).difference is None
    for claim in statement.claims:
        finding = decide(point, [claim], scope)
        assert finding.difference is None and finding.compared, text(claim)
        # A claim that needs its hypothesis may also be refuted by moments that do not meet it.
        without = entry.slack is not None and is_refuted(random_point(level), claim, scope)
        assert without or any(is_refuted(point, m, scope) for m in mutants(claim)), text(claim)
        assert twin(twin(claim)) == claim
    assert any(is_refuted(point, m, scope) for claim in statement.claims for m in mutants(claim))


def test_a_false_entry_is_reported_false(monkeypatch):
    (entry,) = catalogue.select(["3.31"])
    wrong = replace(entry, claim=entry.claim.replace(" - ", " + "))
    monkeypatch.setattr(catalogue, "ENTRIES", (wrong,))
    assert [outcome.holds for outcome in xo.verify()] == [False, False]
