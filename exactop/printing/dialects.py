"""Results as statements that Mathematica, MATLAB and PARI/GP read."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any, ClassVar

from exactop.errors import InputError
from exactop.expressions.root_polynomials import as_polynomial
from exactop.expressions.text_form import Printer
from exactop.expressions.tree import (
    Call,
    Decimal,
    Enclosure,
    Expression,
    Number,
    Power,
    Symbol,
    children,
    walk,
)
from exactop.printing.formula_text import SympifyPrinter
from exactop.printing.json_values import converted, key_text
from exactop.printing.values import check_digits, expression_of
from exactop.runtime.wording import option

_LONGEST_MATLAB_NAME = 63
_MATLAB_NAMES = frozenset({
    "i", "j", "pi", "Inf", "inf", "NaN", "nan", "eps", "eulergamma", "catalan", "true", "false",
    "gamma", "beta", "psi", "zeta", "sqrt", "exp", "sin", "cos", "conj", "abs", "real", "imag",
    "break", "case", "catch", "classdef", "continue", "else", "elseif", "end", "for", "function",
    "global", "if", "otherwise", "parfor", "persistent", "return", "spmd", "switch", "try", "while",
})  # fmt: skip


class Dialect(Printer):
    """Another system's syntax. A subclass fills in the tables."""

    system: str
    power_sign = "^"
    constants: ClassVar[Mapping[str, str]]
    functions: ClassVar[Mapping[str, str]]
    literals: ClassVar[Mapping[bool | None, str]]
    list_brackets = "{}"
    call_brackets = "()"

    def data(self, value: object, digits: int | None = None) -> str:
        """A value, or a nest of lists, mappings and results, as one expression."""
        return self.fact(converted(value, lambda part: expression_of(part, digits), key_text))

    def fact(self, fact: object) -> str:
        match fact:
            case None | bool():
                return self.literals[fact]
            case str():
                return self.string(fact)
            case dict():
                return self.record({self.string(key): self.fact(x) for key, x in fact.items()})
            case list():
                return ", ".join(map(self.fact, fact)).join(self.list_brackets)
            case Enclosure(centre, radius):
                return self.fact({"centre": centre, "radius": radius})
            case Expression():
                return self.value(fact)
        return str(fact)

    def value(self, expression: Expression) -> str:
        return self.print(expression)

    def record(self, entries: Mapping[str, str]) -> str:
        raise NotImplementedError

    def string(self, words: str) -> str:
        return json.dumps(words.encode("ascii", "backslashreplace").decode())

    def constant(self, name: str) -> str:
        return self.constants[name]

    def call(self, function: str, arguments: tuple[Expression, ...]) -> str:
        if function == "CRootOf":
            return self.root(*arguments)
        if function not in self.functions:
            raise InputError(f"{function}(...) cannot be written for {self.system}.")
        return self.functions[function] + self.print(arguments[0]).join(self.call_brackets)

    def root(self, polynomial: Expression, index: Expression) -> str:
        coefficients = as_polynomial(polynomial).numer()
        roots: list[Any] = coefficients.complex_roots()
        real = sum(times for root, times in roots if root.imag.is_zero())
        if not (isinstance(index, Number) and index.value.q == 1 and 0 <= index.value < real):
            # Systems order complex roots differently, so an index would name the wrong one.
            advice = f"Add {option('digits')}."
            raise InputError(f"CRootOf(...) cannot be written for {self.system}. {advice}")
        return self.real_root(list(map(str, coefficients.coeffs())), int(index.value.p) + 1)

    def real_root(self, coefficients: list[str], place: int) -> str:
        """Counted from 1 and from the left. The coefficients start with the constant."""
        raise NotImplementedError

    def enclosure(self, centre: str, radius: str) -> str:
        return centre

    def identifier(self, name: str) -> str:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
            raise InputError(f"{name!r} cannot be the name of a symbol in {self.system}.")
        return name


class Sympy(Dialect):
    list_brackets = "[]"
    literals: ClassVar = {True: "True", False: "False", None: "None"}

    def __init__(self) -> None:
        self.printer = SympifyPrinter()

    def value(self, expression: Expression) -> str:
        return self.printer.print(expression)

    def record(self, entries: Mapping[str, str]) -> str:
        return "{" + ",\n".join(f"{key}: {value}" for key, value in entries.items()) + "}"


