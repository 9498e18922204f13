"""The document that a user works on, and its file."""
