"""The dialog that shows how a file was understood, and lets the user correct it."""
