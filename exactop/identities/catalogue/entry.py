"""What the catalogue is made of: statements in the language that users type."""

from __future__ import annotations

from dataclasses import dataclass, replace

from exactop.moments.table import Index


@dataclass(frozen=True)
class Erratum:
    """How the paper words a statement that is false as printed.

    `claim` and `given` replace the entry's own; None keeps them. A misprint is `one_sided` if the
    paper prints the twin too, and rightly.
    """

    note: str
    claim: str | None = None
    given: str | None = None
    least: Index | None = None
    one_sided: bool = False


@dataclass(frozen=True)
class CatalogueEntry:
    """One statement of the paper, in its correct form.

    `claim` and `given` (the hypothesis) are relations joined by semicolons. The statement applies
    from the level `least` on. An `example` is about that one level, and its hypothesis fixes
    parameters. Any other hypothesis is met by the moments of 1/|p|² for a stable p whose degree
    is `slack` below the level. A `definition` follows from how its sides are computed, so it
    holds whatever the polynomials are.
    """

    equation: str
    name: str
    claim: str
    least: Index = (0, 0)
    within: str | None = None
    given: str = ""
    slack: Index | None = None
    example: bool = False
    erratum: Erratum | None = None
    definition: bool = False

    def for_twin(self) -> CatalogueEntry:
        """The entry without a misprint that its twin does not share."""
        return replace(self, erratum=None) if self.erratum and self.erratum.one_sided else self

    def as_printed(self) -> CatalogueEntry:
        """The statement in the paper's own wording."""
        printed = self.erratum
        if printed is None:
            return self
        return replace(
            self,
            claim=self.claim if printed.claim is None else printed.claim,
            given=self.given if printed.given is None else printed.given,
            least=printed.least or self.least,
            definition=False,
        )
