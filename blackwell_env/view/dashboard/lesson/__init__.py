"""The lesson: a row of small challenges on the real board, from two farms and a fox to the paper's algorithm."""
