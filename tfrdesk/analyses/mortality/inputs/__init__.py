"""The sheets of deaths and of areas, and how they become observations."""
