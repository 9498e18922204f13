"""The widgets that are peculiar to each analysis."""
