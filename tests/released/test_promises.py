"""Programs written against a release keep working, and what it stored still opens whole."""

import builtins
import json
import pickle
import zipfile
from functools import cache
from pathlib import Path

import pytest

import exactop as xo
from exactop.cli import main
from tests.released.observing import flags, key_paths, numbers, run, signature
from tests.released.specimens import SPECIMENS

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))


def recorded(part, having=None):
    return [
        pytest.param(release, name, value, id=f"{release.name}-{name}")
        for release in RELEASES
        for name, value in json.loads((release / "interface.json").read_text())[part].items()
        if having is None or having in value
    ]


def agree(now, then):
    if isinstance(then, dict):
        return now.keys() == then.keys() and all(agree(now[key], then[key]) for key in then)
    if isinstance(then, list):
        return len(now) == len(then) and all(map(agree, now, then))
    return now == (pytest.approx(then, rel=1e-12, abs=1e-18) if isinstance(then, float) else then)


def accepts_the_calls_of(now, then):
    """Old parameters keep their names, places and defaults, and new ones are optional."""
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(now)}
    for place, (name, kind, default) in enumerate(then):
        if name not in by_name:
            return False
        new_place, new_kind, new_default = by_name.pop(name)
        if kind.startswith("POSITIONAL") and (new_place, new_kind) != (place, kind):
            return False
        if default not in (None, new_default):
            return False
    return all(default or kind.startswith("VAR") for _, kind, default in by_name.values())


@cache
def fresh(name):
    return SPECIMENS[name][0]()


def test_a_changed_signature_is_noticed():
    then = signature(lambda a, b=1, *, c=2: None)
    assert accepts_the_calls_of(signature(lambda a=0, b=1, d=3, *, e=4, c=2: None), then)
    for broken in (
        lambda b, a=1, *, c=2: None,
        lambda a, b=2, *, c=2: None,
        lambda a, b=1: None,
        lambda a, *, b=1, c=2: None,
        lambda a, b=1, *, c=2, d: None,
    ):
        assert not accepts_the_calls_of(signature(broken), then)


@pytest.mark.parametrize(("release", "name", "then"), recorded("functions"))
def test_functions_take_the_same_arguments(release, name, then):
    assert accepts_the_calls_of(signature(getattr(xo, name)), then)


@pytest.mark.parametrize(("release", "name", "bases"), recorded("classes"))
def test_classes_keep_their_bases(release, name, bases):
    assert all(issubclass(getattr(xo, name), getattr(builtins, base)) for base in bases)


@pytest.mark.parametrize(("release", "name", "members"), recorded("members"))
def test_values_keep_their_members(release, name, members):
    value = fresh(name)
    assert members.keys() <= set(dir(value))
    for member, then in members.items():
        assert then is None or accepts_the_calls_of(signature(getattr(value, member)), then), member


@pytest.mark.parametrize(("release", "name", "then"), recorded("answers"))
def test_the_same_program_gets_the_same_answers(release, name, then):
    assert agree(numbers(SPECIMENS[name][1](fresh(name))), then)


@pytest.mark.parametrize("state", ["new", "used"])
@pytest.mark.parametrize(("release", "name", "then"), recorded("answers"))
def test_stored_pickles_open_whole(release, name, then, state):
    with zipfile.ZipFile(release / "pickles.zip") as archive:
        value = pickle.loads(archive.read(f"{name}.{state}"))
    assert type(value) is type(fresh(name))
    assert agree(numbers(SPECIMENS[name][1](value)), then)
    assert repr(pickle.loads(pickle.dumps(value))) == repr(value)
    if hasattr(value, "_repr_latex_"):
        assert value._repr_latex_()


@pytest.mark.parametrize(("release", "name", "then"), recorded("flags"))
def test_commands_keep_their_flags(release, name, then):
    now = flags(main.get_command(None, name))
    for spelling, old in then.items():
        new = now[spelling]
        assert (new["flag"], new["multiple"]) == (old["flag"], old["multiple"]), spelling
        assert new["required"] <= old["required"], spelling
        assert set(new["choices"]) >= set(old["choices"]), spelling


@pytest.mark.parametrize(("release", "line", "then"), recorded("commands"))
def test_commands_keep_their_status_and_keys(release, line, then):
    status, facts = run(line.split(), release)
    assert status == then["status"]
    if "file" in then:
        written = json.loads((release / "written" / then["file"]).read_text())
        assert key_paths(written) - key_paths(facts) == set()


@pytest.mark.parametrize(("release", "line", "then"), recorded("commands", having="moments"))
def test_stored_json_opens_whole(release, line, then):
    stored = xo.read_functional(release / "written" / then["file"])
    assert agree(numbers(stored.moments), then["moments"])