class Mathematica(Dialect):
    system = "Mathematica"
    call_brackets = "[]"
    constants: ClassVar = {"I": "I", "pi": "Pi", "oo": "Infinity"}
    literals: ClassVar = {True: "True", False: "False", None: "Null"}
    functions: ClassVar = {
        name: name.capitalize()
        for name in ("sqrt", "conjugate", "Abs", "re", "im", "exp", "sin", "cos")
    }

    def symbol(self, name: str) -> str:
        """An underscore is a pattern there, and a capital may start a built-in name."""
        indexed = re.fullmatch(r"([A-Za-z]+)((?:_0|_m?[1-9][0-9]*)+)", self.identifier(name))
        if indexed:
            indices = indexed[2][1:].replace("_", ", ").replace("m", "-")
            return f"Subscript[{self.symbol(indexed[1])}, {indices}]"
        return "exactop`" * name[0].isupper() + name.replace("_", "$")

    def real_root(self, coefficients: list[str], place: int) -> str:
        terms = (f"({c})*#^{k}" if k else c for k, c in enumerate(coefficients) if c != "0")
        return f"Root[{' + '.join(terms)} &, {place}]"

    def decimal(self, digits: str) -> str:
        return digits.lower().replace("e+", "e").replace("e", "*^")

    def matrix(self, rows: list[list[str]], columns: int) -> str:
        return "{" + ", ".join("{" + ", ".join(row) + "}" for row in rows) + "}"

    def record(self, entries: Mapping[str, str]) -> str:
        return "<|" + ",\n".join(f"{key} -> {value}" for key, value in entries.items()) + "|>"


class Matlab(Dialect):
    """Exact values go through `str2sym`. Rounded numbers are doubles and need no toolbox."""

    system = "MATLAB"
    constants: ClassVar = {"I": "1i", "pi": "pi", "oo": "Inf"}
    literals: ClassVar = {True: "true", False: "false", None: "[]"}
    functions: ClassVar = {
        **{name: name for name in ("sqrt", "exp", "sin", "cos")},
        "conjugate": "conj",
        "Abs": "abs",
        "re": "real",
        "im": "imag",
    }

    def value(self, expression: Expression) -> str:
        nodes = list(walk(expression))
        self._roots: dict[str, str] = {}
        source = self.print(expression)
        if self._roots:
            # `str2sym` has no way to name a real root, so each is put in afterwards.
            names, roots = (", ".join(part) for part in (self._roots.values(), self._roots))
            return f"subs(str2sym('{source}'), str2sym('[{names}]'), [{roots}])"
        rounded = any(isinstance(node, Decimal) for node in nodes)
        symbolic = any(isinstance(node, Symbol) for node in nodes)
        whole = re.fullmatch(r"zeros\(.*\)|[-\[\],; 0-9]*", source) and not re.search(
            r"\d{16}", source
        )
        return source if whole or (rounded and not symbolic) else f"str2sym('{source}')"

    def real_root(self, coefficients: list[str], place: int) -> str:
        polynomial = f"poly2sym(str2sym('[{', '.join(reversed(coefficients))}]'))"
        root = f"feval(@(r) r({place}), sort(vpasolve({polynomial}, [-Inf, Inf])))"
        return self._roots.setdefault(root, f"exactop_root_{len(self._roots) + 1}")

    def symbol(self, name: str) -> str:
        """gamma is gamma_, and so gamma_ must be gamma__."""
        written = self.identifier(name) + "_" * (name.rstrip("_") in _MATLAB_NAMES)
        if len(written) > _LONGEST_MATLAB_NAME:
            raise InputError(f"MATLAB would cut the name {name} short. Give a shorter one.")
        return written

    def string(self, words: str) -> str:
        plain = words.encode("unicode_escape").decode()
        return "'" + plain.replace("'", "''") + "'"

    def matrix(self, rows: list[list[str]], columns: int) -> str:
        if not (rows and columns):
            return f"zeros({len(rows)}, {columns})"
        return "[" + "; ".join(", ".join(row) for row in rows) + "]"

    def record(self, entries: Mapping[str, str]) -> str:
        if not entries:
            return "containers.Map()"
        values = ", ...\n".join(entries.values())
        return f"containers.Map({{{', '.join(entries)}}}, {{{values}}}, 'UniformValues', false)"


