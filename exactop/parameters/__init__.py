"""Parameters to and from moments, positivity and extension: Sections 5 and 6."""
