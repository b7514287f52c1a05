"""`discover`: its relations are true, none is redundant, and none is missing."""

import json
import pickle
import re
from collections import defaultdict
from functools import cache, reduce

import numpy as np
import pytest
from click.testing import CliRunner

import exactop as xo
from exactop.cli import main
from exactop.expressions.parser import parse_identity
from exactop.identities.discovery import discover as discovery
from exactop.identities.discovery.paper_relations import stated_in_paper
from exactop.identities.discovery.reading import NotWords, read_relation
from exactop.identities.discovery.search import LONGEST, START, multiples, words_from
from exactop.identities.discovery.symmetries import family_key, longest
from exactop.identities.discovery.words import MATRICES
from exactop.runtime import progress
from tests.tex import complaints, needs_tex, paper

NAMES = [name + tilde for name in MATRICES for tilde in ("", "t")]
found = cache(xo.discover)


def relation(identity):
    return read_relation(parse_identity(identity))


def family(identity):
    return family_key(relation(identity))


def run(*arguments):
    return CliRunner().invoke(main, arguments)


# They are true


@cache
def functional():
    return xo.random_functional((4, 3), seed=13)


def holds(identity, level):
    """By the matrices that the moments give, exactly, with nothing of the calculus."""
    (outcome,) = xo.verify(identity, functional(), level=level)
    assert outcome.known == "exact" and not outcome.all_levels
    return outcome.holds


@pytest.mark.parametrize("level", [(3, 2), (2, 3)])
def test_every_relation_holds_exactly_on_complex_moments(level):
    assert [x.identity for x in found() if not holds(x.identity, level)] == []


def test_every_relation_holds_at_its_least_level_and_on_the_edges():
    for x in found():
        n, m = x.least
        assert all(holds(x.identity, level) for level in ((n, m), (3, m), (n, 2))), x.identity


def test_the_moments_would_show_a_lost_conjugate():
    barred = [x.identity for x in found() if "conjugate" in x.identity]
    assert barred and not any(holds(x.replace("conjugate", "", 1), (3, 2)) for x in barred)


@pytest.mark.parametrize(
    "wrong",
    [
        "Gamma[n-1,m] @ A[n,m] == -A[n,m-1] @ Gamma[n,m]",
        "Gamma1[n-1,m] @ A[n,m] == A[n,m-1] @ Gamma[n,m]",
    ],
)
def test_a_wrong_guess_of_the_search_is_not_listed(wrong, monkeypatch):
    monkeypatch.setattr(discovery, "shortest_relations", lambda: [relation(wrong)])
    with pytest.raises(AssertionError, match="no proof"):
        xo.discover()


# Which are listed


@pytest.mark.parametrize(
    "identity",
    [
        "Gamma[n-1,m] @ A[n,m] == A[n,m-1] @ Gamma[n,m]",
        "Gamma1[n,m-1] @ Gamma[n,m] == Gamma[n,m-1] @ Gamma1[n,m]",
        "I1[n,m] @ Gamma1t[n,m].H == -Gamma1[n,m].T @ conj(K1[n,m])",
    ],
)
def test_relations_that_the_paper_lacks_are_found(identity):
    assert [x.equation for x in found() if family(x.identity) == family(identity)] == [None]


def test_the_short_relations_of_the_paper_are_marked():
    numbers = {f"3.{k}" for k in (20, *range(28, 35), *range(46, 52), 54)}
    assert {number for x in found() for number in x.equations} == numbers
    # (3.47) is the adjoint of the tilde twin of (3.46).
    assert ("3.46", "3.47") in [x.equations for x in found()]


def test_a_mark_needs_the_right_signs_and_indices():
    assert list(
        stated_in_paper(relation("It[n+1,m] @ Gamma[n+1,m].H == -Gammat[n+1,m].H @ Kt[n+1,m]"))
    ) == ["3.54"]
    assert not stated_in_paper(relation("I[n,m] @ Gammat[n,m].H == Gamma[n,m].H @ K[n,m]"))
    assert not stated_in_paper(relation("I[n,m] @ Gammat[n,m].H == -Gamma[n,m].H @ K[n-1,m]"))


@pytest.mark.parametrize(
    "claim",
    [
        "E[n,0] == E[n,0].T",
        "E[m,n] == E[m,n].T",
        "K[n,m] @ K[n,m].H < eye(m)",
        "E[n,m] @ inv(A[n,m]) @ E[n,m] == E[n,m]",
        "Gamma[n,m] == lead[n,m-1] @ U(m) @ inv(lead[n,m])",
    ],
)
def test_other_statements_are_not_taken_for_relations(claim):
    with pytest.raises(NotWords):
        relation(claim)


def test_the_shortest_come_first():
    sizes = [x.identity.count("[") for x in found()]
    assert sizes == sorted(sizes)
    assert len({family(x.identity) for x in found()}) == len(found())


WORDS = [word for length in range(LONGEST + 1) for word in words_from(START, length)]


@cache
def consequences():
    """For each relation among products, its multiples as rows with a column for each word."""
    relations = [x for x in (relation(x.identity) for x in found()) if longest(x) > 1]
    return [
        np.array([[each.get(word, 0) for word in WORDS] for each in multiples(x, LONGEST)])
        for x in relations
    ]


def rank(rows):
    rows = np.vstack(rows).astype(float)
    return np.linalg.matrix_rank(rows @ rows.T, hermitian=True)


