"""Real servers and real Chromium, for the tests and the benchmark."""

import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import textwrap
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

from blackwell_env import make_game

PATIENCE = int(os.environ.get("BLACKWELL_PATIENCE", 120))
WINDOW, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
CHROMIUM = os.environ.get("BLACKWELL_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"

expect.set_options(timeout=PATIENCE * 1000)


def wait_until(condition):
    """The first true value of ``condition()``."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.05)
    return value


@contextmanager
def running(command, folder, python=sys.executable, **options):
    """A process, which is ended afterwards."""
    with subprocess.Popen([python, "-m", *command], cwd=folder, text=True, **options) as process:
        try:
            yield process
        finally:
            process.send_signal(signal.SIGTERM)
            try:
                process.wait(PATIENCE)
            finally:
                process.kill()


@contextmanager
def live(folder, *arguments, python=sys.executable):
    """``blackwell live`` in ``folder``: its process and its address."""
    command = ["blackwell_env.cli", "live", *arguments, "--no-browser"]
    with running(command, folder, python, stdout=subprocess.PIPE) as process:
        address = process.stdout.readline().strip()
        assert address.startswith("http://127.0.0.1:")
        yield process, address


@contextmanager
def lab(folder, source):
    """JupyterLab with settings of its own, and the address of a notebook whose one cell is ``source``.

    The same server has Notebook 7, at the address with ``notebooks`` in place of ``lab/tree``.
    """
    import nbformat

    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)], metadata=kernel)
    nbformat.write(notebook, Path(folder, "game.ipynb"))
    home, token = Path(folder, ".jupyter"), secrets.token_hex(16)
    places = {f"JUPYTER_{name}_DIR": str(home / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    settings = home / "CONFIG/lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')  # its prompt covers buttons
    command = [
        *("jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--log-level=ERROR"),
        f"--IdentityProvider.token={token}",
        # None of these may reach for the internet.
        *("--LabApp.news_url=None", "--LabApp.extension_manager=readonly"),
        "--ServerApp.tornado_settings={'page_config_data': {'buildCheck': False}}",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with running(command, folder, env=os.environ | places):
        record = wait_until(lambda: "".join(file.read_text() for file in home.glob("RUNTIME/jpserver-*.json")))
        yield f"http://127.0.0.1:{json.loads(record)['port']}/lab/tree/game.ipynb?token={token}"


@contextmanager
def marimo(folder, source):
    """marimo's editor with settings of its own, and the address of a notebook whose one cell is ``source``."""
    Path(folder, "game.py").write_text(_MARIMO_NOTEBOOK.format(textwrap.indent(source, "    ")))
    Path(folder, ".marimo.toml").write_text("[runtime]\nauto_instantiate = true\n")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port, token = free.getsockname()[1], secrets.token_hex(16)
    command = ["marimo", "-q", "edit", "game.py", "--headless", "--skip-update-check", "--host=127.0.0.1"]
    places = {f"XDG_{name}_HOME": str(Path(folder, name)) for name in ("CONFIG", "STATE")}
    with running([*command, f"--port={port}", f"--token-password={token}"], folder, env=os.environ | places) as server:
        wait_until(lambda: any(one.status == "LISTEN" for one in psutil.Process(server.pid).net_connections()))
        yield f"http://127.0.0.1:{port}/?access_token={token}"


_MARIMO_NOTEBOOK = """import marimo

app = marimo.App(width="full")


@app.cell
def _():
{}
    return
"""


@contextmanager
def window(**options):
    """A page in Chromium. An error in the page's scripts fails whatever used it."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        page, errors = browser.new_page(**{"viewport": WINDOW} | options), []
        page.set_default_timeout(PATIENCE * 1000)
        page.on("pageerror", lambda error: errors.append(error.stack or error.message))
        try:
            yield page
        finally:
            browser.close()
        assert not [error for error in errors if "blob:" in error]


class User:
    """Someone at a board, who knows only what the page shows."""

    def __init__(self, page):
        self.page, self.root = page, page.locator(".blackwell-board")
        self.error = self.root.locator(".bw-message[data-failed]:visible")
        self.plane, self.picture = self.root.locator(".bw-plane"), self.root.locator(".bw-surface")
        self.reaches(0)

    @property
    def round(self):
        return int(self.root.get_attribute("data-round"))

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def press(self, *names):
        for name in names:
            self.button(name).click()

    def keys(self, *names):
        for name in names:
            self.page.keyboard.press(name)

    def field(self, name):
        return self.root.get_by_label(name, exact=True)

    def choose(self, name, option):
        self.field(name).select_option(option)

    def type(self, name, text):
        self.field(name).fill(text)
        self.field(name).press("Enter")

    def thing(self, name):
        return self.picture.get_by_text(name, exact=True)

    def pick(self, *names):
        for name in names:
            self.thing(name).click()

    def upload(self, name, path):
        with self.page.expect_file_chooser() as chooser:
            self.press(name)
        chooser.value.set_files(path)

    def download(self, name, path):
        with self.page.expect_download() as download:
            self.press(name)
        download.value.save_as(path)
        return path

    def step(self, count):
        """Move on by keyboard, ten rounds at a time where that is possible."""
        goal = self.round + count
        self.root.focus()
        self.keys(*["Shift+ArrowRight"] * (count // 10), *["ArrowRight"] * (count % 10))
        self.reaches(goal)

    def start(self, game):
        self.choose("Game", game)
        self.sees(make_game(game).about.story)
        self.reaches(0)

    def sees(self, text):
        expect(self.root).to_contain_text(text, use_inner_text=True)

    def reaches(self, t):
        expect(self.root).to_have_attribute("data-round", str(t))

    def waits_for_stillness(self):
        """Until the round's animation has ended and the picture has stopped gliding."""
        expect(self.root).not_to_have_attribute("data-animating", "")
        wait_until(lambda: self.root.evaluate(_STILL))


_STILL = """async root => {
    const before = root.innerHTML;
    for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame);
    return root.innerHTML === before;
}"""


def barriers(page, within="html"):
    """What axe-core finds inside the selector ``within``, in the light theme and in the dark one: a line for each."""
    if not AXE.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("axe-core is missing: run `npm install`")
    page.evaluate(AXE.read_text(encoding="utf-8"))
    found = []
    for theme in ("dark", "light"):
        page.emulate_media(color_scheme=theme)
        expect(page.locator(f".bw-themed:not([data-theme={theme}]):visible")).to_have_count(0)
        found += [f"{theme}: {line}" for line in page.evaluate(_BARRIERS, within)]
    return found


_BARRIERS = """async within => {
    await Promise.allSettled(document.getAnimations().map(fading => fading.finished));
    const {violations} = await axe.run(within, {preload: false, resultTypes: ["violations"]});
    return violations.flatMap(({id, nodes}) => nodes.map(node => `${id} at ${node.target}: ${node.failureSummary}`));
}"""


def run_first_cell(page, address):
    """The user of the dashboard in the notebook at ``address``."""
    page.goto(address)
    if "/lab/" in address:
        expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
    else:  # Notebook 7 has no status bar
        expect(page.locator(".jp-Toolbar-kernelName")).to_contain_text("Python 3")
        expect(page.locator(".jp-Notebook-ExecutionIndicator")).to_have_attribute("data-status", "idle")
    page.locator(".jp-Cell .cm-content").first.click()
    page.keyboard.press("Control+Enter")
    return User(page)
