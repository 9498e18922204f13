"""A No-U-Turn sampler that keeps nothing of a draw once it has been handed on.

It is for models with very many coordinates. nutpie 0.16.8, the last for Python 3.11, holds on to
the position and gradient of every step whatever it is told: over 25 GB for a large state. Later
versions don't, so this package can go when Python 3.11 does.
"""
