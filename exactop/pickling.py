"""Pickles that outlive the layout of the package.

A value pickles as a call of `load` on a version and some bytes. The bytes are a pickle too, in
which each of our classes and functions stands by its bare name. Moving one therefore changes
nothing. Renaming one takes a line in `RENAMED`. This module's name and those of `load` and `find`
are part of the format.
"""

from __future__ import annotations

import io
import pickle
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial, reduce
from importlib import import_module
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import MethodType, ModuleType
from typing import Any

from exactop.errors import InputError
from exactop.former_names import MODULES, RENAMED

FORMAT = 1
_PROTOCOL = 5


class Storable:
    """What users may pickle. The attributes that `_caches` names are neither stored nor loaded."""

    __slots__ = ()

    def __reduce_ex__(self, proto: object) -> tuple[Any, ...]:
        return stable_form(self)

    def __getstate__(self) -> Any:
        return self._without_caches(vars(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(self._without_caches(state))

    def _without_caches(self, state: dict[str, Any]) -> dict[str, Any]:
        caches = getattr(self, "_caches", ())
        return {name: value for name, value in state.items() if name not in caches}


class Discarded:
    """Stands for a cache that an unversioned pickle holds."""


def stable_form(value: object) -> tuple[Any, ...]:
    """The `__reduce_ex__` of a Storable. A named tuple, which takes no base, calls it itself."""
    stream = io.BytesIO()
    _Pickler(stream, _PROTOCOL).dump(value)
    return load, (FORMAT, stream.getvalue())


def load(version: int, content: bytes) -> Any:
    if version > FORMAT:
        raise InputError(f"This pickle has format {version}, and needs a newer exactop.")
    return pickle.loads(content)


@cache
def find(name: str, module: str) -> Any:
    """Our class or function that was stored as `name`, at a time when it lived in `module`."""
    first, *rest = name.split(".")
    first = RENAMED.get(f"{module.removeprefix('exactop.')}.{first}", first)
    for home in _modules(module):
        if getattr(found := vars(home).get(first), "__module__", None) == home.__name__:
            return reduce(getattr, rest, found)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def _modules(likely: str) -> Iterator[ModuleType]:
    """All of ours, those with a name like `likely` first, so that few are imported."""
    with suppress(ImportError):
        yield import_module(likely)
    root = Path(__file__).parent
    paths = sorted(path.relative_to(root).with_suffix("").parts for path in root.rglob("[!_]*.py"))
    for parts in sorted(paths, key=lambda parts: -len({*parts} & {*likely.split(".")})):
        with suppress(ImportError):  # It may need an extra.
            yield import_module(".".join(("exactop", *parts)))


class FormerModules:
    """An import hook that answers for the modules that unversioned pickles name, once they move."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader, is_package=True) if name in MODULES else None

    def create_module(self, spec: ModuleSpec) -> None: ...

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_former_attribute, module.__name__)


def _former_attribute(module: str, name: str) -> Any:
    if name.startswith("__"):
        raise AttributeError(name)
    return find(name, module)


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if callable(value) and not isinstance(value, MethodType) and value is not find:
            name, module = getattr(value, "__qualname__", "<"), getattr(value, "__module__", None)
            if "<" not in name and str(module).startswith("exactop."):
                return find, (name, module)
        if isinstance(value, Storable):
            return super(Storable, value).__reduce_ex__(_PROTOCOL)
        if isinstance(value, tuple) and type(value).__module__.startswith("exactop."):
            return type(value), tuple(value)
        return NotImplemented
