"""The parts of the window that only the reproduction analysis has."""