class Pari(Dialect):
    system = "PARI/GP"
    list_brackets = "[]"
    constants: ClassVar = {"I": "I", "pi": "Pi", "oo": "oo"}
    literals: ClassVar = {True: "1", False: "0", None: "[]"}
    functions = Matlab.functions

    def value(self, expression: Expression) -> str:
        """GP takes a variable for real, and its root for a series: those become functions."""
        source = self.print(expression)
        if not _has_opaque_symbols(expression):
            return source
        return f"(({', '.join(map(self.symbol, _symbols(expression)))}) -> {source})"

    def real_root(self, coefficients: list[str], place: int) -> str:
        return f"polrootsreal(Polrev([{', '.join(coefficients)}]))[{place}]"

    def symbol(self, name: str) -> str:
        """GP has a thousand built-in names, and none ends in an underscore."""
        safe = re.fullmatch(r"[A-HJ-NP-Za-z][0-9]*|[A-Za-z]+(_m?[0-9]+)+", self.identifier(name))
        return name if safe else f"{name}_"

    def matrix(self, rows: list[list[str]], columns: int) -> str:
        if not (rows and columns):
            return f"matrix({len(rows)}, {columns})"
        return "Mat([" + "; ".join(", ".join(row) for row in rows) + "])"

    def record(self, entries: Mapping[str, str]) -> str:
        # Mat would splice a value that is itself a matrix; a literal does not.
        rows = [f"{key}, {value}" for key, value in entries.items()]
        if len(rows) == 1:
            return f"Map(matrix(1, 2, row, column, [{rows[0]}][column]))"
        return "Map([" + "; \\\n".join(rows) + "])" if rows else "Map()"


def _has_opaque_symbols(node: Expression) -> bool:
    if _is_opaque(node):
        return bool(_symbols(node))
    return any(map(_has_opaque_symbols, children(node)))


def _is_opaque(node: Expression) -> bool:
    match node:
        case Power(_, Number(exponent)):
            return bool(exponent.q != 1)
    return isinstance(node, Call | Power)


def _symbols(expression: Expression) -> list[str]:
    """Without the variable of a CRootOf."""
    match expression:
        case Symbol(name):
            return [name]
        case Call("CRootOf"):
            return []
    return sorted({name for child in children(expression) for name in _symbols(child)})


DIALECTS: Mapping[str, type[Dialect]] = {"mathematica": Mathematica, "matlab": Matlab, "pari": Pari}


def to_text(value: Any, syntax: str = "sympy", *, digits: int | None = None) -> str:
    """A value or a result as text that another system reads.

    Parameters
    ----------
    value
        A number, matrix, polynomial or result, a SymPy expression, a typed formula, or a list or
        mapping of values. A result becomes a record with the keys of its JSON.
    syntax
        "sympy" (for `sympify`), "mathematica", "matlab" or "pari".
    digits
        Round numbers to this many significant digits. By default they are exact.

    Returns
    -------
    str
        One expression. Symbols are respelled where the system reserves their names.

    Raises
    ------
    InputError
        If an argument is wrong, or the system has no way to write a name or a function. A `CRootOf`
        that is not real is written for SymPy only, since systems number those differently.

    See Also
    --------
    latex : The same for a paper.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.to_text(xo.scalar("1/3 + I"), "matlab", digits=3)
    '0.333 + 1.00*1i'
    >>> xo.to_text("sqrt(1 - Abs(u_1_0)^2)/2", "mathematica")
    'Sqrt[1 - Abs[Subscript[u, 1, 0]]^2]/2'
    """
    known: dict[str, type[Dialect]] = {"sympy": Sympy, **DIALECTS}
    if not isinstance(syntax, str) or syntax not in known:
        raise InputError(f"The syntax must be one of {', '.join(known)}.")
    digits = check_digits(digits)
    nest = expression_of(value) if isinstance(value, str) else value
    return known[syntax]().data(nest, digits)