def test_no_relation_is_a_sum_of_multiples_of_the_others():
    rows = consequences()
    whole = rank(rows)
    assert all(rank(rows[:k] + rows[k + 1 :]) < whole for k in range(len(rows)))


def coefficients_in_floats(seed, top):
    """The matrices by their definitions. A polynomial is its values at weighted points."""
    random = np.random.default_rng(seed)
    z, w = np.exp(2j * np.pi * random.random((2, 2 * top * top)))

    @cache
    def Phi(tilde, n, m):
        x, y = (w, z) if tilde else (z, w)
        q, r = np.linalg.qr(np.array([x**i * y**j for i in range(n + 1) for j in range(m + 1)]).T)
        return (q * np.sign(r.diagonal())).T[::-1][: m + 1]

    @cache
    def matrix(name, n, m):
        tilde = name.endswith("t")
        x, y, n, m = (w, z, m, n) if tilde else (z, w, n, m)
        own, before, below = Phi(tilde, n, m), Phi(tilde, n - 1, m), Phi(tilde, n, m - 1)
        other, beside = Phi(not tilde, m, n), Phi(not tilde, m, n - 1)
        first, second = {
            "E": (x * before, x ** (n - 1) * y**m * before.conj()),
            "A": (x * before, own),
            "K": (below, beside),
            "Gamma": (below, own),
            "K1": (y * below, x ** (n - 1) * y**m * beside.conj()),
            "Gamma1": (y * below, own),
            "I": (own, other),
            "I1": (x**n * y**m * own.conj(), other),
        }[name.removesuffix("t")]
        return first @ second.conj().T

    return matrix


def test_no_relation_is_missing():
    """Products of one shape have no more dependencies on random measures than the list explains."""
    n, m = 5, 4
    samples = defaultdict(lambda: defaultdict(list))
    for seed in range(12):
        matrix = coefficients_in_floats(seed, 9)
        for word in WORDS:
            factors = []
            for x in word:
                value = matrix(x.name, n + x.dn, m + x.dm)
                value = value.conj().T if x.adjoint else value
                factors.append(value.conj() if x.conjugated else value)
            value = reduce(np.matmul, factors, np.eye(m + 1))
            samples[value.shape][word].append(value.ravel())
    values = (np.array([np.hstack(x) for x in alike.values()]) for alike in samples.values())
    independent = sum(np.linalg.matrix_rank(np.hstack([x.real, x.imag]), 1e-9) for x in values)
    assert independent + rank(consequences()) == len(WORDS)


# About one matrix


@pytest.mark.parametrize("name", NAMES)
def test_about_gives_the_families_with_that_matrix_as_typed(name):
    about = xo.discover(f"{name}[n-1,m]")
    having = re.compile(rf"\b{name.removesuffix('t')}t?\[")
    expected = [x for x in found() if having.search(x.identity)]
    assert [family(x.identity) for x in about] == [family(x.identity) for x in expected]
    assert [x.equations for x in about] == [x.equations for x in expected]
    for x in about:
        assert re.search(rf"(?<!\()\b{name}\[n-1,m\](?!\.)", x.identity)
        assert holds(x.identity, (3, 2))


def test_a_bare_name_is_at_the_level_itself():
    assert xo.discover(" A ") == xo.discover("A[n, m]")


@pytest.mark.parametrize(
    "about",
    ["", "Q[n,m]", "Phi[n,m]", "K[1,1]", "K[m,n]", "K[n]", "K[n,m", "2*K[n,m]", "K[n+999,m]", "k"],
)
def test_about_takes_one_coefficient_matrix(about):
    result = run("discover", "--about", about)
    assert result.exit_code == 2 and "K[n,m" in result.output


# Output


def test_the_json_is_replayed_and_a_changed_relation_is_rejected(tmp_path):
    path = tmp_path / "relations.json"
    assert run("discover", "--output", str(path)).exit_code == 0
    saved = json.loads(path.read_text())
    listed = [(x["identity"], x["equation"], tuple(x["least"])) for x in saved["results"]]
    assert listed == [(x.identity, x.equation, x.least) for x in found()]
    assert run("prove", "--check", str(path)).exit_code == 0
    last = saved["results"][-1]
    last["identity"] = last["certificate"]["statement"] = last["identity"].replace(" + ", " - ", 1)
    path.write_text(json.dumps(saved))
    assert run("prove", "--check", str(path)).exit_code == 1


def test_a_sign_stands_before_its_product():
    (signed,) = (x for x in found() if x.equation == "3.54")
    assert repr(signed).endswith("\nI[n,m] @ Gammat[n,m].H == -Gamma[n,m].H @ K[n,m]")
    assert r"= -\Gamma_{n,m}^{\dagger} \mathcal{K}_{n,m}" in xo.latex(signed)


@needs_tex
def test_the_latex_fits_a_paper(tmp_path):
    assert complaints(paper(run("discover", "--format", "latex").output), tmp_path) == []


def test_the_answer_is_a_sequence_that_pickles():
    assert pickle.loads(pickle.dumps(found())) == found()
    with pytest.raises(xo.NoSuchEntryError):
        found()[len(found())]


def test_it_tells_its_progress():
    heard = []
    with progress.listening(lambda *report: heard.append(report)):
        count = len(xo.discover("A"))
    assert heard[-1] == ("Proofs", count - 1, count)
