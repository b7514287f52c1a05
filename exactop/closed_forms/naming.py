"""Which parts of some formulas get a name, to be defined after a "where"."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from exactop.closed_forms.forms import Forms, Summands, atoms_of, is_fraction
from exactop.closed_forms.products import Atom
from exactop.expressions.symbols import fresh_name
from exactop.expressions.tree import Symbol
from exactop.scalars.polish import cost

# Lengths, in symbols, past which a part is named.
_REPEATED_IN_ONE_FORMULA = 6.0
_REPEATED_AT_ALL = 12.0
_INSIDE_ANOTHER = 16.0
_OWN_LETTERS = {"Phi": "p xi", "Phit": "f psi", "quadratic": "d delta", "Z": "v nu"}


def numbered(forms: Forms, formulas: Iterable[Summands], label: str = "") -> dict[Atom, Symbol]:
    """A name for each part that could need one, and the lowest numbers for those that do.

    Parts of the conditions, û and discs are s_1, t_1 and so on. Any other is named after the
    `label` of its output. So a name never depends on what is printed beside it.
    """
    taken = core_names(forms) if label else forms.moments
    needs = _needs_a_name(forms, formulas := list(formulas))
    outermost = {atom for formula in formulas for atom in atoms_of(formula)}
    new = [a for a in needs if (a.size > 1 or a.square) and taken.keys().isdisjoint((a, a.mirror))]
    new.sort(key=lambda atom: (not needs[atom], forms.rank(atom)[1] if atom.square else -1))
    names, count = {}, Counter[str]()
    for atom in (atom for atom in new if not atom.name):
        stem = _stem(forms, atom, label)
        count[stem] += 1
        is_turned = label and atom not in outermost and atom.mirror in outermost
        names[atom.mirror if is_turned else atom] = Symbol(f"{stem}{count[stem]}")
    return names


def _stem(forms: Forms, atom: Atom, label: str) -> str:
    """t_ with no label, p_1_2_ for Phi[1,2], and t_K_1_2_ for K[1,2]."""
    name, *indices = re.findall(r"\w+", label.replace("-", "m")) or [""]
    if name in _OWN_LETTERS:
        return "_".join((fresh_name(_OWN_LETTERS[name], forms.age), *indices, ""))
    return "_".join((letter_for(forms, atom), *[name] * bool(name), *indices, ""))


def core_names(forms: Forms) -> dict[Atom, Symbol]:
    if forms.core_names is None:
        forms.core_names = {**forms.moments, **numbered(forms, forms.core)}
    return forms.core_names


def letter_for(forms: Forms, atom: Atom) -> str:
    return fresh_name("s sigma rho" if atom.square else "t tau q", forms.age)


def parts_to_name(forms: Forms, formulas: Iterable[Summands]) -> set[Atom]:
    """Of a conjugate pair, the primary one."""
    return {atom for atom, needed in _needs_a_name(forms, formulas).items() if needed}


def _needs_a_name(forms: Forms, formulas: Iterable[Summands]) -> dict[Atom, bool]:
    """For every part, the inner ones first."""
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

    count = 0
    for formula in formulas:
        count += 1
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
            or (count > 1 and not forms.moments.keys().isdisjoint((atom, atom.mirror)))
            or (is_sum and is_inside and any(map(is_fraction, atom.terms)))
            or (is_sum and nested[atom] and uses > 1)
            or (repeats > 1 and (atom.square or length > _REPEATED_IN_ONE_FORMULA))
            or (uses > 1 and length > _REPEATED_AT_ALL)
            or (nested[atom] and length > _INSIDE_ANOTHER)
        ):
            named.add(atom)
        lengths[atom] = 1 if atom in named else length
    return {atom: atom in named for atom in bottom_up}
