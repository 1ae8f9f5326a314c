"""The controls that bring files from the user's machine, and hand files back to it."""

from __future__ import annotations

import base64
import re
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import ipywidgets as widgets

from blackwell_env.view.dashboard._driver import Driver
from blackwell_env.view.dashboard._session import Desk
from blackwell_env.view.dashboard._settings import Settings
from blackwell_env.view.dashboard._setup import Upload
from blackwell_env.view.dashboard._widgets import button, row, tag, upload_button
from blackwell_env.view.figures._export import save_gif

_SOURCES = (
    "A run comes from here or from <code>blackwell play --save</code>, "
    "and a trained adversary from <code>blackwell stress --save</code>."
)


class Transfer:
    """A file is offered as a link that holds its bytes, so it reaches the browser wherever the kernel runs."""

    def __init__(self, desk: Desk, driver: Driver, settings: Settings, save_picture: Callable[[Path], None]) -> None:
        self._desk, self._driver = desk, driver
        self._link = widgets.HTML()
        kinds: list[tuple[str, str, Callable[[Path], None]]] = [
            ("Save the run", ".npz", lambda path: desk.play.history.save(path)),
            ("Save the rounds", ".csv", lambda path: desk.play.history.to_csv(path)),
            ("Save the figure", ".png", save_picture),
            ("Save it as PDF", ".pdf", save_picture),
            ("Save an animation", ".gif", lambda path: save_gif(desk.play.history, path)),
        ]
        saves = [button(text, partial(self._save, suffix, write), f"As {suffix}") for text, suffix, write in kinds]
        loads = (
            upload_button("Load a run", self._load),
            upload_button("Load an adversary", partial(settings.change, "adversary")),
        )
        self.widget = widgets.VBox(
            [row(*saves, self._link), row(*loads, widgets.HTML(_SOURCES))], layout={"grid_gap": "6px"}
        )

    def _save(self, suffix: str, write: Callable[[Path], None]) -> None:
        def offer() -> None:
            history = self._desk.play.history
            name = re.sub(r"[^\w-]+", "_", f"{history.game.name}-{history.agent}-{history.adversary}")[:60] + suffix
            with tempfile.TemporaryDirectory(prefix="blackwell-") as folder:
                write(path := Path(folder, name))
                content = path.read_bytes()
            address = "data:application/octet-stream;base64," + base64.b64encode(content).decode()
            text = f"Download {name} ({len(content) / 1000:,.0f} kB)"
            self._link.value = tag("a", text, href=address, download=name)

        self._link.value = ""
        self._driver.submit(offer, "Writing the file")

    def _load(self, upload: Upload) -> None:
        self._driver.pause()
        self._driver.submit(lambda: self._desk.load(upload), "Reading the run")
