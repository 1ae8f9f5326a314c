"""The files that the page hands to the user."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path

from blackwell_env.view.dashboard.board._html import SharedRun, write_html
from blackwell_env.view.dashboard.frames._presenter import Presenter
from blackwell_env.view.dashboard.play._session import Session
from blackwell_env.view.scene import FINE


def download(session: Session, presenter: Presenter, suffix: str) -> tuple[str, bytes]:
    """The name and the content of the file with that suffix."""
    history = session.history
    name = re.sub(r"[^\w-]+", "_", f"{history.game.name}-{history.agent}-{history.adversary}")[:60] + suffix
    with tempfile.TemporaryDirectory(prefix="blackwell-") as folder:
        path = Path(folder, name)
        if suffix == ".html":
            histories = [contestant.history for contestant in session.matches.contestants]
            run = SharedRun(histories, session.setup.data_name, session.preferences.pair, *presenter.findings())
            write_html(run, path, session.progress)
        elif suffix == ".npz":
            history.save(path)
        elif suffix in (".csv", ".xlsx"):
            history.to_csv(path)
        else:
            _save_picture(session, presenter, path)
        return name, path.read_bytes()


def _save_picture(session: Session, presenter: Presenter, path: Path) -> None:
    from blackwell_env.view.figures._export import save_figure, write_gif
    from blackwell_env.view.figures._run_figure import RunFigure
    from blackwell_env.view.figures._trajectory import View

    if path.suffix == ".gif":
        write_gif(session.history, path, progress=session.progress)
        return
    agents = [contestant.history.agent for contestant in session.matches.contestants]
    view = View(session.preferences.pair, session.preferences.infeasible)
    drawing = RunFigure(session.game, agents, session.setup.rounds, session.history.adversary, view)
    drawing.distance.warn(session.history.warnings)
    drawing.show(presenter.scenes(FINE, seconds=1))
    save_figure(drawing.figure, path)
