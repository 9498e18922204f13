"""The tables and figures of a mortality run."""
