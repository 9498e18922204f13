"""The sheet of counts."""
