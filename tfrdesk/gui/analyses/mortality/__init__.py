"""The parts of the window that only the mortality analysis has."""
