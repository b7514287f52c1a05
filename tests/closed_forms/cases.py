"""Derivations that several tests share, and the same functionals at numbers."""

from functools import cache

from flint import fmpq

from exactop.functional import Functional
from exactop.functional.derivation import derive
from exactop.moments.given import Entry, Given
from exactop.scalars.scalar import Scalar

LETTERS = {"u[1,0]": "a", "u[0,1]": "b", "u[-1,1]": "k", "u[1,1]": "v"}
S = "sqrt((1 - |a|^2)*(1 - |b|^2))"
D = "(|a|^2/((1 - |a|^2)*(1 - |k|^2)))"
FIRST_EXAMPLE = f"(1 - |a*b|^2)*v/{S} - conj(a)*conj(b)"
SECOND_EXAMPLE = f"(1 + {D})*sqrt(1 - |a|^2)*v + conj(a)^2*k/((1 - |k|^2)*sqrt(1 - |a|^2))"
GENERAL = (
    f"((1 - Abs(a*conj(b) + {S}*k)^2)*v/{S} - conj(a*b)*(1 + |k|^2)"
    f" + (conj(a)^2*(1 - |b|^2)*k + conj(b)^2*(1 - |a|^2)*conj(k))/{S})/(1 - |k|^2)"
)


def section_8(**values):
    return derive(constraints={name: values.get(x, x) for name, x in LETTERS.items()})


def random_point(derivation, draws, size):
    """Small values, but for one or two that may reach across the boundary."""
    large = draws.sample(derivation.variables, min(2, len(derivation.variables)))

    def value(symbol):
        if symbol.name == "c_0_0":
            return Scalar.rational(fmpq(draws.randint(8, 12), 10))
        top = size if symbol in large else 2
        re, im = (fmpq(draws.randint(-top, top), 10) for _ in range(2))
        return Scalar.gaussian(re, 0 if symbol.real else im)

    return {symbol.name: value(symbol) for symbol in derivation.variables}


def numeric(derivation, point):
    entries = derivation.given.entries.items()
    at_point = {key: Entry(letter, x.substitute(point)) for key, (letter, x) in entries}
    return Functional(Given(derivation.level, at_point))


CASES = {
    "parameters 1,1": {},
    "parameters 1,2": {"level": (1, 2)},
    "parameters 2,1": {"level": (2, 1)},
    "real parameters 2,1": {"level": (2, 1), "real": True},
    "moments 1,2": {"level": (1, 2), "generic": "moments"},
    "moments 2,2": {"level": (2, 2), "generic": "moments"},
    "one variable": {"level": (4, 0), "generic": "moments"},
    "tied": {"level": (1, 2), "constraints": ["u[0,1]=u[1,0]", "u[0,2]=I/3", "u[0,0]=2"]},
    "cube root": {"constraints": ["c[0,0]=1", "c[1,0]=2^(1/3)*t", "c[0,1]=1/3"]},
    "uhat": {"level": (2, 1), "constraints": ["uhat[1,1]=h", "uhat[2,1]=g", "u[0,1]=1/2"]},
}


@cache
def derived(case):
    return derive(**CASES[case])
