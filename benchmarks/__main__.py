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
from benchmarks.rows import markdown
from benchmarks.tables import GROUPS

_PAGE = Path(__file__).parent.parent / "docs" / "performance.md"


@click.command(epilog=f"The groups are: {', '.join(GROUPS)}.")
@click.argument("groups", nargs=-1, type=click.Choice(list(GROUPS)), metavar="[GROUP]...")
@click.option("--update-docs", is_flag=True, help="Put the tables in docs/performance.md too.")
def main(groups: tuple[str, ...], update_docs: bool) -> None:
    """Time exactop and its peers, check that they agree, and print Markdown tables.

    With no GROUP everything runs, which takes about 7 minutes.
    """
    # One core on both sides. The measuring processes inherit this.
    os.environ.update(OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1", VECLIB_MAXIMUM_THREADS="1")
    # An installed package has its bytecode, as the peers do. A checkout may not.
    compileall.compile_dir(Path(exactop.__file__).parent, quiet=1)
    for group in groups or GROUPS:
        caption, lines = _machine(), []
        try:
            for line in markdown(GROUPS[group]):
                click.echo(line)
                lines.append(line)
        except DisagreementError as error:
            raise click.ClickException(f"In the next row, {error}.") from None
        click.echo(f"\n{caption}\n")
        if update_docs:
            _replace_section(group, "\n".join([*lines, "", caption]))


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    libraries = ", ".join(f"{name} {version(name)}" for name in ("python-flint", "numpy"))
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} logical processors, "
        f"load {os.getloadavg()[0]:.1f}; {platform.system()}, Python {platform.python_version()}, "
        f"{libraries}."
    )


def _replace_section(name: str, content: str) -> None:
    before, start, rest = _PAGE.read_text(encoding="utf-8").partition(f"<!-- {name} -->\n")
    after = rest[rest.index("<!-- end -->") :]
    _PAGE.write_text(f"{before}{start}{content}\n{after}", encoding="utf-8")


if __name__ == "__main__":
    main()
