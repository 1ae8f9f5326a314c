"""Training, stress tests and tournaments."""

__all__: list[str] = []
