import pytest
from click.testing import CliRunner

from exactop.cli import main
from exactop.runtime import executors

PARAMETERS = ["parameters", "examples/brick_32x32.csv", "--level", "4,3", "--format", "json"]


@pytest.fixture(autouse=True)
def in_the_checkout(monkeypatch, request):
    monkeypatch.chdir(request.config.rootpath)


def test_two_jobs_give_the_same_output(monkeypatch):
    counts, processes = [], executors.processes
    monkeypatch.setattr(executors, "processes", lambda k: counts.append(k) or processes(k))
    alone, spread = (CliRunner().invoke(main, PARAMETERS + more) for more in ([], ["--jobs", "2"]))
    assert counts == [2]
    assert alone.exit_code == spread.exit_code == 0
    assert alone.stdout == spread.stdout


def test_no_jobs_at_all_is_bad_input():
    result = CliRunner().invoke(main, [*PARAMETERS, "--jobs", "0"])
    assert result.exit_code == 2
    assert "--jobs" in result.stderr
