"""The sheet of fertility rates."""
