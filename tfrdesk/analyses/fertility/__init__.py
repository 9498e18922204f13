"""Total fertility from counts of children and women (Schmertmann and Hauer 2019)."""
