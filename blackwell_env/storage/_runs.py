"""Saved runs: a history and its game in one file."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from blackwell_env._arrays import as_count, as_number
from blackwell_env._packing import unpack
from blackwell_env.history import COLUMNS, History, MoveStore
from blackwell_env.storage._archive import FilePath, Format, read_archive, write_archive
from blackwell_env.storage._games import restore_game, store_game
from blackwell_env.storage._spreadsheet import write_csv

RUN = Format("run", 1)

_FIGURES = ("distance", "scale", "bound", "proved_scale")
_CALLS = ("player_calls", "adversary_calls")
_ROWS_AT_ONCE = 10_000


def save_run(history: History, path: FilePath, **carried: Mapping[str, Any]) -> None:
    """Write ``history`` with its game, and with the content of any other files that it is to carry."""
    table = history._rows().copy()  # a view would keep the match from going on, if a traceback held on to it
    moves = {seat: _store_moves(store) for seat, store in history._moves.items()} if history.keeps_moves else None
    content = {
        "agent": history.agent,
        "adversary": history.adversary,
        "seed": history.seed,
        "seconds": history.seconds,
        "game": store_game(history.game),
        "columns": dict(zip(COLUMNS, table.T, strict=False)),
        "losses": table[:, len(COLUMNS) :],
        "moves": moves,
    }
    write_archive(path, RUN, {**content, **carried})


def load_run(path: FilePath) -> History:
    """Read what :func:`save_run` wrote."""
    with RUN.reading(path):
        stored = read_archive(path, RUN)
        game, columns, moves = restore_game(stored["game"]), stored["columns"], stored["moves"]
        seed = as_count(stored["seed"], "The seed")
        history = History(game, str(stored["agent"]), str(stored["adversary"]), seed, keep_moves=moves is not None)
        history.seconds = as_number(stored["seconds"], "The time")
        table = np.column_stack([*(columns[name] for name in COLUMNS), stored["losses"]]).astype(float, copy=False)
        if table.shape[1] != history._width or not np.isfinite(table[:, len(_FIGURES) :]).all():
            raise ValueError("its rounds do not fit its game")
        history._table.frombytes(table.ravel().view(np.uint8).data)
        for seat in history._moves if history.keeps_moves else ():
            _restore_moves(history._moves[seat], moves[seat], columns[seat])
        return history


def export_rounds(history: History, path: FilePath) -> None:
    """Write a row of CSV for each round."""
    by_party = [f"{figure} {party}" for figure in ("loss", "average") for party in history.game.parties]
    write_csv(path, ["t", *_FIGURES, *_CALLS, *by_party], _round_rows(history))


def _round_rows(history: History) -> Iterator[tuple[float, ...]]:
    columns = [
        np.arange(1, len(history) + 1),
        *(history._column(name) for name in _FIGURES),
        *(history._column(name).astype(int) for name in _CALLS),
        *history.losses.T,
        *history.averages.T,
    ]
    for start in range(0, len(history), _ROWS_AT_ONCE):
        yield from zip(*(column[start : start + _ROWS_AT_ONCE].tolist() for column in columns), strict=True)


def _store_moves(store: MoveStore) -> dict[str, Any]:
    ends = np.cumsum([len(move) for move in store.packed], dtype=np.int64)
    return {"packed": np.frombuffer(b"".join(store.packed), np.uint8), "ends": ends}


def _restore_moves(store: MoveStore, stored: Mapping[str, Any], numbers: np.ndarray) -> None:
    data, bounds = stored["packed"], [0, *stored["ends"].tolist()]
    if bounds != sorted(bounds) or bounds[-1] != data.size or not ((numbers >= 0) & (numbers < len(bounds) - 1)).all():
        raise ValueError("its moves do not fit its rounds")
    store.packed = [data[start:end].tobytes() for start, end in pairwise(bounds)]
    store._numbers = {move: number for number, move in enumerate(store.packed)}
    for move in store.packed:
        unpack(move, store.dim)  # so that damage shows now, and not in the middle of a figure
