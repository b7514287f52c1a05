"""What the conditions met so far say about the signs of factors."""

from __future__ import annotations

from exactop.closed_forms.factored import Atom, Factored, product
from exactop.closed_forms.flat import length
from exactop.fields import scalar


class Signs:
    """`positive` lists products of distinct atoms. Only the product need have a known sign."""

    def __init__(self) -> None:
        self.positive: list[Factored] = []
        self._nonzero: set[Atom] = set()

    def is_nonzero(self, atom: Atom) -> bool:
        return atom in self._nonzero or bool(
            atom.square and all(map(self.is_nonzero, atom.square.powers))
        )

    def never_vanishes(self, value: Factored) -> bool:
        return not value.is_zero and all(
            e < 0 or self.is_nonzero(a) for a, e in value.powers.items()
        )

    def note_nonzero(self, value: Factored) -> None:
        for atom in value.powers:
            self._nonzero |= {atom, atom.mirror}

    def assume(self, value: Factored) -> None:
        """Learn that the value is positive."""
        self.note_nonzero(value)
        for atom, exponent in value.powers.items():
            if not atom.is_real and exponent == value.powers.get(atom.mirror):
                self._learn((atom**1).abs2())
        if (rest := self.essential(value)).powers:
            self._learn(rest)
            self._separate(rest)

    def _learn(self, group: Factored) -> None:
        if set(group.powers.values()) == {1} and self.split(group)[1].powers:
            self.positive.append(group)

    def _separate(self, group: Factored) -> None:
        """If fg > 0 and f + g is a positive constant, as in 1 - t² > 0, each is positive."""
        polynomials = [atom.polynomial for atom in group.powers if atom.is_real]
        if len(polynomials) != 2 or len(group.powers) != 2:
            return
        f, g = polynomials
        if f is None or g is None or length(f) != length(g):
            return
        total = (f + g * group.constant).as_rational()
        if total is not None and total > 0:
            first, second = group.powers
            self.positive += [first**1, Factored(group.constant, {second: 1})]

    def split(self, value: Factored) -> tuple[list[Factored], Factored]:
        """Known positive products, and the value divided by them, with fewer odd exponents."""
        taken = []
        for group in self.positive:
            if all(value.powers.get(atom, 0) % 2 for atom in group.powers):
                taken.append(group)
                value /= group
        return taken, value

    def essential(self, value: Factored) -> Factored:
        """A real value without the factors that are known to be positive."""
        _, rest = self.split(value)
        powers = {}
        for atom, exponent in rest.powers.items():
            if exponent > 0 and not self.is_nonzero(atom):
                powers[atom] = exponent
            elif atom.is_real:
                powers[atom] = 0 if atom.square else exponent % 2
            elif exponent != rest.powers.get(atom.mirror):
                powers[atom] = exponent
        kept = Factored.of(scalar.ONE, powers)
        constant = rest.constant
        if kept.shape == kept.conjugate().shape and not _is_complex(constant):
            constant = scalar.Scalar.rational(constant.real.sign())
        return product([Factored(constant), kept])

    def sign(self, value: Factored) -> int | None:
        """The sign of a real value, if what is known fixes it."""
        rest = self.essential(value)
        return None if rest.powers or _is_complex(rest.constant) else rest.constant.sign()


def _is_complex(constant: scalar.Scalar) -> bool:
    return constant.field.exact and not constant.imag.is_zero()
