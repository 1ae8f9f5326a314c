"""Saved runs: a history and its game in one file."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from blackwell_env._base.arrays import as_count, as_number, as_vector
from blackwell_env._base.files import FilePath
from blackwell_env._base.packing import unpack
from blackwell_env.errors import Witness
from blackwell_env.game import Game
from blackwell_env.history import CALLS, COLUMNS, MOVES, REASONS, History
from blackwell_env.history._moves import MOST_SOLUTIONS, MixtureStore, MoveStore
from blackwell_env.match._draws import as_confidence
from blackwell_env.storage._archive import Deferred, Format, read_archive, write_archive
from blackwell_env.storage._games import restore_game, store_game

RUN = Format("run", 4)

_ROWS_AT_ONCE = 10_000


def save_run(history: History, path: FilePath, **carried: Mapping[str, Any]) -> None:
    """Write ``history`` with its game, and with the content of any other files that it is to carry."""
    rounds = len(history)

    def part(columns: int | slice) -> Deferred:
        # A copy, since a view would keep the match from going on if a traceback held on to it.
        return Deferred(lambda: history._rows()[:rounds, columns].copy())

    moves = {seat: store_packed(store) for seat, store in history._moves.items()} if history.keeps_moves else None
    content = {
        "agent": history.agent,
        "adversary": history.adversary,
        "seed": history.seed,
        "seconds": history.seconds,
        "confidence": history.confidence,
        "witness": history.witness and vars(history.witness),
        "has_reasons": history.has_reasons,
        "dates": list(history.dates),
        "game": store_game(history.game),
        "columns": {name: part(column) for column, name in enumerate(COLUMNS)},
        "losses": part(history._losses),
        "directions": part(history._directions),
        "moves": moves,
        "mixtures": _store_mixtures(history._mixtures),
    }
    write_archive(path, RUN, {**content, **carried})


def load_run(path: FilePath) -> History:
    """Read what :func:`save_run` wrote, in this release or an earlier one."""
    with RUN.reading(path):
        stored = read_archive(path, RUN)
        if stored["version"] == 1:
            stored = _from_version_1(stored)
        if stored["version"] <= 2:
            stored = _from_version_2(stored)
        if stored["version"] <= 3:  # it had no games with a past
            stored["columns"]["severity"] = np.full(len(stored["losses"]), np.nan)
        game, seed = restore_game(stored["game"]), as_count(stored["seed"], "The seed")
        history = History(game, str(stored["agent"]), str(stored["adversary"]), seed, stored["moves"] is not None)
        history.seconds, history.has_reasons = as_number(stored["seconds"], "The time"), bool(stored["has_reasons"])
        history.confidence = None if stored["confidence"] is None else as_confidence(stored["confidence"])
        history.witness = stored["witness"] and _restore_witness(stored["witness"], game)
        _restore_table(history, stored)
        history._dates = tuple(map(str, stored["dates"]))
        if len(history._dates) not in (0, len(history)):
            raise ValueError("its dates do not fit its rounds")
        if history.keeps_moves:
            columns, moves = stored["columns"], stored["moves"]
            actions = restore_packed(game.player.dim, moves["action"], columns["action"], columns["committed"])
            replies = restore_packed(game.adversary.dim, moves["reply"], columns["reply"])
            history._moves = {"action": actions, "reply": replies}
            history._mixtures = _restore_mixtures(actions, stored["mixtures"])
        return history


def _from_version_1(stored: Mapping[str, Any]) -> dict[str, Any]:
    """Version 1 had no drawn play, and kept no reasons, witness, solutions or display."""
    columns, losses = stored["columns"], stored["losses"]
    absent = np.full(losses.shape, np.nan)
    return {
        **stored,
        "confidence": None,
        "witness": None,
        "has_reasons": False,
        "columns": {**columns, **dict.fromkeys(REASONS, absent[:, 0]), "committed": columns["action"]},
        "directions": absent,
        "mixtures": _store_mixtures(MixtureStore(MoveStore(0))),
    }


def _from_version_2(stored: Mapping[str, Any]) -> dict[str, Any]:
    """Version 2 had no scale bound, no unforeseen replies, no free rounds and no dates."""
    never = np.zeros(len(stored["losses"]))
    return {
        **stored,
        "dates": [],
        "columns": {**stored["columns"], "scale_bound": never * np.nan, "unforeseen": never, "free": never},
    }


def _restore_table(history: History, stored: Mapping[str, Any]) -> None:
    columns, losses, directions = stored["columns"], stored["losses"], stored["directions"]
    parts = *(columns[name] for name in COLUMNS), losses, directions
    shapes = [(len(losses),)] * len(COLUMNS) + [(len(losses), len(history.game.parties))] * 2
    finite = all(np.isfinite(part).all() for part in (losses, *(columns[name] for name in (*CALLS, *MOVES))))
    if [part.shape for part in parts] != shapes or not finite:
        raise ValueError("its rounds do not fit its game")
    for start in range(0, len(losses), _ROWS_AT_ONCE):
        rows = np.column_stack([part[start : start + _ROWS_AT_ONCE] for part in parts])
        history._table.frombytes(rows.astype(np.float64).tobytes())


def _restore_witness(stored: Mapping[str, Any], game: Game) -> Witness:
    direction = as_vector(stored["direction"], "The witness's direction", len(game.parties))
    reply = as_vector(stored["reply"], "The witness's reply", game.adversary.dim)
    return Witness(direction, reply, *as_vector([stored["forced"], stored["allowed"]], "The witness").tolist())


def store_packed(store: MoveStore) -> dict[str, Any]:
    ends = np.cumsum([len(move) for move in store.packed], dtype=np.int64)
    return {"packed": np.frombuffer(b"".join(store.packed), np.uint8), "ends": ends}


def restore_packed(dim: int, stored: Mapping[str, Any], *columns: np.ndarray) -> MoveStore:
    data, bounds = stored["packed"], [0, *stored["ends"].tolist()]
    if bounds != sorted(bounds) or bounds[-1] != data.size:
        raise ValueError("its moves do not fit its rounds")
    store = MoveStore(dim, [data[start:end].tobytes() for start, end in pairwise(bounds)])
    for numbers in columns:
        _require_kept(numbers, store)
    for move in store.packed:
        unpack(move, dim)  # so that damage shows now, and not in the middle of a figure
    return store


def _store_mixtures(store: MixtureStore) -> dict[str, Any]:
    return {"actions": np.fromiter(store.starts, np.int64), "records": np.array(store.records, np.float64)}


def _restore_mixtures(actions: MoveStore, stored: Mapping[str, Any]) -> MixtureStore:
    store, records = MixtureStore(actions), stored["records"].astype(np.float64)
    store.records.frombytes(records.tobytes())
    is_number, start = np.zeros(len(store.records), bool), 0
    for action in stored["actions"].tolist():
        store.starts[action] = start
        end = start + 1 + 2 * min(as_count(store.records[start], "A mixture's size", 1), MOST_SOLUTIONS)
        is_number[start + 1 : end : 2], start = True, end
    if start != len(store.records) or not np.isfinite(records).all():
        raise ValueError("its mixtures do not fit its moves")
    _require_kept(records[is_number], actions)
    return store


def _require_kept(numbers: np.ndarray, store: MoveStore) -> None:
    if not ((numbers >= 0) & (numbers < len(store.packed))).all():
        raise ValueError("its moves do not fit its rounds")
