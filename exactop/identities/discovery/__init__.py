"""Finding the relations among short products of the coefficient matrices."""
