"""The benchmark command."""

import compileall
import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

import click

import exactop
from benchmarks.measuring import DisagreementError
from benchmarks.tables import ROWS, Growth, Race, markdown

_PAGE = Path(__file__).parent.parent / "docs" / "performance.md"


@click.command(epilog=f"The groups are: {', '.join(ROWS)}.")
@click.argument("groups", nargs=-1, type=click.Choice(list(ROWS)), metavar="[GROUP]...")
@click.option("--update-docs", is_flag=True, help="Put the tables in docs/performance.md too.")
def main(groups: tuple[str, ...], update_docs: bool) -> None:
    """Time exactop and its peers, check that they agree, and print Markdown tables.

    With no GROUP everything runs, which takes about 13 minutes.
    """
    if groups and update_docs:
        raise click.UsageError("--update-docs needs the whole run: name no group.")
    # One core on both sides. The measuring processes inherit this.
    os.environ.update(OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1", VECLIB_MAXIMUM_THREADS="1")
    # An installed package has its bytecode, as the peers do. A checkout may not.
    compileall.compile_dir(Path(exactop.__file__).parent, quiet=1)
    chosen = [row for group in groups or ROWS for row in ROWS[group]]
    tables = {
        "machine": [_machine()],
        "races": markdown([row for row in chosen if isinstance(row, Race)]),
        "growth": markdown([row for row in chosen if isinstance(row, Growth)]),
    }
    for name, lines in tables.items():
        printed = []
        try:
            for line in lines:
                click.echo(line)
                printed.append(line)
        except DisagreementError as error:
            raise click.ClickException(f"In the next row, {error}.") from None
        click.echo()
        if update_docs:
            _replace_section(name, "\n".join(printed))


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    libraries = ", ".join(f"{name} {version(name)}" for name in ("python-flint", "numpy", "sympy"))
    return (
        f"Measured on {model[1] if model else platform.machine()} with {os.cpu_count()} logical "
        f"processors: {platform.system()}, Python {platform.python_version()}, {libraries}. "
        f"The load average at the start was {os.getloadavg()[0]:.1f}."
    )


def _replace_section(name: str, content: str) -> None:
    before, start, rest = _PAGE.read_text(encoding="utf-8").partition(f"<!-- {name} -->\n")
    after = rest[rest.index("<!-- end -->") :]
    _PAGE.write_text(f"{before}{start}{content}\n{after}", encoding="utf-8")


if __name__ == "__main__":
    main()
