"""The paper's notation, and the user's changes to it."""

from __future__ import annotations

import re
from collections.abc import Mapping

from exactop.errors import InputError
from exactop.notation.tokens import GREEK
from exactop.notation.typeset.escaping import words
from exactop.notation.typeset.spelling import OBJECTS

_INDEXED = re.compile(r"([A-Za-z]+)((?:_m?[0-9]+)+|[0-9]+)")


class Names:
    r"""The LaTeX of each name. `renamed` maps a name, such as K, u or u[1,0], to the user's LaTeX.

    >>> names = Names({"u": r"\alpha", "u[0,1]": "b"})
    >>> print(*map(names.symbol, ["u_m1_1", "u_0_1", "uhat_1_1", "rho1"]))
    \alpha_{-1,1} b \hat{\alpha}_{1,1} \rho_{1}
    """

    def __init__(self, renamed: Mapping[str, str] | None = None) -> None:
        self.renamed = {_key(name): _checked(name, new) for name, new in (renamed or {}).items()}

    def symbol(self, name: str) -> str:
        if name in self.renamed:
            return self.renamed[name]
        if indexed := _INDEXED.fullmatch(name):
            indices = indexed[2].lstrip("_").replace("_", ",").replace("m", "-")
            return _subscripted(self._letter(indexed[1]), indices)
        if suffixed := re.fullmatch(r"([A-Za-z]+)_([A-Za-z]+)", name):
            return _subscripted(self._letter(suffixed[1]), _spelled(suffixed[2]))
        return self._letter(name)

    def indexed(self, name: str, indices: str) -> str:
        """One of the paper's objects, with `indices` already in LaTeX."""
        if (whole := _key(f"{name}[{indices}]")) in self.renamed:
            return self.renamed[whole]
        letter, above = self._object(name)
        return _subscripted(letter, indices) + (f"^{{{above}}}" if above else "")

    def _object(self, name: str) -> tuple[str, str]:
        if name in self.renamed:
            return self.renamed[name], ""
        if name in OBJECTS:
            letter, above = OBJECTS[name]
            return (self.renamed.get(name.rstrip("123"), letter)), above
        if name.endswith("t") and name[:-1] in OBJECTS:
            letter, above = self._object(name[:-1])
            return rf"\tilde{{{letter}}}", above
        return self.symbol(name), ""

    def _letter(self, name: str) -> str:
        if name in self.renamed:
            return self.renamed[name]
        return rf"\hat{{{self._letter('u')}}}" if name == "uhat" else _spelled(name)


def _spelled(name: str) -> str:
    if name in GREEK.values():
        return "\\" + name
    if name.isascii() and name.isalpha():
        return name if len(name) == 1 else rf"\mathit{{{name}}}"
    return "{" + words(name, font=r"\textit") + "}"


def _subscripted(letter: str, indices: str) -> str:
    return f"{{{letter}}}_{{{indices}}}" if "_" in letter else f"{letter}_{{{indices}}}"


def _key(name: str) -> str:
    """u[-1,1] is u_m1_1."""
    if not name.endswith("]"):
        return name
    return re.sub(r"[\[,]", "_", name[:-1]).replace("-", "m").replace(" ", "")


def _checked(name: str, new: str) -> str:
    bare = re.sub(r"\\.", "", new)
    depth = 0
    for character in bare:
        depth += (character == "{") - (character == "}")
        if depth < 0:
            break
    if depth or not new.strip() or re.search(r"[$%&#]|\\$", bare):
        raise InputError(
            f"The new name {new!r} for {name} must be LaTeX for math mode, "
            r"with matching braces and no $, such as \kappa."
        )
    return f"{{{new}}}" if re.search(r"[\^']", bare) else new
