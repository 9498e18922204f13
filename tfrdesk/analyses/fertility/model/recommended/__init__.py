"""What the recommended model adds to the published one.

``nations`` finds each population's country and its figures; ``migration`` sets the shift and the
error that the women's ages call for; ``surveys`` allows for standard errors; ``smoothing`` predicts
an area from what is known of others; ``doubts`` says what a user should know of all this.
"""
