"""Plots of chains and posteriors."""
