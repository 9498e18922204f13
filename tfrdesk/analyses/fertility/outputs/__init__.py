"""The tables and figures of a fertility run."""
