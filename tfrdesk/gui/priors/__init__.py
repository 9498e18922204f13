"""Panels that edit the priors and the sampler's settings."""
