"""The live page: its board, its controls and its server."""
