"""Whether the parameters that a file repeats are those of the functional that it defines."""

from __future__ import annotations

import random
from collections.abc import Callable, Mapping

from flint import fmpq

from exactop.errors import InputError, NotPositiveError
from exactop.formats.located_values import LETTERS
from exactop.functional import Functional
from exactop.moments.reading import differ
from exactop.moments.table import Index
from exactop.printing.formula_text import text
from exactop.scalars.scalar import Scalar
from exactop.tables.cells import brief

Tables = Mapping[str, Mapping[Index, Scalar]]
Derived = dict[tuple[str, Index], Scalar]

_TRIALS = 3
_MARGIN = 10


def require_agreement(
    functional: Functional,
    governing: Tables,
    repeated: Tables,
    build: Callable[[Tables], Functional],
    digits: int | None,
) -> None:
    """Compare `repeated` with what follows from `functional`, which is `build(governing)`."""
    given = {(kind, key): x for kind, table in repeated.items() for key, x in table.items()}
    if not given:
        return
    source = next(iter(governing))
    try:
        derived = _derive(functional, given)
        wrong = [name for name in given if differ(given[name], derived[name])]
        if wrong and digits is not None:
            unit = Scalar.rational(fmpq(1, 10) ** (digits - 1))
            wrong = [x for x in wrong if _apart(given[x], derived[x], unit * unit)]
            # Rounding the governing values moves the rest by more than a unit in the last place
            # when the moment matrix is ill conditioned. Measure by how much.
            for seed in range(_TRIALS):
                if wrong:
                    moved = _derive(build(_shaken(governing, unit, seed)), given)
                    slack = {x: (moved[x] - derived[x]).abs2() * _MARGIN**2 for x in wrong}
                    wrong = [x for x in wrong if _apart(given[x], derived[x], slack[x])]
    except NotPositiveError:
        # Rounding can cross the edge of positivity, and past it there is nothing to compare.
        if digits is not None or source != "moments":
            return
        raise InputError(
            "Its moments are not positive definite, so its parameters cannot be theirs. "
            "Give only one of the two."
        ) from None
    if wrong:
        kind, (i, j) = name = wrong[0]
        advice = "Remove one of the two" + ("" if digits else ', or add "digits" if it is rounded')
        raise InputError(
            f"{LETTERS[kind]}[{i},{j}] = {_shown(given[name], digits)} does not agree with the "
            f"{source}, which give {_shown(derived[name], digits)}. {advice}."
        )


def _derive(functional: Functional, given: Derived) -> Derived:
    parameters = functional.parameters()
    tables = {"parameters": parameters, "uhat": parameters.uhat}
    return {(kind, key): tables[kind][key] for kind, key in given}


def _apart(given: Scalar, derived: Scalar, squared_tolerance: Scalar) -> bool:
    """The tolerance is absolute for small values and relative for large ones."""
    if given.symbols or derived.symbols or squared_tolerance.symbols:
        # Rounded formulas have no distance to measure.
        return False
    excess = (given - derived).abs2() - squared_tolerance * (given.abs2() + 1)
    return bool(excess.enclose(64).real > 0)


def _shaken(tables: Tables, unit: Scalar, seed: int) -> Tables:
    """Move each value by about a unit in its last place, and conjugate pairs alike."""

    def shake(key: Index, value: Scalar) -> Scalar:
        signs = random.Random(f"{seed} {max(key, (-key[0], -key[1]))}")
        real, imag = (unit * signs.choice((-1, 1)) + 1 for _ in range(2))
        return value.real * real + value.imag * imag * Scalar.gaussian(0, 1)

    return {kind: {key: shake(key, x) for key, x in xs.items()} for kind, xs in tables.items()}


def _shown(value: Scalar, digits: int | None) -> str:
    return brief(text(value.rounded(min(digits, 20)) if digits else value.expression()))
