"""The paper's notation, and the user's changes to it."""

from __future__ import annotations

import re
from collections.abc import Mapping

from exactop.errors import InputError
from exactop.expressions.symbols import fresh_name
from exactop.expressions.tokens import GREEK
from exactop.printing.tex.escaping import words
from exactop.printing.tex.latex_names import VARIANTS, parts_of
from exactop.printing.tex.notation import OBJECTS, WORDS

# A part of one matrix: t_K_2_2_1 is the first that K[2,2] has.
_PART_OF_AN_OBJECT = rf"([a-z]+)_((?:{'|'.join(OBJECTS)})t?)((?:_[0-9]+){{3}})"


class Names:
    r"""The LaTeX of each name. `renamed` maps a name, such as K, u or u[1,0], to the user's LaTeX.

    >>> names = Names({"u": r"\alpha", "u[0,1]": "b"})
    >>> print(*map(names.symbol, ["u_m1_1", "u_0_1", "uhat_1_1", "rho1"]))
    \alpha_{-1,1} b \hat{\alpha}_{1,1} \rho_{1}
    """

    def __init__(self, renamed: Mapping[str, str] | None = None) -> None:
        self.renamed = {_key(name): _checked(name, new) for name, new in (renamed or {}).items()}
        self._sources: dict[str, str] = {}
        self._constants: set[str] = set()
        self._part_letter = ""

    def part(self, number: str) -> str:
        """The name of a part that is too wide to stay in its formula."""
        self._part_letter = self._part_letter or self._free_letter()
        return f"{self._part_letter}_{{{number}}}"

    def _free_letter(self) -> str:
        sources = " ".join((*self._sources.values(), *self.renamed.values()))
        return fresh_name("D Q W Y", re.findall(r"(?<![\\A-Za-z])[A-Z]+", sources))

    def symbol(self, name: str) -> str:
        if name not in self._sources:
            self._sources[name] = self.renamed.get(name) or self._source(name)
        return self._sources[name]

    def constant(self, name: str) -> str:
        if name == "oo":
            return r"\infty"
        source = self.renamed.get("i", "i") if name == "I" else r"\pi"
        self._constants.add(source)
        return source

    def tell_apart(self) -> bool:
        """From now on, spell out the names that looked like something else. Whether any did.

        Of a1 and a_1, the one that has its script written keeps it.
        """
        taken = set(map(_look, self._constants))
        looks = {name: _look(source) for name, source in self._sources.items()}
        letters = taken | set(looks.values())
        changed = self._part_letter not in ("", self._free_letter())
        self._part_letter = self._free_letter()
        for name in sorted(looks, key=lambda x: (x not in self.renamed, "_" not in x, len(x), x)):
            # A name such as \bar{a} or a^2 looks like a formula in a.
            inner = re.sub(r"\\bar|\^-?[0-9]+$", "", looks[name])
            alike = looks[name] in taken or (inner != looks[name] and inner in letters)
            if alike and name not in self.renamed:
                escaped = name.encode("unicode_escape").decode().replace("\\\\", "\\")
                self._sources[name], changed = "{" + words(escaped) + "}", True
                while _look(self._sources[name]) in taken | letters:
                    self._sources[name] = f"{{{self._sources[name]}'}}"
            taken.add(_look(self._sources[name]))
        return changed

    def _source(self, name: str) -> str:
        if name in WORDS:
            return rf"\mathrm{{{name}}}"
        if found := re.fullmatch(_PART_OF_AN_OBJECT, name):
            owner = self.indexed(found[2], "") + found[3].replace("_", ",")
            return _subscripted(self._letter(found[1]), owner)
        if not (parts := parts_of(name)):
            return "{" + words(name, font=r"\textit") + "}"
        letter, below, above, arguments = parts
        source = self._letter(letter)
        if below:
            source = _subscripted(source, _script(below))
        if above:
            source += f"^{{{_script(above)}}}"
        return f"{{{source}{arguments}}}" if above or arguments else source

    def indexed(self, name: str, indices: str) -> str:
        """One of the paper's objects, with `indices` already in LaTeX."""
        if (whole := _key(f"{name}[{indices}]")) in self.renamed:
            return self.renamed[whole]
        letter, above = self._object(name)
        source = _subscripted(letter, indices) if indices else letter
        return source + (f"^{{{above}}}" if above else "")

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
    if name in GREEK.values() or name in VARIANTS:
        return "\\" + name
    return rf"\mathit{{{name}}}" if len(name) > 1 and name.isalpha() else name


def _script(script: str) -> str:
    return script[1:-1] if script.startswith("{") else _spelled(script)


def _look(source: str) -> str:
    """The same for two sources that a reader could not tell apart."""
    upright = re.sub(r"\\(mathrm|text)\b", r"\\text", source.replace(r"\overline", r"\bar"))
    return re.sub(r"\\(mathit|textit)|(?<!\\)[{}]|\s|(?<=\\)wide", "", upright)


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
