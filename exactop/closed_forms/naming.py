"""Which parts of some formulas get a name, to be defined after a "where"."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from exactop.closed_forms.forms import Forms, Summands, atoms_of, is_fraction
from exactop.closed_forms.products import Atom
from exactop.scalars.polish import cost

# Lengths, in symbols, past which a part is named.
_REPEATED_IN_ONE_FORMULA = 6.0
_REPEATED_AT_ALL = 12.0
_INSIDE_ANOTHER = 16.0


def parts_to_name(forms: Forms, formulas: Iterable[Summands]) -> set[Atom]:
    """Of a conjugate pair, the primary one."""
    most: Counter[Atom] = Counter()
    overall: Counter[Atom] = Counter()
    nested: Counter[Atom] = Counter()
    embedded: set[Atom] = set()
    bottom_up: dict[Atom, list[Atom]] = {}

    def visit(atom: Atom) -> None:
        if atom not in bottom_up:
            parts = [part.primary for part in forms.parts(atom)]
            if atom.name:
                # It is displayed as a formula of its own, and may be among `formulas` too.
                most.update(Counter(parts) - most)
            else:
                nested.update(parts)
            for part in parts:
                visit(part)
            bottom_up[atom] = parts

    for formula in formulas:
        own = Counter(atom.primary for atom in atoms_of(formula))
        most |= own
        overall += own
        embedded |= own.keys() if len(own) > 1 else set()
        for atom in own:
            visit(atom)
    named = set()
    lengths: dict[Atom, float] = {}
    for atom, parts in bottom_up.items():
        polished = forms.polished(atom)
        length = cost(polished.expression) - len(parts) if polished else 1
        length += sum(lengths[part] for part in parts)
        repeats, uses = most[atom] + nested[atom], overall[atom] + nested[atom]
        is_sum = len(parts) > 1 and not (polished or atom.square)
        is_inside = nested[atom] > 0 or atom in embedded
        if (
            atom.name
            or (is_sum and is_inside and any(map(is_fraction, atom.terms)))
            or (is_sum and nested[atom] and uses > 1)
            or (repeats > 1 and (atom.square or length > _REPEATED_IN_ONE_FORMULA))
            or (uses > 1 and length > _REPEATED_AT_ALL)
            or (nested[atom] and length > _INSIDE_ANOTHER)
        ):
            named.add(atom)
        lengths[atom] = 1 if atom in named else length
    return named
