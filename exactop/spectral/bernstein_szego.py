"""Theorem 7.2: the moments are those of 1/|p|² for a stable p exactly when 𝒦[n,m] = 0."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from exactop.errors import NotPositiveError, UndecidedError, WrongTypeError
from exactop.fields.fallback import notices
from exactop.functional import Functional
from exactop.linalg.matrix import Matrix
from exactop.moments.from_floats import note_other_verdict, other_reading_of
from exactop.moments.table import Index, stable_polynomial, takes_n_m
from exactop.notes import keeps_notes
from exactop.polynomials.laurent import Polynomial
from exactop.polynomials.monic_form import reverse_of
from exactop.printing.blocks import Block, Equation
from exactop.regions.assumption_text import assumption_blocks
from exactop.regions.assumptions import assumption_facts
from exactop.regions.domain import Domain
from exactop.results import Answer, Known
from exactop.runtime.limits import check_level
from exactop.stability.coefficient_checks import vanishes
from exactop.stability.narration import prose
from exactop.stability.sum_of_squares import SumOfSquares, letters_of, sum_of_squares
from exactop.stability.yule_walker import continued

_HOLDS = {True: "of this form", False: "not of this form", None: "undecided"}


@dataclass(frozen=True, repr=False)
class BernsteinSzego(Answer):
    """The answer of `xo.bernstein_szego`. In an `if` it is true for the moments of some 1/|p|².

    Attributes
    ----------
    functional, level
        What was tested.
    K
        The matrix 𝒦[n,m]: the witness of a no, or with symbols the condition for a yes.
    holds, geometric
        Whether 𝒦 = 0, and the same test in the form of Lemma 7.4.
    p, degree
        The stable polynomial and its degree, or None.
    known
        As for the functional, or `numeric` if balls cannot tell.
    status
        0 for yes, 1 for no, and 3 for undecided.

    Examples
    --------
    >>> import exactop as xo
    >>> L = xo.Functional.from_parameters({(1, 0): "3/5", (0, 1): "4/5"}, level=(1, 1))
    >>> answer = xo.bernstein_szego(L)
    >>> bool(answer), answer.degree, answer.K.rows()
    (True, (1, 1), [[0]])
    """

    functional: Functional
    level: Index
    K: Matrix

    @cached_property
    def holds(self) -> bool | None:
        """Whether 𝒦 = 0. None if that depends on symbols, or if balls around zero cannot tell."""
        found = vanishes(self.K)
        if found is None and self.functional.assumed:
            entries = [entry for entry in self.K.entries() if entry.symbols]
            domain = Domain(tuple(self.functional.moments.values()), self.functional.assumed)
            return False if domain.excludes_zero(x.expression() for x in entries) else None
        return found

    @cached_property
    def geometric(self) -> bool | None:
        """Lemma 7.4's form of the test: Φ[n,m-1] is orthogonal to z^i w^m for every i < n."""
        n, m = self.level
        if not (n and m):
            return True
        row = Polynomial.column([(i, m) for i in range(n)], Matrix.identity(n))
        return vanishes(self.functional.moments.inner(self.functional.level(n, m - 1).monic, row))

    @cached_property
    def p(self) -> Polynomial | None:
        """The stable polynomial with spectral matching, the reverse of the first entry of Φ."""
        if not self.holds:
            return None
        if (p := stable_polynomial(self.functional.moments, self.level)) is not None:
            origin = p.coefficient(0, 0)[0, 0]
            return p * (abs(origin) / origin)
        return reverse_of(self.functional.level(*self.level).Phi[0], self.level)

    @property
    def degree(self) -> Index | None:
        """The least degree at which all the moments up to `level` are of this form.

        If they are at some lower degree, that polynomial is `p` too, so it is the degree of `p`.
        With symbols it serves for all their values, and at some of them a lower one may.
        """
        return None if self.p is None else self.p.degree

    def certificate(self) -> SumOfSquares:
        """The sum of squares (7.1) for `p`, at the least degree.

        Returns
        -------
        SumOfSquares

        Raises
        ------
        NotPositiveError
            If 𝒦 is not 0.
        UndecidedError
            If it is not known whether 𝒦 is 0.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_parameters({(1, 0): "3/5", (0, 1): "4/5"}, level=(1, 1))
        >>> xo.bernstein_szego(L).certificate().holds
        True
        """
        return sum_of_squares(self._required(), self.functional.moments, self.functional.level)

    @takes_n_m
    def extend(self, level: Index) -> Functional:
        """The functional of 1/|p|² up to any level, exactly: Lemma 7.6 and Theorem 7.7.

        Parameters
        ----------
        level
            (n, m), as a pair or as two integers.

        Returns
        -------
        Functional

        Raises
        ------
        NotPositiveError
            If 𝒦 is not 0.
        UndecidedError
            If it is not known whether 𝒦 is 0.

        Examples
        --------
        >>> import exactop as xo
        >>> L = xo.Functional.from_parameters({(1, 0): "3/5", (0, 1): "4/5"}, level=(1, 1))
        >>> xo.bernstein_szego(L).extend(3, 2).moments[3, 0]
        27/125
        """
        if (p := stable_polynomial(self.functional.moments, self.level)) is not None:
            return Functional.from_polynomial(p, level, assume=self.functional.assumed)
        base = self.functional.moments.restricted(self._required().degree)
        moments = continued(base, check_level(level))
        return Functional.from_moments(moments, assume=self.functional.assumed)

    def _required(self) -> Polynomial:
        if self.p is None:
            error = UndecidedError if self.holds is None else NotPositiveError
            raise error("This needs K[{},{}] = 0, but it is {}.".format(*self.level, self.K.rows()))
        return self.p

    @property
    def known(self) -> Known:
        """How the answer is known. Balls around zero prove nothing, and give `numeric`."""
        is_open = self.holds is None and not self.functional.moments.symbols
        return Known.NUMERIC if is_open else self.functional.known

    @property
    def _truth(self) -> bool | None:
        return self.holds

    def facts(self) -> dict[str, object]:
        facts = {"bernstein_szego": self.holds, "level": self.level, "known": self.known}
        if not self.holds:
            return facts | {"K": self.K} | assumption_facts(self.functional.assumed)
        return facts | {"degree": self.degree, "p": self.p, "certificate": self.certificate()}

    def blocks(self) -> list[Block]:
        name = "K[{},{}]".format(*self.level)
        if self.degree is not None:
            in_symbols = bool(self.functional.moments.symbols)
            proviso = " wherever they are positive definite" * in_symbols
            degree = " is at most" if in_symbols else ", the least possible, is"
            certificate = self.certificate()
            verdict = (
                f"Bernstein–Szegő ({self.known}): {name} = 0, so the moments are those of a stable "
                "{}{}. Its degree{} ({},{}).".format(
                    letters_of(certificate)[0], proviso, degree, *self.degree
                )
            )
            return [prose(verdict), *certificate.blocks()]
        if self.holds is None:
            verdict = f"Undecided: the moments are Bernstein–Szegő exactly if {name} = 0."
        else:
            verdict = f"Not Bernstein–Szegő at this level or below ({self.known}): {name} is not 0."
        endings = [*assumption_blocks(self.functional.assumed), *notices(self.functional.fallback)]
        return [prose(verdict), Equation(name, self.K), *endings]


