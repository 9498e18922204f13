"""What the public functions and the commands of all analyses share."""
