"""A run of the mortality analysis: what it is given, how it is carried out, what it found."""