@keeps_notes
@takes_n_m
def bernstein_szego(functional: Functional, level: Index | None = None) -> BernsteinSzego:
    """Test whether the moments up to `level` are those of 1/|p|² for a stable p of that degree.

    Parameters
    ----------
    functional
        A Functional that is positive definite at `level`.
    level
        (n, m), as a pair or as two integers. The default is the functional's degree.

    Returns
    -------
    BernsteinSzego
        With p, a certificate of its stability, and the moments at every higher level.

    Raises
    ------
    NotPositiveError
        If the functional is not positive definite at `level`.
    InputError
        If it is not a Functional, or lacks the moments of that level.

    References
    ----------
    Theorem 7.2: they are exactly when 𝒦[n,m] = 0.

    Examples
    --------
    >>> import exactop as xo
    >>> moments = {(0, 0): 1, (1, 0): 0, (0, 1): 0, (-1, 1): 0, (1, 1): "3/5"}
    >>> xo.bernstein_szego(xo.Functional.from_moments(moments), 1, 1).p
    -3*z*w/4 + 5/4
    """
    if not isinstance(functional, Functional):
        raise WrongTypeError(f"This needs a Functional, not a {type(functional).__name__}.")
    level = functional.degree if level is None else check_level(level)
    found = BernsteinSzego(functional, level, functional.level(*level).K)
    if other := other_reading_of(functional.moments):
        reading, (table,) = other

        def decide() -> str:
            twin = Functional.from_moments(table, level)
            return _HOLDS[bool(twin.positivity(level)) and vanishes(twin.level(*level).K)]

        note_other_verdict(reading, _HOLDS[found.holds], decide)
    return found
