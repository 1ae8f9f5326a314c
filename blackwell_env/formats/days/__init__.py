"""Tables of days: what happened to each of some named things, day by day."""
