"""The queue of runs, and its list."""
