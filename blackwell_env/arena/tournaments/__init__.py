"""Many matches at once, on this machine or a cluster."""
