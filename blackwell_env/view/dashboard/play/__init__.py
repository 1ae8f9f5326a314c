"""What is being played, and all that can be done to it, without a widget."""
