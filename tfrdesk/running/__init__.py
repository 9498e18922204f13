"""A run as a value, and how it is carried out and judged."""
