"""An application in a disk image."""
