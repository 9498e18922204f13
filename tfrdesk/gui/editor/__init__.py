"""The spreadsheet of counts."""
