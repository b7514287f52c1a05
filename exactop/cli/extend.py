"""`exactop extend`."""

import click

from exactop.cli.arguments import InputArguments, file_argument, level_option
from exactop.cli.common_options import command
from exactop.functional import extend as extend_moments
from exactop.results import Result


@command("exactop extend examples/moments.json --level 1,1 --choose 1/4")
@file_argument(level=level_option("The level to reach.", required=True))
@click.option("--choose", metavar="VALUE", help="c[-n,m]. The default is the centre of its disc.")
def extend(given: InputArguments, choose: str | None) -> Result:
    """Decide whether the levels (n-1,m) and (n,m-1) extend to a positive level (n,m).

    FILE holds their moments or parameters; - is standard input. What it says of level (n,m) itself
    is ignored. The answer is the discs of c[-n,m] and c[n,m] with one extension, or a witness.
    """
    contents = given.contents()
    if contents.moments is not None and not given.constraints:
        return extend_moments(contents.moments, contents.level, choose, assume=given.assumed)
    return given.functional(contents.with_corners()).extend(contents.level, choose)
