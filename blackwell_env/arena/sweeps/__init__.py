"""Sweeps: how distance, bound and oracle calls change with the length of a match."""
