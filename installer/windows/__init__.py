"""A setup program that installs for one user."""
