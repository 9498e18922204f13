"""The life table, and the indexes that follow from it."""
