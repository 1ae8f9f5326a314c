"""The server of ``blackwell live``: how it starts, what it serves and how it ends."""

import signal
import socket

import psutil
import pytest

from blackwell_env.cli import main

OWN_AGENT = """
from blackwell_agents import LeaderAgent

class Mine(LeaderAgent):
    pass
"""


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["vertex-covr"], "Did you mean"),
        (["--agent", "papr"], "Did you mean"),
        (["--data", "missing.txt"], "missing.txt"),
        (["--target", "1,2,3"], "3 entries"),
    ],
)
def test_a_mistake_exits_before_any_server_starts(arguments, cause, capsys, monkeypatch):
    monkeypatch.setattr("blackwell_env.view.dashboard._server.serve", lambda *_: pytest.fail("a server was started"))
    with pytest.raises(SystemExit, match="2"):
        main(["live", *arguments])
    assert cause in capsys.readouterr().err


def test_a_port_that_is_taken(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SystemExit, match="2"):
        main(["live", "--no-browser", "--port", str(taken.getsockname()[1])])
    assert "Cannot listen" in capsys.readouterr().err


@pytest.mark.browser
@pytest.mark.slow
def test_the_users_folder_is_used_and_not_served_and_ctrl_c_leaves_no_kernel(pages, tmp_path):
    (tmp_path / "mine.py").write_text(OWN_AGENT)
    (tmp_path / "path.txt").write_text("a b\nb c\n")
    (tmp_path / "private.png").write_text("private")
    (tmp_path / "voila.json").write_text('{"Voila": {"token": ""}}')
    arguments = "--data", "path.txt", "--agent", "mine:Mine", "--rounds", "100000"
    with pages.live(tmp_path, *arguments) as (server, address), pages.window() as page:
        root, process = address.partition("?")[0], psutil.Process(server.pid)
        assert "login" in page.request.get(root).url
        assert not process.children()
        page.goto(address)
        user = pages.User(page)
        user.sees("on path.txt")
        user.press("Play")
        pages.wait_until(lambda: user.round > 1)
        assert user.field("Player").input_value() == "mine:Mine"
        for name in ("private.png", "dashboard.ipynb"):
            assert page.request.get(f"{root}voila/files/{name}").status in (403, 404)
        listening = [one.laddr.ip for one in process.net_connections() if one.status == psutil.CONN_LISTEN]
        assert listening == ["127.0.0.1"]

        kernels = process.children(recursive=True)
        assert kernels
        server.send_signal(signal.SIGINT)
        assert server.wait(pages.PATIENCE) == 0
        assert not any(kernel.is_running() for kernel in kernels)
