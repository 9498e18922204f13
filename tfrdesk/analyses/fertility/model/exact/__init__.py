"""The posterior by numerical integration, with no sampling and no PyMC.

``nodes`` stands weighted points in for the priors; ``likelihood`` averages over them; ``pooling``
integrates over μ and σ; ``posterior`` puts these together; ``draws`` samples from the result.
"""
