"""The app as one self-contained folder, frozen by PyInstaller."""
