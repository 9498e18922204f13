"""Stage 1: from a file's bytes to a grid of text for each of its sheets."""
