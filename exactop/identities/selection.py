"""Which statements a request is about: typed identities, and a choice from the catalogue."""

from __future__ import annotations

from collections.abc import Sequence

from exactop.errors import InputError, WrongTypeError
from exactop.functional import Functional
from exactop.identities import catalogue
from exactop.identities.statement import Statement

Texts = str | Sequence[str] | None


def selected_statements(identity: Texts, only: Texts, as_printed: bool) -> list[Statement]:
    """The typed identities, then the entries that `only` names, each with its tilde twin.

    With neither, they are the whole catalogue.
    """
    texts, choices = _texts(identity, "identity"), _texts(only, "choice of statements")
    if identity is not None and not texts:
        raise InputError("There is no identity to check.")
    if texts and as_printed and not choices:
        raise InputError("Only the paper's statements have a printed form. Select some as well.")
    typed = [Statement.typed(text) for text in texts]
    entries = catalogue.select(choices) if choices or texts else catalogue.ENTRIES
    return typed + [
        Statement.of(side.as_printed() if as_printed else side, tilde)
        for entry in entries
        for side, tilde in ((entry, False), (entry.for_twin(), True))
    ]


def hypotheses_of(assume: Texts) -> list[Statement]:
    return [Statement.typed(text) for text in _texts(assume, "hypothesis")]


def _texts(given: object, what: str) -> list[str]:
    texts = [] if given is None else given if isinstance(given, list | tuple) else [given]
    for item in texts:
        if not isinstance(item, str):
            hint = " Pass it as functional=." if isinstance(item, Functional) else ""
            raise WrongTypeError(f"The {what} must be text, not a {type(item).__name__}.{hint}")
    return [str(item) for item in texts]
