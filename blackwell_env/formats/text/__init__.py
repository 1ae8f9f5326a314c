"""From bytes to text, numbers and tables: what all readers share."""
