"""Random statements for the calculus, and the exact check of those that it proves.

`python -m tests.identities.random_statements COUNT SEED` runs more of them than the tests do.
"""

import sys
from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache
from random import Random

from exactop.errors import InputError
from exactop.expressions.parser import parse_identity
from exactop.expressions.tree import Relation, substituted
from exactop.identities.catalogue import ENTRIES
from exactop.identities.checking.across_levels import Surveyor
from exactop.identities.language.failures import Undefined
from exactop.identities.language.tilde import twin
from exactop.identities.proving.prover import Proof, find_proof
from exactop.identities.statement import Statement
from exactop.identities.variants import variants
from exactop.printing.formula_text import text

# A size is a letter and an offset. A column of polynomials has the width ONE.
M, M1, N, N1, ONE = ("m", 0), ("m", 1), ("n", 0), ("n", 1), ("", 1)
OBJECTS = {
    **dict.fromkeys(["E[n,m]", "A[n,m]", "inv(A[n,m])", "lead[n,m]", "inv(lead[n,m])"], (M1, M1)),
    **dict.fromkeys(["Em[n,m]", "Ahat[n,m]", "J(m+1)", "inv(E[n,m])", "block[n,m]"], (M1, M1)),
    **dict.fromkeys(["K[n,m]", "K1[n,m]"], (M, N)),
    **dict.fromkeys(["Gamma[n,m]", "Gamma1[n,m]", "U(m)", "U1(m)"], (M, M1)),
    **dict.fromkeys(["I[n,m]", "I1[n,m]"], (M1, N1)),
    **dict.fromkeys(["F[n,m]", "F1[n,m]"], (M1, M)),
    **dict.fromkeys(["e(1, m+1)", "e(m+1, m+1)"], (M1, ONE)),
}
COLUMNS = ["Phi[n,m]", "rev(Phi[n,m]).T", "Z[0,m]", "(z**n * Z[0,m])", "(L[n,m] @ Z[0,m])"]
HYPOTHESES = [
    *(["K[n,m] == 0"], ["E[n,m] == 0"], ["Et[n,m] == 0"], ["K1[n,m] == 0"]),
    *(["K[n-1,m] == 0"], ["K[n,m] == 0", "E[n,m] == 0"], ["K[n,m] == 0", "K[n,m-1] == 0"]),
]
# Each is true under some of the hypotheses, and false under others.
CONDITIONAL = [
    "Gamma[n,m] @ Phi[n,m] == Phi[n,m-1]",
    "Gamma1[n,m] @ Phi[n,m] == w * Phi[n,m-1]",
    "Gamma[n,m] @ Gamma[n,m].H == eye(m)",
    "Gamma[n,m] == U(m)",
    "A[n,m] == eye(m+1)",
    "A[n,m] @ Phi[n,m] == z * Phi[n-1,m]",
    "I[n,m] @ Gammat[n,m].H == 0",
    "K1[n,m] @ e(1, n) == 0",
    "E[n,m-1] == 0",
    "K[n-1,m] == 0",
    "ip(Phi[n,m-1], w**m * Z[n-1,0]) == 0",
]
# What is done to a side. Those of one list agree on some values and not on others.
OPERATIONS = [
    ["({}).H", "({}).T", "conj({})", "conj({}).T", "rev({}, 0, 0)", "conj(({}).H)"],
    ["I*({})", "(-I*({}).H).H", "(I*({}).T).T", "conj(I*conj({}))", "I**3*({})", "-I*({})"],
    ["t*({})", "(conj(t)*({}).H).H", "(t*({}).H).H", "(re(t) + I*im(t))*({})", "conj(t)*({})"],
    ["re({})", "im(I*({}))", "im({})", "re(-I*({}))", "re(conj({}))", "im(conj({}))"],
    ["z*({})", "rev(({}).H, 1, 0)", "conj(conj(z)*conj({}))", "conj(z*conj({}))", "z1*({})"],
    ["({})[0,0]", "({}).T[0,0]", "({})[-1,-1]", "({}).T[-1,-1]", "({})[0,-1]", "({}).T[-1,0]"],
    ["coeff({}, 0, 0)", "at({}, 0, 0)", "coeff(z*({}), 1, 0)", "coeff(conj(w)*({}), 0, 1)"],
    ["at(z*({}), z1, w1)", "z1*at({}, z1, w1)", "z*at({}, z1, w1)", "z1*({})"],
    ["trace({})", "trace(({}).T)", "trace(({}).H)", "trace(conj({}))"],
    ["inv({})", "inv(({}).H).H", "inv(conj({})).T", "({})**-1", "inv(({}).T).T", "({})**0"],
    ["sum({}, k, 1, 2)", "2*({})", "sum({}, k, 2, 1)", "0*({})", "sum({}, n, n, n+1)"],
    ["ip({}, 1)", "ip(z*({}), z)", "ip(1, {}).H", "ip(w*({}), z)", "ip(1, conj({})).T"],
]
SHIFTS = [(0, 0), (0, 0), (-1, 0), (0, -1), (-1, -1)]


