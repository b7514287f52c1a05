"""Pickles name no place in the package, so that files can move."""

import io
import pickle
import subprocess
import sys
import zipfile

import pytest

import exactop as xo
from exactop import pickling
from tests.reference import ROOT
from tests.released.specimens import SPECIMENS


class Spy(pickle.Unpickler):
    """Collects the names that a pickle imports, and pretends that everything of ours has moved."""

    def __init__(self, content, names):
        super().__init__(io.BytesIO(content))
        self.names = names

    def find_class(self, module, name):
        self.names.add(f"{module}.{name}")
        found = super().find_class(module, name)
        if found is pickling.load:
            return lambda version, content: Spy(content, self.names).load()
        if found is pickling.find:
            return lambda name, module: pickling.find(name, "exactop.elsewhere")
        return found


@pytest.mark.parametrize("name", [name for name in SPECIMENS if "error" not in name])
def test_a_pickle_opens_wherever_its_classes_have_moved(name):
    make, ask = SPECIMENS[name]
    value, names = make(), set()
    ask(value)
    opened = Spy(pickle.dumps(value), names).load()
    assert type(opened) is type(value) and repr(opened) == repr(value)
    ours = {name for name in names if name.startswith("exactop")}
    assert ours <= {"exactop.pickling.load", "exactop.pickling.find"}


def test_a_newer_format_is_refused():
    load, (version, content) = xo.scalar(1).__reduce_ex__(5)
    with pytest.raises(xo.InputError, match="newer exactop"):
        load(version + 1, content)


def test_an_unversioned_pickle_opens_before_exactop_is_imported():
    with zipfile.ZipFile(ROOT / "tests/released/2604e9a/pickles.zip") as archive:
        stored = archive.read("functional.used")
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer).moments[0, 0])"
    ended = subprocess.run(
        [sys.executable, "-c", program], input=stored, capture_output=True, cwd=ROOT, check=True
    )
    assert ended.stdout.strip() == b"17"


def test_other_missing_modules_stay_missing():
    with pytest.raises(ModuleNotFoundError):
        __import__("exactop.nonsense")
