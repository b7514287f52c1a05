"""Running the command line inside the test's own process."""

import json
from pathlib import Path

from click.testing import CliRunner

from exactop.cli import main

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"


def run(command, source, *options):
    """`source` is the name of an example, a JSON document for standard input, or None."""
    if source is None:
        return CliRunner().invoke(main, [command, *options])
    if isinstance(source, str):
        return CliRunner().invoke(main, [command, str(EXAMPLES / source), *options])
    return CliRunner().invoke(main, [command, "-", *options], input=json.dumps(source))


def answer(command, source, *options, status=0):
    result = run(command, source, "--format", "json", *options)
    assert result.exit_code == status, result.output
    return json.loads(result.stdout)
