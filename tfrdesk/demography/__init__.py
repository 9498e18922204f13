"""Formulas that more than one analysis uses."""
