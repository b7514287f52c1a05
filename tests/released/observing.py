"""What a program can see of exactop, in a form that can be stored and compared."""

import inspect
import json
from collections.abc import Mapping, Sequence
from contextlib import chdir

import sympy
from click.testing import CliRunner

from exactop.cli import main
from tests.released.specimens import POINT

VALUES = {name: sympy.sympify(value) for name, value in POINT.items()} | {
    "z": sympy.Rational(2, 3) + sympy.I / 5,
    "w": sympy.Rational(-3, 7) + sympy.I / 2,
    "E": sympy.Rational(1, 9),
}


def numbers(x):
    """`x` with each formula as its value at one point, so that its form is free to change."""
    if x is None or isinstance(x, bool | int):
        return x
    if isinstance(x, str):
        return str(x)
    if isinstance(x, Mapping):
        return {str(key): numbers(value) for key, value in x.items()}
    if isinstance(x, sympy.MatrixBase):
        return numbers(x.tolist())
    if isinstance(x, sympy.Basic):
        at = x.xreplace({symbol: VALUES[symbol.name] for symbol in x.free_symbols})
        value = complex(at.evalf(25, maxn=60))
        return [value.real, value.imag]
    if isinstance(x, Sequence):
        return [numbers(item) for item in x]
    return numbers(x.to_sympy())


def signature(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]


def flags(command):
    return {
        spelling: {
            "flag": bool(getattr(option, "is_flag", False)),
            "multiple": option.multiple,
            "required": option.required,
            "choices": sorted(getattr(option.type, "choices", ())),
        }
        for option in command.params
        for spelling in (*option.opts, *option.secondary_opts)
    }


def key_paths(facts, above=""):
    """Every key, with those above it. The items of a list share their paths."""
    if isinstance(facts, list):
        return {path for item in facts for path in key_paths(item, above)}
    # The keys under `where` are the names of a formula's parts, which are free to change.
    if not isinstance(facts, dict) or above.endswith("where/"):
        return set()
    below = (key_paths(value, f"{above}{key}/") for key, value in facts.items())
    return {above + key for key in facts}.union(*below)


def run(arguments, folder):
    """The exit status of a command, and its JSON or None."""
    with chdir(folder):
        done = CliRunner().invoke(main, [*arguments, "--format", "json"])
    return done.exit_code, json.loads(done.stdout) if done.stdout else None
