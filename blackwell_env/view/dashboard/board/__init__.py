"""The board as a widget, as an HTML file, and as a still picture."""
