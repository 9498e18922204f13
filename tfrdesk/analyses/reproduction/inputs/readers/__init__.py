"""From a file's records to fertility rates."""
