"""The command line: arguments in, one library call, output out."""

from exactop.cli.program import main

__all__ = ["main"]
