"""PC-Axis and JSON-stat: tables that come as a cube of numbers, with a list of its axes."""
