"""Setting up a checkout, and packaging the app. Needs only the standard library to start."""
