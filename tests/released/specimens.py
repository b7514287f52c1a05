"""One of each documented kind of value and answer, and the questions that it must still answer.

A specimen is made and questioned through the public interface alone, so that this file runs
against every release.
"""

import sympy

import exactop as xo

F = xo.Functional
POINT = {"a": "1/5 + I/7", "b": "1/3 - I/4", "k": "I/6", "v": "1/8", "t": "2/7"}
FAR = {**POINT, "v": "9/10", "t": "9/10"}
LETTERS = {"u[1,0]": "a", "u[0,1]": "b", "u[-1,1]": "k", "u[1,1]": "v"}
COEFFICIENTS = ("E", "A", "K", "Gamma", "K1", "Gamma1", "I", "I1")


def numeric():
    return F.from_data([[2, 1, "I"], ["1 - I", 0, 3]], level=(1, 2))


def one_variable(*moments, real=False):
    return F.from_moments({(k, 0): c for k, c in enumerate(moments)}, real=real)


def band():
    return F.from_moments({(0, 0): 1, (1, 0): "t", (0, 1): "t", (1, 1): 0, (-1, 1): 0}, real=True)


def szego():
    return F.from_parameters({(1, 0): "3/5", (0, 1): "4/5"}, uhat={(1, 1): "-3/5"})


def blocks():
    return xo.MatrixPolynomials([[[2, 1], [1, 3]], [[1, 0], ["I", 0]]])


def general():
    return xo.derive(constraints=LETTERS)


def long_ball():
    value = xo.scalar("pi")
    for _ in range(70):
        value = value / 2 + 1
    return value


def attributes(*names):
    return lambda x: [getattr(x, name) for name in names]


def of_scalar(x):
    return [x, x * x + 1, x.conjugate(), x.abs2(), x.is_zero()]


def of_matrix(x):
    return [x, x.shape, x @ x.H, x[0, 1], x.T]


def of_polynomial(x):
    return [x, x.shape, x(2, "I"), x.coefficient(1, 0), x.reversed((2, 2))]


def of_level(x):
    names = ("Phi", "monic", "pivots", "lead", "C", *COEFFICIENTS)
    return attributes(*names, *(f"{name}t" for name in names))(x)


def of_functional(x):
    top = x.level(*x.degree)
    return [x.degree, x.moments, x.known, x.det(), x.positivity().verdict, top.Phi, x.parameters()]


def of_derivation(x):
    disc = x.discs[1, 1]
    return [x.uhat[1, 1], disc.centre, disc.radius, x.holds_at(within(x, POINT))]


def within(x, point):
    return {symbol.name: point[symbol.name] for symbol in x.symbols}


def error(work):
    try:
        work()
    except xo.ExactopError as raised:
        return raised


of_positivity = attributes("verdict", "known", "level", "rank", "witness", "value", "status")
of_factor = attributes("factorable", "known", "p", "status")
of_stability = attributes("stable", "known", "zero", "status")

SCALARS = {
    "rational": "3/5",
    "gaussian": "1/3 + I/4",
    "nested_root": "sqrt(1 + sqrt(2)) + I*sqrt(3)",
    "cube_root": "1/(1 + 2^(1/3))",
    "root_of_unity": "exp(2*pi*I/7)",
    "indexed_root": "CRootOf(x^5 - x - 1, 0)",
    "symbols": "(a*conjugate(b) + I)/(1 - t^2)",
    "root_of_symbols": "sqrt(1 - t^2) + a",
    "symbols_over_a_number_field": "t/2^(1/3)",
    "ball": "sin(1) + I*pi + 2^sqrt(2)*exp(1/3) + 2^(1/3)*sqrt(5)*cos(2)",
}

