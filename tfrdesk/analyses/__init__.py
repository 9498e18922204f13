"""A package for each analysis, the list of them, and the links between them."""
