"""What the menus' commands do. None of them blocks the window."""