SPECIMENS = {
    **{
        f"scalar_{name}": (lambda text=text: xo.scalar(text, real=["t"]), of_scalar)
        for name, text in SCALARS.items()
    },
    "scalar_long_ball": (long_ball, of_scalar),
    "scalar_mpf": (lambda: xo.scalar(sympy.Float("0.1", 40).num) * 3, of_scalar),
    "rounded": (lambda: numeric().level(1, 2).K1.rounded(25), lambda x: [x]),
    "known": (lambda: numeric().known, lambda x: [x.value]),
    "matrix": (lambda: xo.Matrix.from_rows([[1, "I", "a"], ["sqrt(2)", 0, 3]]), of_matrix),
    "matrix_of_integers": (lambda: xo.Matrix.identity(2) * 3, of_matrix),
    "matrix_scaled": (lambda: numeric().level(1, 2).Gamma, of_matrix),
    "polynomial": (lambda: xo.polynomial("2 - a*z + I*z*w^2"), of_polynomial),
    "polynomial_column": (lambda: numeric().level(1, 2).Phi, of_polynomial),
    "functional": (numeric, of_functional),
    "functional_large": (lambda: xo.random_functional((4, 3), seed=2), lambda x: [x.parameters()]),
    "functional_in_symbols": (band, of_functional),
    "functional_of_parameters": (szego, of_functional),
    "functional_of_symbolic_parameters": (
        lambda: F.from_parameters({(1, 0): "a", (0, 1): "t"}, real=["t"]),
        of_functional,
    ),
    "functional_of_balls": (lambda: one_variable("pi", "1 + I"), of_functional),
    "moments": (lambda: numeric().moments, lambda x: [x, x[-1, 2]]),
    "level": (lambda: numeric().level(1, 2), of_level),
    "parameters": (lambda: numeric().parameters(), lambda x: [x, x.uhat]),
    "positivity_definite": (lambda: numeric().positivity(), of_positivity),
    "positivity_semidefinite": (
        lambda: one_variable(1, "1/2", "-1/2", -1).positivity(),
        of_positivity,
    ),
    "positivity_indefinite": (lambda: one_variable(1, "3*I/4", 0).positivity(), of_positivity),
    "positivity_inadmissible": (
        lambda: F.from_parameters({(1, 0): 2}).positivity(),
        attributes("verdict", "level", "condition", "value"),
    ),
    "positivity_conditional": (
        lambda: one_variable(1, "sqrt(t)", real=True).positivity(),
        attributes("verdict", "known", "conditions", "provided", "status"),
    ),
    "extension": (
        lambda: xo.extend({(0, 0): 1, (1, 0): "3/5", (0, 1): "4*I/5"}, (1, 1)),
        lambda x: [x.extendable, x.moments, x.discs[-1, 1].centre, x.discs[1, 1].radius],
    ),
    "extension_refused": (
        lambda: F.from_parameters({(1, 1): "4/5", (-1, 1): "4/5"}).extend((1, 2)),
        attributes("extendable", "witness", "value"),
    ),
    "disc": (
        lambda: xo.extend({(0, 0): 1, (1, 0): "3/5", (0, 1): "4*I/5"}, (1, 1)).discs[-1, 1],
        attributes("centre", "radius"),
    ),
    "derivation": (general, lambda x: [*of_derivation(x), x.holds_at(within(x, FAR))]),
    "derivation_of_moments": (lambda: xo.derive(band()), of_derivation),
    "formula": (lambda: general().uhat[1, 1], lambda x: [x, x.at(dict(list(POINT.items())[:4]))]),
    "conditions": (lambda: general().conditions, lambda x: [list(x)]),
    "derived_disc": (lambda: general().discs[1, 1], attributes("centre", "radius")),
    "quadratic": (lambda: general().quadratics[1, 1], attributes("leading", "minimum")),
    "derived_matrix": (lambda: general().coefficient("K1", (1, 1)), lambda x: [x.to_sympy()]),
    "k_zero": (
        lambda: general().k_vanishes((1, 1)),
        lambda x: [list(x.equations), list(x.unsolved), list(x.provided), len(x.solutions)],
    ),
    "comparison": (
        lambda: general().compare("v"),
        attributes("equal", "counterexample", "claimed", "derived", "status"),
    ),
    "verification": (
        lambda: xo.verify(
            ["Gamma[n,m] == U(m)", "A[n,m] @ A[n,m].H == eye(m+1) - E[n,m] @ E[n,m].H"]
        ),
        lambda x: [x.holds, x.status, x[1].holds, x[1].known, x[0].difference.entry],
    ),
    "verification_of_the_paper": (
        lambda: xo.verify(only="3.46-3.48", functional=numeric()),
        lambda x: [x.holds, x.known, len(x), x.as_appendix().status],
    ),
    "outcome": (
        lambda: xo.verify("Gamma[n,m] == U(m)")[0],
        attributes("holds", "known", "counterexample"),
    ),
    "matrix_polynomials": (
        blocks,
        lambda x: [x.det(), x.L(1), x.R_reversed(1), x.E(1), x.Ahat(1), x.inverse()],
    ),
    "pair": (lambda: blocks().pair(1), lambda x: [x.reflection(), x.lowered() == blocks().pair(0)]),
    "minimum": (lambda: blocks().left_minimum(1), attributes("minimiser", "value")),
    "kernel": (
        lambda: xo.reproducing_kernel(numeric().level(1, 1)),
        lambda x: [x.section(2, "I"), x(1, 2, 3, "I")],
    ),
    "stable": (lambda: xo.stable("3 + z + I*w"), of_stability),
    "unstable": (lambda: xo.stable("2 - z*(3 + 4*I)/5 - I*w"), of_stability),
    "unstable_enclosed": (lambda: xo.stable("1 + z + 3*z^2 + z^3"), of_stability),
    "factor": (lambda: xo.factor("3 + 2*cos(theta)"), of_factor),
    "factor_refuted": (lambda: xo.factor("5 + 2*cos(theta) + 2*cos(phi)"), of_factor),
    "factor_not_positive": (lambda: xo.factor("1 + 2*cos(theta)"), of_factor),
    "bernstein_szego": (
        lambda: xo.bernstein_szego(szego()),
        lambda x: [x.holds, x.geometric, x.K, x.p, x.degree, x.extend((2, 1)).moments],
    ),
    "sum_of_squares": (
        lambda: xo.bernstein_szego(szego()).certificate(),
        attributes("p", "q", "a", "b", "holds"),
    ),
    "spectral_moments": (
        lambda: xo.spectral_moments((1, 1), p="3 + z + I*w"),
        lambda x: [x.moments[1, 0], x.moments[-1, 1], x.functional().det()],
    ),
    "outer_factor": (
        lambda: xo.outer_factor([["2*z + 6 + 2/z", "z"], ["1/z", 3]]),
        lambda x: [x.definite, x.to_sympy()["P"]],
    ),
    "maximum_entropy": (
        lambda: xo.maximum_entropy([[[1]], [["3*I/5"]]]),
        lambda x: [
            x.factor,
            x.inverse_weight,
            x.weight(1),
            x.determinant,
            x.entropy(30),
            x.matches,
        ],
    ),
    "least_squares_inverse": (
        lambda: xo.least_squares_inverse("2 - z + I*w", (1, 1)),
        lambda x: [x.a, x.error, x.stability.stable],
    ),
    "verblunsky": (lambda: xo.verblunsky(numeric()), attributes("alpha")),
    "levinson": (lambda: xo.levinson(numeric()), attributes("a", "e", "k")),
    "report": (
        lambda: xo.report(szego()),
        lambda x: [x.status, *(x.to_sympy()[key] for key in ("verdict", "Phi", "K", "moments"))],
    ),
    "input_error": (lambda: error(lambda: xo.scalar("1/0")), lambda x: [str(x)]),
    "not_positive_error": (
        lambda: error(lambda: one_variable(1, 2).level(1, 0)),
        lambda x: [str(x)],
    ),
}
