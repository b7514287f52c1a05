"""Which parts of some formulas get a name, to be defined after a "where"."""

from __future__ import annotations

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


def numbered(forms: Forms, formulas: Iterable[Summands], tag: str = "") -> dict[Atom, Symbol]:
    """A name for each part that could need one, and the lowest numbers for those that do.

    The parts of the conditions and of û are s_1, t_1 and so on. Any other part has the `tag` of the
    output that it comes from. So a name never depends on what else is printed beside it.
    """
    taken = core_names(forms) if tag else forms.moments
    needs = _needs_a_name(forms, formulas := list(formulas))
    outermost = {atom for formula in formulas for atom in atoms_of(formula)}
    new = [
        a
        for a in needs
        if (a.size > 1 or a.square) and not (a.name or {a, a.mirror} & taken.keys())
    ]
    names, count = {}, Counter[str]()
    for atom in sorted(new, key=lambda a: (not needs[a], forms.rank(a)[1] if a.square else 0)):
        letter = letter_for(forms, atom)
        count[letter] += 1
        is_turned = tag and atom not in outermost and atom.mirror in outermost
        name = Symbol("_".join(filter(None, (letter, tag, str(count[letter])))))
        names[atom.mirror if is_turned else atom] = name
    return names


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
