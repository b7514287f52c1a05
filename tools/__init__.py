"""Tools of the repository. They are not in the wheel."""
