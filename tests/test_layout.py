"""The shape of the package."""

import ast
from collections import defaultdict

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
