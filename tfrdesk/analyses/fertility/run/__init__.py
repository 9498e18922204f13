"""A run of the fertility analysis: what it is given, how it is carried out, what it found."""
