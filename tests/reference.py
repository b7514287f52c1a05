"""The reference cases, and small helpers to state functionals."""

import json
from pathlib import Path

from hypothesis import strategies as st

import exactop as xo

ROOT = Path(__file__).parent.parent


def example(name):
    return json.loads((ROOT / "examples" / f"{name}.json").read_text())


def expected(name):
    return json.loads((ROOT / "tests" / "cases" / f"{name}.expected.json").read_text())


def published(name):
    cases = json.loads((ROOT / "tests" / "cases" / "published.json").read_text())
    return next(case for case in cases if case["id"] == name)


def index(key):
    return tuple(map(int, key.split(",")))


def toeplitz(*moments, real=False):
    return xo.Functional.from_moments({(k, 0): c for k, c in enumerate(moments)}, real=real)


def gaussian(bound, denominator):
    part = st.integers(-bound, bound)
    return st.builds(lambda re, im: xo.scalar(f"({re} + {im}*I)/{denominator}"), part, part)


seeds = st.integers(0, 10**6)
