"""The parts of the window that only the fertility analysis has."""
