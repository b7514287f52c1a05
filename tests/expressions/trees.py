"""Random expression trees, and their values by plain complex arithmetic."""

import cmath
import math

from flint import fmpq
from hypothesis import strategies as st

from exactop.expressions.tree import (
    IMAGINARY_UNIT,
    Call,
    Constant,
    Decimal,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
)

POINT = {"a": 0.3 + 0.7j, "u_m1_1": -0.4 + 0.2j, "lambda": 1.1 - 0.6j, "E": 0.8j + 0.1}
POINT |= {"z": 0.9 + 0.3j, "w": 0.2 - 1.3j}
FUNCTIONS = {
    "conjugate": lambda x: x.conjugate(),
    "Abs": abs,
    "re": lambda x: x.real,
    "im": lambda x: x.imag,
}


def trees(largest=50, leaves=12):
    integers = st.integers(1, largest)
    numbers = st.builds(
        lambda s, p, q: Number(fmpq(s * p, q)), st.sampled_from([1, -1]), integers, integers
    )
    atoms = st.one_of(
        numbers,
        integers.map(lambda p: Number(fmpq(p))),
        st.sampled_from([*map(Symbol, POINT), IMAGINARY_UNIT, Constant("pi")]),
        st.sampled_from([Decimal("-0.25"), Decimal("1.5e-3")]),
    )

    def grow(below):
        several = st.lists(below, min_size=2, max_size=4).map(tuple)
        whole = st.sampled_from([Number(fmpq(k)) for k in (-2, -1, 2, 3)])
        broken = st.sampled_from([Number(fmpq(*k)) for k in ((1, 2), (-1, 2), (1, 3), (3, 2))])
        return st.one_of(
            several.map(Sum),
            several.map(Product),
            st.builds(Power, below, whole),
            st.builds(Power, below.map(_positive), broken),
            st.builds(lambda name, x: Call(name, (x,)), st.sampled_from(list(FUNCTIONS)), below),
        )

    return st.recursive(atoms, grow, max_leaves=leaves)


def _positive(tree):
    """Roots are taken away from their cut, where rounding would choose the branch."""
    return Sum((Number(fmpq(1)), Call("Abs", (tree,))))


def value(tree) -> complex:
    """Raises ZeroDivisionError near a pole, where floats cannot be compared."""
    match tree:
        case Number(number):
            return complex(int(number.p) / int(number.q))
        case Decimal(digits):
            return complex(digits)
        case Constant(name):
            return 1j if name == "I" else complex(cmath.pi)
        case Symbol(name):
            return POINT[name]
        case Sum(terms):
            return sum(map(value, terms))
        case Product(factors):
            return math.prod(map(value, factors))
        case Power(base, exponent):
            if abs(value(base)) < 1e-6 and value(exponent).real < 0:
                raise ZeroDivisionError
            return value(base) ** value(exponent).real
        case Call(name, (argument,)):
            return complex(FUNCTIONS[name](value(argument)))
    raise AssertionError(tree)


def has_value(tree) -> bool:
    try:
        return abs(value(tree)) < 1e6
    except (ZeroDivisionError, OverflowError):
        return False
