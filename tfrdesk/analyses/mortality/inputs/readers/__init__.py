"""From a file's records to deaths, reference schedules or facts about areas."""
