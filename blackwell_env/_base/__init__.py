"""Helpers that know no game: checked numbers, safe files, compiling, progress and text. Every floor may use them."""
