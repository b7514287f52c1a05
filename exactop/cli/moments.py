"""`exactop moments`."""

from exactop.cli.arguments import InputArguments, file_argument
from exactop.cli.common_options import command
from exactop.results import Result


@command("exactop moments examples/parameters_2x2.json --level 1,1")
@file_argument()
def moments(given: InputArguments) -> Result:
    """Give the moments c[i,j], one of each conjugate pair.

    FILE holds moments or parameters; - is standard input. The JSON can be read again as a FILE.
    """
    return given.functional().moments
