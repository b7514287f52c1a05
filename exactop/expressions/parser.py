"""Typed values and identities, read by a grammar of our own. Nothing typed is ever run.

relation = sum [("==" | "<" | "<=" | ">" | ">=") sum]
sum      = product {("+" | "-") product}
product  = signed {("*" | "/" | "@" | nothing) signed}
signed   = {"+" | "-"} postfix ["^" signed]
postfix  = atom {".H" | ".T" | "[" sum "," sum "]"}
atom     = number | name | call | indexed name | bracketed sum | root | LaTeX fraction or bar
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from flint import fmpq

from exactop.errors import InputError
from exactop.expressions import vocabulary
from exactop.expressions.size_bound import check_size
from exactop.expressions.tidying import HALF
from exactop.expressions.tokens import Token, mistake, tokenize
from exactop.expressions.tree import (
    ONE,
    ZERO,
    Attribute,
    Call,
    Constant,
    Expression,
    Indexed,
    MatrixProduct,
    Number,
    Power,
    Product,
    Relation,
    Sum,
    Symbol,
)
from exactop.runtime import limits

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_RELATIONS = {"==", "<", "<=", ">", ">="}
_STARTS_FACTOR = {"number", "name", "quoted", "(", "{", "√", r"\sqrt", r"\frac", r"\overline"}


def parse(text: str) -> Expression:
    r"""A value: a number, or an expression in symbols, z and w.

    >>> parse(r"\frac{1}{3} − √2 z²") == parse("1/3 - sqrt(2)*z**2")
    True
    """
    return _Parser(text, identity=False).whole()


def parse_identity(text: str, *, in_indices: bool = False) -> Expression:
    """A statement about the paper's objects, or one side of it.

    Any `name(...)` is a Call, any `name[...]` is Indexed, and `X[n,m][0,1]` is a Call of `entry`.
    With `in_indices`, i and j are names, as in `parse_formula`.
    """
    return _Parser(text, identity=True, formula=in_indices).whole()


def parse_formula(text: str) -> Expression:
    """A value in indices. It may have sums, factorials and the like, and i and j are names."""
    return _Parser(text, identity=False, formula=True).whole()


class _Parser:
    def __init__(self, source: str, identity: bool, formula: bool = False) -> None:
        self.formula = formula
        self.source = source
        self.identity = identity
        self.tokens = tokenize(source)
        self.index = 0
        self.depth = 0
        self.between_bars = False

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def take(self) -> Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def fail(self, cause: str, token: Token | None = None) -> InputError:
        return mistake(self.source, (token or self.next).position, cause)

    def expect(self, kind: str) -> None:
        if self.next.kind != kind:
            raise self.fail(f"{kind!r} is missing")
        self.take()

    def nested(self, rule: Callable[[], Expression], between_bars: bool = False) -> Expression:
        self.depth += 1
        limits.check("nesting", self.depth, "The depth of brackets and powers")
        outer, self.between_bars = self.between_bars, between_bars
        found = rule()
        self.depth, self.between_bars = self.depth - 1, outer
        return found

    def whole(self) -> Expression:
        if self.next.kind == "end":
            raise InputError("A value is empty.")
        found = self.relation()
        if self.next.kind == "," and not self.identity:
            raise self.fail("a comma has no meaning here; write decimals with a point, as in 0.5")
        if self.next.kind != "end":
            raise self.fail(f"{self.next.text!r} is not expected here")
        check_size(found)
        return found

    def relation(self) -> Expression:
        left = self.sum()
        if not (self.identity and self.next.kind in _RELATIONS):
            return left
        sign = self.take()
        return Relation(left, sign.kind, self.sum(), position=sign.position)

    def sum(self) -> Expression:
        position = self.next.position
        terms = [self.product()]
        while self.next.kind in ("+", "-"):
            sign, term = self.take(), self.product()
            terms.append(term if sign.kind == "+" else _negated(term, sign.position))
        return Sum(tuple(terms), position=position) if len(terms) > 1 else terms[0]

    def product(self) -> Expression:
        position, depth = self.next.position, self.depth
        factors = [self.signed()]
        divided = False
        while True:
            token = self.next
            if token.kind == "*":
                self.take()
                factors.append(self.signed())
            elif token.kind == "/":
                self.take()
                factors[-1:] = self.quotient(factors[-1], self.signed(), token)
            elif token.kind == "@" and self.identity:
                self.take()
                sign, factors = _without_minus(factors)
                left = _product(factors, position)
                chain = left.factors if isinstance(left, MatrixProduct) else (left,)
                self.depth += len(factors) > 1  # a @ b * c @ d * ... deepens the tree
                right = self.nested(self.signed)
                factors = [*sign, MatrixProduct((*chain, right), position=position)]
            elif token.kind in _STARTS_FACTOR or (token.kind == "|" and not self.between_bars):
                self.check_juxtaposition(divided, factors[-1])
                factors.append(self.signed())
            else:
                self.depth = depth
                return _product(factors, position)
            divided = token.kind == "/"

    def check_juxtaposition(self, divided: bool, last: Expression) -> None:
        """Refuse a product without a sign wherever it could be read in two ways."""
        if last == ZERO and re.fullmatch("[xXbo][0-9a-fA-F]+", self.next.text):
            raise self.fail("this number is not decimal")
        if self.next.kind == "number":
            raise self.fail("an operator such as + or * is missing before this number")
        if divided and not (isinstance(last, Number) and self.next.after_blank):
            raise self.fail("a/bc could be (a/b)*c or a/(b*c); add * or brackets")

    def quotient(self, above: Expression, below: Expression, token: Token) -> list[Expression]:
        at = token.position
        if below == ZERO:
            raise self.fail("this divides by zero", token)
        if isinstance(above, Number) and isinstance(below, Number):
            return [replace(above, value=above.value / below.value)]
        if isinstance(below, Number):
            return [above, replace(below, value=1 / below.value)]
        return [above, Power(below, Number(fmpq(-1), position=at), position=at)]

    def signed(self) -> Expression:
        position, negative = self.next.position, False
        while self.next.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        found = self.postfix(self.atom())
        if self.next.kind == "^":
            sign = self.take()
            found = Power(
                found, self.nested(self.signed, self.between_bars), position=sign.position
            )
        return _negated(found, position) if negative else found

    def postfix(self, found: Expression) -> Expression:
        length = 0
        while self.identity and self.next.kind in (".", "["):
            length += 1
            limits.check("nesting", self.depth + length, "The depth of brackets and powers")
            position = self.next.position
            if self.next.kind == "[":
                found = Call("entry", (found, *self.arguments()), position=position)
                continue
            self.take()
            if self.next.text not in ("H", "T"):
                raise self.fail("only .H and .T may follow a value")
            found = Attribute(found, self.take().text, position=position)
        return found

    def atom(self) -> Expression:
        if self.next.kind in ("(", "{"):
            return self.bracketed()
        token = self.take()
        at = token.position
        match token.kind:
            case "number" if token.value is not None:
                return Number(token.value, position=at)
            case "quoted":
                return Symbol(token.text, position=at)
            case "name":
                return self.named(token)
            case "|":
                inside = self.nested(self.sum, between_bars=True)
                self.expect("|")
                return Call("Abs", (inside,), position=at)
            case "√":
                radicand = self.nested(self.atom)
                touching = self.next.kind in ("name", "^") and not self.next.after_blank
                if touching and self.tokens[self.index - 1].kind not in _CLOSING.values():
                    raise self.fail("√ab could be sqrt(a)*b or sqrt(a*b); add * or brackets")
                return Power(radicand, HALF, position=at)
            case r"\sqrt" if self.next.kind == "[":
                exponent = _product(self.quotient(ONE, self.bracketed(), token), at)
                return Power(self.latex_argument(), exponent, position=at)
            case r"\sqrt":
                return Power(self.latex_argument(), HALF, position=at)
            case r"\overline":
                return Call("conjugate", (self.latex_argument(),), position=at)
            case r"\frac":
                parts = self.quotient(self.latex_argument(), self.latex_argument(), token)
                return _product(parts, at)
        where = "" if token.kind == "end" else f" before {token.text!r}"
        raise self.fail(f"a value is missing{where}", token)

    def latex_argument(self) -> Expression:
        if self.next.kind != "{" and (self.next.kind == "(" or self.next.text[1:].isdigit()):
            raise self.fail("put the argument of a LaTeX command in braces")
        return self.nested(self.atom)

    def bracketed(self) -> Expression:
        closing = _CLOSING[self.take().kind]
        inside = self.nested(self.sum)
        if self.next.kind == ",":
            raise self.fail("a comma has no meaning here; write a complex number as 1 + 2*I")
        self.expect(closing)
        return inside

    def arguments(self) -> tuple[Expression, ...]:
        closing = _CLOSING[self.take().kind]
        found = [self.nested(self.relation)]
        while self.next.kind == ",":
            self.take()
            found.append(self.nested(self.relation))
        self.expect(closing)
        return tuple(found)

    def named(self, token: Token) -> Expression:
        name, at, following = token.text, token.position, self.next
        function = vocabulary.FUNCTIONS.get(name)
        if function and following.kind in _CLOSING:
            return self.call(function, token)
        if self.formula and name in vocabulary.FORMULA_SPELLINGS and following.kind in ("(", "["):
            return self.call(vocabulary.FORMULA_SPELLINGS[name], token)
        if self.formula and name in ("i", "j"):
            return Symbol(name, position=at)
        if following.kind == "_" and self.tokens[self.index + 1].kind == "{":
            self.take()
            return self.indexed(token)
        if following.kind == "[":
            return self.indexed(token)
        if following.kind == "(" and name not in vocabulary.NEVER_CALLED:
            if self.identity and not following.after_blank:
                return Call(name, self.arguments(), position=at)
            if not following.after_blank or name in vocabulary.UNSUPPORTED_FUNCTIONS:
                raise self.fail(vocabulary.unknown_function(name, self.formula), token)
        if name in vocabulary.UNSUPPORTED_FUNCTIONS and following.kind == "name":
            raise self.fail(vocabulary.unknown_function(name, self.formula), token)
        if name == "im" and self.index > 1 and self.tokens[self.index - 2].kind == "number":
            return Constant("I", position=at)  # Julia's 2im
        if name in vocabulary.CONSTANTS:
            return Constant(vocabulary.CONSTANTS[name], position=at)
        if name.lower() in vocabulary.NOT_FINITE:
            raise self.fail(f"{name} is not a finite number", token)
        if name in vocabulary.RESERVED:
            raise self.fail(f"{name} is a function; write {name}(...)", token)
        return Symbol(name, position=at)

    def call(self, function: str, token: Token) -> Expression:
        arguments = self.arguments()
        wanted = vocabulary.FORMULA_FUNCTIONS.get(function, (2 if function == "CRootOf" else 1,))
        if len(arguments) not in wanted:
            counts = " or ".join(map(str, wanted))
            raise self.fail(f"{token.text} takes {counts} argument{'s' * (counts != '1')}", token)
        if function == "sqrt":
            return Power(arguments[0], HALF, position=token.position)
        return Call(function, arguments, position=token.position)

    def indexed(self, token: Token) -> Expression:
        indices = self.arguments()
        if self.identity:
            return Indexed(token.text, indices, position=token.position)
        values = [index.value for index in indices if isinstance(index, Number)]
        if len(values) != len(indices) or len(values) > 2 or any(v.q != 1 for v in values):
            raise self.fail("an index is one or two integers, as in u[-1,1]", token)
        name = "_".join([token.text, *(str(value).replace("-", "m") for value in values)])
        return Symbol(name, position=token.position)


def _product(factors: list[Expression], position: int) -> Expression:
    return Product(tuple(factors), position=position) if len(factors) > 1 else factors[0]


def _without_minus(factors: list[Expression]) -> tuple[list[Expression], list[Expression]]:
    """A negative number in front, and the rest. So -A @ B is written back as it was typed."""
    first, *rest = factors
    first, *rest = (*first.factors, *rest) if isinstance(first, Product) else factors
    if rest and isinstance(first, Number) and first.value < 0:
        return [first], rest
    return [], factors


def _negated(expression: Expression, position: int) -> Expression:
    if isinstance(expression, Number):
        return Number(-expression.value, position=position)
    return Product((Number(fmpq(-1), position=position), expression), position=position)
