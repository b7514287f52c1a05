"""A result in the format that was asked for, to the place that was asked for."""

from __future__ import annotations

import json
import sys
from dataclasses import dataclass
from pathlib import Path

from exactop.errors import InputError
from exactop.fields import fallback
from exactop.formats.atomic_writing import write_atomically
from exactop.formats.json_file import FORMAT
from exactop.printing.blocks import Block
from exactop.printing.json_values import jsonable
from exactop.printing.long_output import readable
from exactop.printing.plain_text import PlainWriter
from exactop.results import Known, Result

FORMATS = ("text", "latex", "json", "mathematica", "matlab", "pari")
_BY_SUFFIX = {".tex": "latex", ".json": "json", ".wl": "mathematica", ".m": "matlab", ".gp": "pari"}


@dataclass(frozen=True, repr=False)
class FallenBack(Result):
    """A result that rests on balls, because exact arithmetic gave out for `reason`."""

    result: Result
    reason: str

    def facts(self) -> dict[str, object]:
        facts = self.result.facts()
        known = Known.weakest(Known(str(facts.get("known") or Known.CERTIFIED)), Known.CERTIFIED)
        return {**facts, "known": known, "fallback": self.reason}

    def blocks(self) -> list[Block]:
        told = [block for block in self.result.blocks() if not isinstance(block, fallback.Notice)]
        return told + fallback.notices(self.reason)


@dataclass(frozen=True)
class Output:
    """The values of the output options."""

    format: str | None
    path: str | None
    digits: int | None
    document: bool
    names: dict[str, str]
    width: float | None
    numbered: bool
    label_prefix: str | None
    cite: str | None

    @property
    def _kind(self) -> str:
        return self.format or _BY_SUFFIX.get(Path(self.path or "").suffix.lower(), "text")

    @property
    def may_round(self) -> bool:
        """Whether long exact numbers give way to decimals. What a program reads stays exact."""
        return self.digits is None and self._kind in ("text", "latex")

    def render(self, result: Result) -> str:
        match self._kind:
            case "text":
                blocks, digits = readable(result.noted_blocks(), self.digits)
                return PlainWriter(digits).blocks(blocks) + "\n"
            case "json":
                facts = jsonable(self._facts(result), self.digits)
                return json.dumps({"format": FORMAT, **facts}, indent=1) + "\n"
            case "latex":
                from exactop.printing.latex import latex

                return latex(
                    result,
                    form="document" if self.document else "fragment",
                    digits=self.digits,
                    names=self.names,
                    width=self.width,
                    numbered=self.numbered,
                    label_prefix=self.label_prefix,
                    cite=self.cite,
                )
            case system:
                from exactop.printing.dialects import DIALECTS

                return f"result = {DIALECTS[system]().data(self._facts(result), self.digits)};\n"

    def _facts(self, result: Result) -> dict[str, object]:
        return ({"digits": self.digits} if self.digits else {}) | result.noted_facts()

    def write(self, content: str) -> None:
        if self.path not in (None, "-"):
            write_atomically(str(self.path), content)
            return
        try:
            print(content, end="", file=sys.stdout, flush=True)
        except BrokenPipeError:
            raise
        except OSError as error:
            raise InputError(f"Cannot write to standard output: {error.strerror}.") from None
