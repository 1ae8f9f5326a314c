"""The arena in the page: a table of matches, and an attack on one agent."""
