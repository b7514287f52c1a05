"""`exactop check`."""

from exactop.cli.arguments import InputArguments, file_argument
from exactop.cli.common_options import command
from exactop.results import Result


@command("exactop check examples/moments.json")
@file_argument()
def check(given: InputArguments) -> Result:
    """Decide whether the functional is positive definite.

    FILE holds moments or parameters; - is standard input. The exit status is 0 if it is positive
    definite, 1 if it is not, with a witness where one serves for all values of the symbols, and 3
    if that depends on symbols, with the conditions. Those that --assume implies are dropped.
    """
    return given.functional().positivity()