def placed(tree, shape, shift, tilde):
    """The tree at a neighbouring level, or its twin there, with its new shape."""
    if tilde:
        tree = twin(tree)
        shape = [({"n": "m", "m": "n", "": ""}[letter], k) for letter, k in shape]
    steps = {"n": shift[0], "m": shift[1], "": 0}
    moved = {x: parse_identity(f"{x} + {k}") for x, k in steps.items() if k}
    return text(substituted(tree, moved)), tuple((x, k + steps[x]) for x, k in shape)


def everywhere(typed, shape):
    tree = parse_identity(typed)
    return [placed(tree, shape, shift, tilde) for shift in SHIFTS for tilde in (False, True)]


@cache
def factors():
    """Constant matrices and columns of polynomials, each by the size of its rows."""
    matrices, columns = defaultdict(list), defaultdict(list)
    for name, shape in OBJECTS.items():
        for x, (rows, width) in everywhere(name, shape):
            matrices[rows] += [(x, width), (x, width), (f"conj({x})", width)]
            matrices[width] += [(f"{x}.H", rows), (f"{x}.T", rows)]
    for name in COLUMNS:
        for x, (rows, _) in everywhere(name, (M1, ONE)):
            columns[rows] += [x, x, f"(z * {x})", f"(w * {x})", f"conj({x})"]
    return matrices, columns


def product(random, rows, length):
    """A product with that many rows, and its width."""
    matrices, columns = factors()
    parts = []
    for _ in range(length):
        if rows in columns and random.random() < 0.2:
            width = random.choice(list(columns))
            part = f"ip({random.choice(columns[rows])}, {random.choice(columns[width])})"
        else:
            part, width = random.choice(matrices[rows])
        parts.append(part)
        rows = width
    return " @ ".join(parts), rows


def well_shaped(random):
    """Two or three random terms of one shape. Short ones are true surprisingly often."""
    rows = random.choice([M, M1, N, N1])
    eye = f"eye({rows[0]} + {rows[1]})"
    first, width = product(random, rows, random.choice([1, 1, 2, 2, 3]))
    if random.random() < 0.25:
        order, name = random.choice(["<", "<=", "<=", ">", ">=", "=="]), f"({first})"
        other = f"({product(random, rows, 1)[0]})"
        bound = random.choice([eye, eye, "0", f"{other} @ {other}.H"])
        forms = [f"{name} @ {name}.H {order} {bound}"] * 3 + [
            f"norm({name}) {order} {random.choice([1, 1, 2])}",
            f"trace({name} @ {name}.H) {order} trace({other}.H @ {other})",
        ]
        return parse_identity(random.choice(forms))
    pool = (product(random, rows, random.choice([1, 1, 2])) for _ in range(60))
    terms = [x for x, size in pool if size == width and x != first][:2]
    terms += [eye] * 2 * (rows == width)
    terms = random.sample(terms, min(len(terms), random.choice([0, 1, 1, 1, 2])))
    right = random.choice([" + ", " - "]).join(terms) or "0"
    if terms and width in factors()[1] and random.random() < 0.15:
        first, right = (f"({x}) @ {random.choice(factors()[1][width])}" for x in (first, right))
    return parse_identity(f"{first} == {right}")


@cache
def true_ones(longest):
    """The paper's statements, each claim alone, with its hypotheses."""
    entries = (x for x in ENTRIES if len(x.claim + x.given) <= longest and not x.example)
    whole = (Statement.of(entry) for entry in entries if "matches" not in entry.given)
    return [Statement("", (claim,), each.given) for each in whole for claim in each.claims]


