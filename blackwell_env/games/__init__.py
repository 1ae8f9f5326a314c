"""The built-in games, one module a problem. Build them with :func:`blackwell_env.make_game`."""

__all__: list[str] = []
