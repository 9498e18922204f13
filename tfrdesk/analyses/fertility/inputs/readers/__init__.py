"""From a file's records to counts, q5, registered TFR or reference schedules."""
