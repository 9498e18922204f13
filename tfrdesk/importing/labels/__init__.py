"""Stage 3: the age, sex, period, measure and area of each row and each column of numbers."""
