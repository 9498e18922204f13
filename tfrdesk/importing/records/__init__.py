"""Stage 4: a record for each number."""
