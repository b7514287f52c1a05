"""Between a Functional and the entries that a derivation starts from."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from exactop.closed_forms.conditions import step_at
from exactop.closed_forms.covariances import Covariances, ends
from exactop.closed_forms.given import MOMENT, PARAMETER, UHAT, Given
from exactop.closed_forms.substitution import Expansion
from exactop.errors import InputError, NotPositiveError
from exactop.functional import Functional
from exactop.moments.table import Index, levels_up_to
from exactop.regions.assumptions import names_in
from exactop.scalars.scalar import Scalar


def given_of(functional: Functional, level: Index | None = None, fill: bool = False) -> Given:
    """What the functional was made from: its parameters if they were given, or its moments."""
    if not isinstance(functional, Functional):
        raise InputError(
            "Give a Functional, such as xo.Functional.from_parameters({(1, 0): 'a'}), "
            f"not a {type(functional).__name__}."
        )
    level = functional.degree if level is None else level
    if (parameters := functional.given_parameters) is None:
        return _assuming(
            Given.of_moments(functional.moments.halved(), level, fill=fill), functional
        )
    if parameters[0].keys() & parameters[1].keys():
        # This is where a parameter and its û are checked against each other.
        with suppress(NotPositiveError):
            functional.parameters()
    return _assuming(Given.of_parameters(*parameters, level), functional)


def _assuming(given: Given, functional: Functional) -> Given:
    """With those of the functional's assumptions that are about the symbols of these entries."""
    if not functional.assumed:
        return given
    names = {symbol.name for symbol in given.symbols}
    return replace(given, stated=tuple(x for x in functional.assumed if names_in(x) <= names))


def functional_of(given: Given) -> Functional:
    """The functional with these entries, in any mix of moments, parameters and û."""

    def table(letter: str) -> dict[Index, Scalar]:
        return {key: x for key, (kind, x) in given.entries.items() if kind == letter}

    if not table(MOMENT):
        return Functional.from_parameters(
            table(PARAMETER), table(UHAT), given.level, assume=given.stated
        )
    if len(table(MOMENT)) == len(given.entries):
        return Functional.from_moments(table(MOMENT), given.level, assume=given.stated)
    covariances, expansion = Covariances(given), Expansion()
    for level in levels_up_to(given.level):
        step_at(covariances, level)
    moments = {
        key: expansion.sum([covariances.covariance(*ends(key), frozenset())])
        for key in given.entries
    }
    return Functional.from_moments(moments, given.level, assume=given.stated)
