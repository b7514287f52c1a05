"""The normal form of a random expression has the value that the language gives the expression.

The frames and letters are built here in NumPy, from what their docstrings say that they are.
"""

from functools import cache, reduce
from itertools import product
from random import Random

import numpy as np

import exactop as xo
from exactop.expressions.parser import parse_identity
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.language.failures import Undefined
from exactop.identities.language.tilde import twin
from exactop.identities.proving.boxes import OutsideCalculus
from exactop.identities.proving.frames import Evaluation
from exactop.identities.proving.operators import boxes_of
from exactop.identities.proving.translation import normal_form
from exactop.polynomials.laurent import Polynomial

REACH = 4
POINT = np.exp([0.7j, 1.9j])
DRAW = Random(3)
# A diagonally dominant sequence: its moment matrices are positive at every level.
PARTS = {(k, l): (DRAW.randint(-4, 4), DRAW.randint(-4, 4)) for k in (1, 2) for l in (-2, -1, 0, 1)}
PARTS |= {(0, 1): (3, -2), (0, 2): (1, 2)}
MOMENTS = {(0, 0): 110} | {index: complex(*parts) for index, parts in PARTS.items()}
MOMENTS |= {(-k, -l): np.conj(value) for (k, l), value in MOMENTS.items()}

NAMES = ["E", "A", "K", "K1", "Gamma", "Gamma1", "I", "I1", "lead", "Phi", "Z", "L", "R", "V", "C"]
NAMES += ["Em", "Am", "Ahat", "Llead", "Rlead", "F", "F1", "first", "last", "P", "Gammahat"]
OTHERS = [
    "U(m)",
    "U1(m)",
    "U(m-1)",
    "J(m+1)",
    "J(m)",
    "e(1, m+1)",
    "e(m, m)",
    "e(2, m+1)",
    "Z[0,m]",
]
OTHERS += ["J((n+1)*(m+1))", "u[n,m]", "u[-n-1,m]", "u[n+1,-m]", "u[-n,-m]", "rev(Phi[n,m])"]
OTHERS += ["rev(L[n,m])", "at(R[n,m], 0, 0)", "at(rev(L[n,m]), 0, 0)", "coeff(z * L[n,m], 1, 0)"]
OTHERS += ["coeff(Phi[n,m], 0, 1)", "ip(w * Phi[n,m], Z[n,m-1])", "hstack(zeros(m, 1), K1[n-1,m])"]
OTHERS += ["ipz(z * R[n,m].H, R[n,m].H)", "inv(U(m) @ Gamma[n,m].H)", "inv(C[n,m])", "phi[n,m]"]
OTHERS += ["(eye(m) - K[n,m] @ K[n,m].H)", "sum(Phi[k,m].T @ conj(Phi[k,m]), k, 1, n)"]
CHANGES = ["{}", "{}", "{}.H", "{}.T", "conj({})", "inv({})", "(z * {})", "(conj(w) * {})"]


@cache
def exact():
    indices = product(range(REACH + 1), range(-REACH, REACH + 1))
    table = {index: "{} + ({})*I".format(*PARTS.get(index, (0, 0))) for index in indices}
    table = {index: value for index, value in table.items() if index > (0, 0)}
    return IdentityEvaluator(xo.Functional.from_moments({(0, 0): 110} | table))


