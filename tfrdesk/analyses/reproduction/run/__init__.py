"""A run of the reproduction analysis: from typed rates, or from a fertility run."""
