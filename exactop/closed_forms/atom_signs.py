"""What the conditions met so far say about the signs of factors."""

from __future__ import annotations

from math import prod

from exactop.closed_forms.flint_polynomials import is_over_rationals, length
from exactop.closed_forms.products import Atom, AtomProduct
from exactop.regions.assumptions import Assumptions
from exactop.regions.fixed_signs import fixed_sign
from exactop.scalars import scalar


class AtomSigns:
    """It keeps positive products of distinct atoms. Only the product need have a known sign."""

    assumed: Assumptions = ()

    def __init__(self) -> None:
        self._positive: dict[Atom, list[tuple[int, AtomProduct]]] = {}
        self._count = 0
        self._nonzero: set[Atom] = set()

    def is_nonzero(self, atom: Atom) -> bool:
        return atom in self._nonzero or bool(
            atom.square and all(map(self.is_nonzero, atom.square.powers))
        )

    def assume(self, value: AtomProduct) -> None:
        """Learn that the value is positive."""
        self._nonzero |= {*value.powers, *(atom.mirror for atom in value.powers)}
        for atom, exponent in value.powers.items():
            if not atom.is_real and exponent == value.powers.get(atom.mirror):
                self._learn((atom**1).abs2())
        if (rest := self.essential(value)).powers:
            self._learn(rest)
            self._separate(rest)

    def _learn(self, group: AtomProduct) -> None:
        if set(group.powers.values()) == {1} and self.split(group)[1].powers:
            self._keep(group)

    def _keep(self, group: AtomProduct) -> None:
        self._count += 1
        self._positive.setdefault(next(iter(group.powers)), []).append((self._count, group))

    def _separate(self, group: AtomProduct) -> None:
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
            self._keep(first**1)
            self._keep(AtomProduct(group.constant, {second: 1}))

    def split(self, value: AtomProduct) -> tuple[list[AtomProduct], AtomProduct]:
        """Known positive products, and the value divided by them, with fewer odd exponents."""
        taken = []
        for _, group in sorted(kept for a in value.powers for kept in self._positive.get(a, ())):
            if all(value.powers.get(atom, 0) % 2 for atom in group.powers):
                taken.append(group)
                value /= group
        return taken, value

    def essential(self, value: AtomProduct) -> AtomProduct:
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
        kept = AtomProduct.of(scalar.ONE, powers)
        constant = rest.constant
        if kept.shape == kept.conjugate().shape and not _is_complex(constant):
            constant = scalar.Scalar.rational(constant.real.sign())
        return AtomProduct(constant) * kept

    def is_nonnegative(self, value: AtomProduct) -> bool:
        rest = self.essential(value)
        return rest.constant == 1 and all(
            atom.square or (e % 2 == 0 if atom.is_real else e == rest.powers.get(atom.mirror))
            for atom, e in rest.powers.items()
        )

    def sign(self, value: AtomProduct) -> int | None:
        """The sign of a real value, if what is known fixes it."""
        rest = self.essential(value)
        return None if rest.powers or _is_complex(rest.constant) else rest.constant.sign()

    def proved_sign(self, value: AtomProduct) -> int | None:
        """As `sign`, with a solver for each short factor that is left. The value may be zero."""
        rest = self.essential(value)
        if _is_complex(rest.constant) or not all(
            a.is_real and _is_rational(a) for a in rest.powers
        ):
            return None
        groups = (
            sorted(kept for each in self._positive.values() for kept in each) if rest.powers else []
        )
        facts = [_multiplied(group) for _, group in groups if all(map(_is_rational, group.powers))]
        sign = rest.constant.sign()
        for atom in (atom for atom, exponent in rest.powers.items() if exponent % 2):
            sign *= fixed_sign(_multiplied(atom**1), facts, self.assumed) or 0
        return sign or None


def _is_rational(atom: Atom) -> bool:
    return atom.polynomial is not None and is_over_rationals(atom.polynomial)


def _multiplied(group: AtomProduct) -> scalar.Scalar:
    factors = (atom.polynomial for atom in group.powers if atom.polynomial is not None)
    return prod(factors, start=group.constant)


def _is_complex(constant: scalar.Scalar) -> bool:
    return not constant.imag.may_be_zero()