class Model:
    """Polynomials are rows of coefficients on a grid, and ⟨f, g⟩ is f @ gram @ g†."""

    def __init__(self, level, low, high):
        self.level = level
        self.grid = list(product(range(low[0], high[0] + 1), range(low[1], high[1] + 1)))
        self.gram = np.array(
            [[MOMENTS.get((k - i, l - j), 0) for k, l in self.grid] for i, j in self.grid]
        )

    def rows(self, monomials):
        unit = [[float(x == y) for y in self.grid] for x in monomials]
        return np.array(unit).reshape(len(monomials), len(self.grid))

    def inner(self, first, second):
        return first @ self.gram @ second.conj().T

    def monomials(self, *boxes):
        found = set()
        for box in boxes:
            sides = (map(at(self.level), box.side(axis)) for axis in (0, 1))
            found |= set(product(*(range(low, high + 1) for low, high in sides)))
        return sorted(found)

    def letter(self, letter):
        if letter.kind == "Q":
            return self.inverse(letter)
        rows = self.rows(self.monomials(*letter.region))
        if letter.kind == "P":
            return self.gram @ rows.T @ np.linalg.inv(self.inner(rows, rows)) @ rows
        keep = rows.T @ rows
        return keep if letter.kind == "N" else self.gram @ keep @ np.linalg.inv(self.gram)

    def inverse(self, letter):
        root = np.linalg.cholesky(self.gram)
        plain = np.linalg.inv(root) @ self.operator(dict(letter.of)) @ root
        if np.linalg.norm(plain) < 1e-9:
            return 0 * plain
        return root @ np.linalg.pinv(plain, rcond=1e-9) @ np.linalg.inv(root)

    def operator(self, operator):
        words = (float(c) * reduce(np.matmul, map(self.letter, w)) for w, c in operator.items())
        return sum(words, 0 * self.gram)

    def end(self, end):
        number = at(self.level)
        if isinstance(end, Evaluation):
            rows = []
            for k in range(number(end.length)):
                kept = number(end.start) + k * end.step
                rows.append([self.value(monomial, end.axis, kept) for monomial in self.grid])
            return np.conj(rows) @ np.linalg.inv(self.gram)
        leading = leading_monomials(end, number)
        if end.kind != "orthonormal":
            rows = self.rows(leading)
            return rows if end.kind == "monomials" else rows @ np.linalg.inv(self.gram)
        order = sorted(self.monomials(end.box), key=lambda x: (x[1 - end.axis], x[end.axis]))
        order = order[::-1] if end.conjugated else order
        rows = self.rows(order)
        basis = np.linalg.inv(np.linalg.cholesky(self.inner(rows, rows))) @ rows
        rows = [basis[order.index(x)] if x in order else 0 * self.gram[0] for x in leading]
        return np.array(rows).reshape(len(leading), len(self.grid))

    @staticmethod
    def value(monomial, axis, kept):
        if axis is None:
            return np.prod(POINT**monomial)
        return POINT[1 - axis] ** monomial[1 - axis] * (monomial[axis] == kept)


def at(level):
    return lambda x: x.n * level[0] + x.m * level[1] + x.constant


def leading_monomials(frame, number):
    x, y = map(number, frame.corner)
    moves = product(range(number(frame.depth)), range(number(frame.length)))
    steps = ((a * frame.stride, b * frame.step) for a, b in moves)
    return [(x + s, y + t) if frame.axis else (x + t, y + s) for s, t in steps]


def value_of_term(term, level):
    number, boxes = at(level), boxes_of(term.operator)
    for end in (term.left, term.right):
        if not isinstance(end, Evaluation):
            boxes |= {end.leading, end.box} if end.kind == "orthonormal" else {end.leading}
    corners = np.array([[number(x) for x in corner] for box in boxes for corner in box])
    model = Model(level, corners.min(axis=0), corners.max(axis=0))
    matrix = model.inner(
        model.end(term.left) @ model.operator(term.operator), model.end(term.right)
    )
    return matrix * np.prod(POINT ** [number(x) for x in term.powers[0]])


def value_in_language(tree, level):
    value = Polynomial.of(exact().value(tree, dict(zip("nm", level, strict=True))))
    total = np.zeros(value.shape, complex)
    for exponents, matrix in value.terms().items():
        entries = np.array([complex(x) for x in matrix.entries()]).reshape(value.shape)
        total += entries * np.prod(POINT**exponents)
    return total


def random_factor(draw):
    level = draw.choice(["n,m", "n,m", "n,m", "n-1,m", "n,m-1"])
    text = draw.choice([f"{draw.choice(NAMES)}[{level}]"] * 2 + [draw.choice(OTHERS)])
    tree = parse_identity(draw.choice(CHANGES).format(text))
    return repr(twin(tree) if draw.random() < 0.3 else tree)


def random_products(draw):
    """Each beginning of a product that is grown for as long as the calculus takes it."""
    factors = []
    for _ in range(25):
        tree = parse_identity(" @ ".join(longer := [*factors, f"({random_factor(draw)})"]))
        try:
            value, least = normal_form(tree)
            terms = value.settled()
        except OutsideCalculus:
            continue
        yield tree, terms, least
        if len(factors := longer) == 3:
            return


def test_a_normal_form_has_the_value_of_its_expression(seed=0):
    draw, compared = Random(seed), 0
    for _ in range(25):
        for tree, terms, least in random_products(draw):
            up = draw.choice([(0, 0), (1, 0), (0, 1), (2, 1), (1, 2)])
            level = min(least[0] + up[0], max(least[0], 2)), min(least[1] + up[1], max(least[1], 2))
            if "inv(" in repr(tree) and not_invertible(tree, level):
                continue
            expected = value_in_language(tree, level)
            found = sum((value_of_term(term, level) for term in terms), 0 * expected)
            scale = np.abs(expected).max(initial=0)
            assert np.abs(found - expected).max(initial=0) <= 1e-6 * scale + 1e-10, (tree, level)
            compared += scale > 0
    assert compared > 25


def not_invertible(tree, level):
    try:
        value_in_language(tree, level)
    except Undefined:
        return True
    return False
