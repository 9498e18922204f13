"""What a cell or a label says, wherever it stands. Every stage reads words through this."""
