"""What a lecturer runs: read the submissions, mark them, and write the gradebook and the marking page."""
