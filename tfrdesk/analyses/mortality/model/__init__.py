"""The priors, the model and the checks of its fit."""
