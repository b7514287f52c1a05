"""LaTeX for papers: the notation, and the fitting of formulas to a line and to a page."""
