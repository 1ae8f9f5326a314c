"""Serving the dashboard with Voila, to this machine's user alone."""

from __future__ import annotations

import asyncio
import json
import logging
import os
import secrets
import shutil
import signal
import socket
import threading
import webbrowser
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from tornado.web import RequestHandler
from traitlets.config import Config
from voila.app import Voila

from blackwell_env.errors import BlackwellError
from blackwell_env.view.dashboard._served import ARGUMENTS

_HOST = "127.0.0.1"
_NOTEBOOK = Path(__file__).with_name("page") / "dashboard.ipynb"
# Voila's template links to style sheets on the internet, for which a browser that is offline would wait.
_OWN_ORIGIN_ONLY = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'self'"


def serve(arguments: Mapping[str, Any], port: int, browser: bool, announce: Callable[[str], None]) -> None:
    """Serve ``Dashboard(**arguments)`` until Ctrl-C. Port 0 takes a free one; ``announce`` is told the address."""
    try:
        sockets = bind_sockets(port, _HOST)
    except OSError as error:
        raise BlackwellError(
            f"Cannot listen on port {port}: {error.strerror}. Choose another, or drop --port to take a free one."
        ) from error
    token = secrets.token_hex(24)
    port = sockets[0].getsockname()[1]
    address = f"http://{_HOST}:{port}/?token={token}"
    os.environ[ARGUMENTS] = json.dumps({"folder": os.getcwd(), "arguments": arguments})

    def ready() -> None:
        announce(address)
        if browser:  # a browser in the terminal would not return
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    logging.getLogger("tornado.general").setLevel(logging.ERROR)  # it warns about Jupyter's own defaults
    server = _Server(config=_config(token, port))
    server.sockets, server.ready = sockets, ready
    server.initialize([])
    server.start()


def _config(token: str, port: int) -> Config:
    return Config(
        Voila={
            "notebook_path": str(_NOTEBOOK),
            "ip": _HOST,
            "port": port,
            "token": token,
            "config_file_paths": [],  # a voila.json in the user's folder could undo all of this
            "log_level": logging.ERROR,
            "tornado_settings": {
                "allow_remote_access": False,
                "headers": {"Content-Security-Policy": _OWN_ORIGIN_ONLY},
                "log_function": lambda handler: None,
            },
        },
        VoilaConfiguration={
            "file_allowlist": [],
            "file_denylist": [".*"],
            "show_tracebacks": True,
            "prelaunch_hook": _set_xsrf_cookie,
        },
        # A tab that dies without a word leaves its kernel playing; keep none of its frames, and end it in time.
        MappingKernelManager={"buffer_offline_messages": False, "cull_idle_timeout": 600, "cull_interval": 60},
        KernelManager={"transport_encryption": "auto"},
    )


def _set_xsrf_cookie(request: RequestHandler, **_: Any) -> None:
    """A closing tab asks for its kernel to be ended, which is refused without this cookie."""
    request.xsrf_token  # noqa: B018 (reading it sets the cookie)


class _Server(Voila):
    """Voila on sockets that are already bound. Its own way prints and opens an address without the token."""

    sockets: list[socket.socket]
    ready: Callable[[], None]

    def init_settings(self) -> dict[str, Any]:
        settings = super().init_settings()
        self.kernel_spec_manager.kernel_dirs = []  # which leaves one kernel: that of this Python
        return settings

    def listen(self) -> None:
        asyncio.run(self._serve())

    async def _serve(self) -> None:
        loop, ended = asyncio.get_running_loop(), asyncio.Event()
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda *_: loop.call_soon_threadsafe(ended.set))
        server = HTTPServer(self.app)
        server.add_sockets(self.sockets)
        try:
            self.ready()
            await ended.wait()
        finally:
            server.stop()
            await self.kernel_manager.shutdown_all(now=True)
            shutil.rmtree(self.connection_dir, ignore_errors=True)
