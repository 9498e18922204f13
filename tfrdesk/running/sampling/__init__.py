"""Compiles a PyMC model and samples it. Only the sampler's process imports this."""
