"""The priors, the formulas and the posterior."""
