"""The `exactop` program: it finds the command, and turns every ending into an exit status."""

from __future__ import annotations

import importlib
import os
import sys
import traceback
from typing import Any

import click

from exactop import __version__
from exactop.cli.terminal import spell_out_missing_characters
from exactop.errors import ExactopError
from exactop.runtime.wording import in_command

# Each is the function of that name in the module of that name, imported only when it is wanted.
COMMANDS = (
    "check",
    "polynomials",
    "coefficients",
    "parameters",
    "moments",
    "reflections",
    "report",
    "extend",
    "derive",
    "verify",
    "prove",
    "discover",
    "stable",
    "factor",
    "outer-factor",
)

# Status 1 means "no", so a failure of ours must not end in it, as Python's and click's do.
_BAD_INPUT = 2
_BUG = 70
_INTERRUPTED = 130
_CLOSED_PIPE = 141


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name.replace("_", "-") not in COMMANDS:
            return None
        name = cmd_name.replace("-", "_")
        found: click.Command = getattr(importlib.import_module(f"exactop.cli.{name}"), name)
        return found

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        name, command, rest = super().resolve_command(ctx, args)
        options = command.params if command else []
        flags = frozenset(flag for x in options for flag in (*x.opts, *x.secondary_opts))
        ctx.with_resource(in_command(flags))
        return name, command, rest

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        spell_out_missing_characters()
        return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit):
            raise
        except ExactopError as error:
            message, status = str(error), error.status
        except MemoryError:
            message, status = "Out of memory. Try a lower level or fewer symbols.", _BAD_INPUT
        except KeyboardInterrupt:
            message, status = "Interrupted.", _INTERRUPTED
        except BrokenPipeError:
            # Python flushes standard output once more at exit, and would complain then.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise click.exceptions.Exit(_CLOSED_PIPE) from None
        except Exception:
            message, status = f"{traceback.format_exc()}This is a bug in exactop.", _BUG
        print(message, file=sys.stderr)
        raise click.exceptions.Exit(status)


@click.group(cls=_Program, name="exactop", context_settings={"max_content_width": 100})
@click.version_option(__version__)
def main() -> None:
    """An exact engine for orthogonal polynomials on the bi-circle.

    \b
    Example:
      exactop check examples/moments.json

    The exit status is 0 for yes or done, 1 for no, 2 for bad input, and 3 for an answer that is
    undecided or depends on symbols.
    """
