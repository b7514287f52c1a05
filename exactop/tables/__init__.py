"""What the cells and columns of a table hold, be it a file or a data frame."""
