"""Suggestions: options under which a user's data makes a game worth watching."""
