"""What the browser is sent: scenes, pictures and captions as plain data."""
