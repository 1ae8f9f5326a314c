"""The readers of finite games."""
