"""Microdata: files with a row for each person, which are counted up into an ordinary table."""