def disguised(random, statement):
    """As true as it was: at a neighbouring level, as a twin, or both."""
    shift, tilde = random.choice([*SHIFTS, (1, 0)]), random.random() < 0.5
    claims, given = (
        tuple(parse_identity(placed(x, (), shift, tilde)[0]) for x in part)
        for part in (statement.claims, statement.given)
    )
    return Statement("", claims, given)


def mutated(random, statement):
    """One slip in the claim, or else in a hypothesis."""
    field = "given" if statement.given and random.random() < 0.3 else "claims"
    trees = list(getattr(statement, field))
    place = random.randrange(len(trees))
    trees[place] = random.choice(slips(trees[place]))
    return replace(statement, **{field: tuple(trees)})


def operated_on(random, statement):
    """The same or a like operation on the two sides."""
    (claim,) = statement.claims
    if not isinstance(claim, Relation):
        return statement
    family = random.sample(random.choice(OPERATIONS), 2)
    left, right = (random.choice(family).format(text(x)) for x in (claim.left, claim.right))
    try:
        return replace(statement, claims=Statement.typed(f"{left} {claim.operator} {right}").claims)
    except InputError:  # It divides by a typed 0.
        return statement


@cache
def slips(tree):
    return [variant for _, variant in variants(tree)] or [tree]


def statements(count, seed, longest, share):
    """That `share` of them have hypotheses, which cost the calculus ten times as much."""
    random = Random(seed)
    plain, conditional = (
        [x for x in true_ones(longest) if x.assumes_of_moments == wanted]
        for wanted in (False, True)
    )
    for _ in range(count):
        assumes = random.random() < share
        given = tuple(map(parse_identity, random.choice(HYPOTHESES))) * assumes
        if random.random() < (0.2 if assumes else 0.5):
            yield Statement("", (well_shaped(random),), given)
            continue
        statement = random.choice(plain)
        if assumes:
            guess = Statement("", (parse_identity(random.choice(CONDITIONAL)),), given)
            needless = replace(statement, given=statement.given + given)
            statement = random.choice([guess, guess, random.choice(conditional), needless])
        for _ in range(random.choice([0, 0, 1] if assumes else [0, 1, 1, 1, 2])):
            statement = mutated(random, statement)
        for _ in range(random.choice([0, 0, 0, 0, 0, 0, 1, 1, 2])):
            statement = operated_on(random, statement)
        yield disguised(random, statement) if random.random() < 0.4 else statement


def examined(statements, prover=find_proof, far=False):
    """How many were proved and compared, and the proved ones that moments refute.

    Each is evaluated at its least level, along both edges from there, and at n ≠ m inside.
    """
    surveyor, counts, unsound = Surveyor(seed=11), Counter(), []
    for statement in dict.fromkeys(statements):
        counts["statements"] += 1
        if not isinstance(proof := prover(statement), Proof):
            continue
        n, m = proof.least
        inside = [(2, 1), (1, 2), (2, 2), (3, 2), (2, 3)][: 5 if far else 2]
        levels = [(n, m), (n + 1, m), (n, m + 1), *((max(n, k), max(m, l)) for k, l in inside)]
        survey = surveyor.survey(statement, dict.fromkeys(levels), simplify=False)
        # Only a proviso excuses a side without a value. A hypothesis without one is not met.
        faults = [
            f"{misfit} at {level}"
            for level, misfit in survey.misfits.items()
            if not (isinstance(misfit, Undefined) and proof.provisos)
            and not (statement.given and lacks_meaning(statement.given, level, surveyor))
        ]
        if survey.refuted is not None or faults:
            fault = faults[0] if faults else f"false at {survey.refuted.level}"
            unsound.append((statement.claims, statement.given, proof.least, fault))
        counts["with a hypothesis" if statement.given else "without"] += bool(survey.held)
    return counts, unsound


def lacks_meaning(relations, level, surveyor):
    alone = (Statement("", (relation,)) for relation in relations)
    return any(surveyor.survey(each, [level], simplify=False).misfits for each in alone)


if __name__ == "__main__":
    how_many, first_seed = map(int, sys.argv[1:3])
    for batch in range(how_many // 1000):
        tally, wrong = examined(statements(1000, first_seed + batch, 1000, 0.25), far=True)
        print(dict(tally), *wrong, sep="\n", flush=True)
