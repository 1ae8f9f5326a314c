"""Makes the environments' ids known to ``gymnasium.make``."""

import gymnasium


def register() -> None:
    """Register both ids. Their classes are imported only when one is made."""
    # The passive checker would warn about vector rewards; the tests run the full checkers instead.
    for seat in ("Player", "Adversary"):
        gymnasium.register(f"blackwell_env/{seat}-v0", f"blackwell_env.envs:{seat}Env", disable_env_checker=True)
