"""`exactop parameters`."""

from exactop.cli.arguments import InputArguments, file_argument
from exactop.cli.common_options import command, printed_digits
from exactop.documents.sections import with_premises
from exactop.functional.functional import Functional, for_printing
from exactop.results import Result


@command("exactop parameters examples/complex_2x3.json --digits 8 --format json")
@file_argument()
def parameters(given: InputArguments) -> Result:
    """Give the parameters u[i,j] and uhat[n,m].

    FILE holds moments or parameters; - is standard input. The JSON can be read again as a FILE.
    """
    functional = for_printing(given.functional(), printed_digits(), Functional.parameters)
    return with_premises(functional.parameters(), functional)
