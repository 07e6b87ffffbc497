"""A census: classifying a range of matrices, keeping the tally, and checking it."""
