"""What the analyses' recipes share, to turn records or the app's own columns into a sheet."""
