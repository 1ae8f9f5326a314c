"""Step into: a round of the paper's algorithm, line by line."""
