"""Matches on a Dask cluster, whose machines need this package and none of the user's files."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Generator, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import cloudpickle

from blackwell_env.arena.tournaments._one_match import Key, MatchResult, PickledMatch, play
from blackwell_env.errors import BlackwellError, missing_extra

_SECONDS_TO_CONNECT = 10


def connect(address: str) -> Any:
    """A client of the scheduler at ``address``."""
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("A tournament on a cluster", "cluster") from None
    # Given no address, Dask would start a cluster of its own.
    if not isinstance(address, str) or not address.strip():
        raise BlackwellError(f"The scheduler is an address such as tcp://127.0.0.1:8786; got {address!r:.60}.")
    try:
        return Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise BlackwellError(
            f"Cannot reach a Dask scheduler at {address}: {error}. "
            "Give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786."
        ) from error


def on_cluster(tasks: Mapping[Key, PickledMatch], client: Any) -> Generator[tuple[Key, MatchResult], None, None]:
    """Each task's outcome, as it finishes."""
    from distributed import as_completed

    if tasks and not client.nthreads():
        warnings.warn("The scheduler has no workers yet; the tournament waits for one.", stacklevel=2)
    # Each game and strategy is sent once, as a task. Scattered data would be lost with the worker that held it.
    parts = {part for task in tasks.values() for part in task[:3]}
    sent = {part: client.submit(bytes, part, pure=False) for part in parts}
    keys = {
        client.submit(play, *(sent[part] for part in task[:3]), *task[3:], pure=False): key
        for key, task in tasks.items()
    }
    for future in as_completed(keys, loop=client.loop):
        try:
            outcome = future.result()
        except (CancelledError, OSError) as error:
            raise BlackwellError(
                f"The scheduler was lost ({type(error).__name__}). Run the tournament again to resume it."
            ) from error
        except Exception as error:  # such as a match that has killed worker after worker
            outcome = MatchResult(error=f"{type(error).__name__}: {error}")
        yield keys[future], outcome


@contextmanager
def local_code_by_value() -> Iterator[None]:
    """Have pickles hold the code of the modules and packages in the current folder, which a worker cannot import."""
    here, already = Path.cwd(), cloudpickle.list_registry_pickle_by_value()
    local = [module for name, module in list(sys.modules.items()) if name not in already and _is_in(here, name, module)]
    for module in local:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        for module in local:
            cloudpickle.unregister_pickle_by_value(module)


def _is_in(folder: Path, name: str, module: object) -> bool:
    file = getattr(getattr(module, "__dict__", {}).get("__spec__"), "origin", None)
    own = name == __name__.partition(".")[0]  # in a clone this package lies there too, and workers have their own
    return not own and file in (str(folder / f"{name}.py"), str(folder / name / "__init__.py"))
