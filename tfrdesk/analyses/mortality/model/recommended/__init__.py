"""The recommended model: the region's death rates, times lasting differences of each area."""
