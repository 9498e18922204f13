"""A Debian package and a portable archive."""
