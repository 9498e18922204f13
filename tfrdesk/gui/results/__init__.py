"""The pages that show a finished run."""
