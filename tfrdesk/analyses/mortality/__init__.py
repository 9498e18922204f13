"""Life tables for small areas, from deaths and population (Winant et al. 2023)."""
