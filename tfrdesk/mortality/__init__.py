"""Mortality schedules and life tables."""
