"""Runs, the sampler that carries them out, and the diagnostics of its draws."""
