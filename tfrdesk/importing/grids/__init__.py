"""A file's cells, and the ways of looking at them that every stage shares."""
