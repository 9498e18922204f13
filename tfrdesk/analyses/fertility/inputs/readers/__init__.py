"""From a file's records to counts, q5 or registered TFR."""
