"""How work that is resumed knows that its settings and strategies are still the same."""

from __future__ import annotations

import inspect
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from blackwell_env.arena.learning._policy import Policy
from blackwell_env.storage._archive import digest

_PLAIN = (str, int, float, np.generic, np.ndarray)


def strategy_fingerprint(strategy: Any) -> str:
    """It changes with a policy's weights, and with the plain arguments that a strategy keeps under their own names."""
    if pilot := getattr(strategy, "_pilot", None):
        model = pilot.model
        weights = model._layers if isinstance(model, Policy) else getattr(model, "parameters_to_vector", list)()
        return digest([weights, pilot.noise])
    kept = {name: getattr(strategy, name, None) for name in inspect.signature(type(strategy)).parameters}
    return digest([type(strategy).__name__, {name: value for name, value in kept.items() if isinstance(value, _PLAIN)}])


def differences(before: Mapping[str, Any], now: Mapping[str, Any]) -> Iterator[str]:
    """How two sets of settings differ, in words. A setting that is a mapping holds a fingerprint for each name."""
    for setting, value in now.items():
        old = before.get(setting)
        if old == value:
            continue
        if not (isinstance(old, dict) and isinstance(value, dict)):
            yield f"{setting} was {old}, not {value}"
        elif old.keys() != value.keys():
            yield f"{setting} was {', '.join(old)}, not {', '.join(value)}"
        else:
            yield from (f"the data or options of {name} have changed" for name in value if old[name] != value[name])
