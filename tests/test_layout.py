"""The shape of the package."""

import ast
import re
from collections import defaultdict

import grimp

from tests.reference import ROOT


def type_names(module):
    for node in ast.parse(module.read_text("utf-8")).body:
        if isinstance(node, ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign) and "TypeVar" not in ast.unparse(node):
            name = ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target)
            if name.lstrip("_")[:1].isupper() and not name.isupper():
                yield name


def test_a_type_name_means_one_thing():
    """Pickles rely on this too: they store a class by its bare name."""
    homes = defaultdict(list)
    for module in (ROOT / "exactop").rglob("*.py"):
        for name in type_names(module):
            homes[name.lstrip("_")].append(module.name)
    assert len(homes) > 100
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}


def test_the_architecture_page_names_only_files_that_exist():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    named = set(re.findall(r"`([\w/]+(?:\.py|/))`", page))
    paths = [
        "/" + path.relative_to(ROOT).as_posix() + "/" * path.is_dir()
        for top in ("exactop", "tests")
        for path in (ROOT / top, *(ROOT / top).rglob("*"))
    ]
    assert len(named) > 50
    assert {name for name in named if not any(x.endswith(f"/{name}") for x in paths)} == set()


# docs/architecture.md says why these stay.
CIRCLES = [
    {f"exactop.expressions.{name}" for name in ("tree", "text_form", "tidying", "sympy_objects")},
    {
        f"exactop.scalars.{name}"
        for name in ("scalar", "reading", "algebraic_numbers", "transcendental")
    },
    {f"exactop.polynomials.{name}" for name in ("laurent", "reading")},
]


def test_no_other_modules_import_each_other():
    """Imports inside functions and under TYPE_CHECKING count."""
    graph = grimp.build_graph("exactop", cache_dir=None)
    circles = {
        frozenset({module} | around)
        for module in graph.modules
        if (around := graph.find_upstream_modules(module) & graph.find_downstream_modules(module))
    }
    assert circles == set(map(frozenset, CIRCLES))
