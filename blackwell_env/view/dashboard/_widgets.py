"""Small widgets in the dashboard's look. Users' text goes only where neither HTML nor MathJax will read it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

import ipywidgets as widgets

from blackwell_env.view.dashboard._setup import Upload

STYLE = """<style>
.bw { gap: 3px; max-width: 1320px; width: 100%; }
.bw .jupyter-widgets { margin: 0; }
.bw .widget-html-content { line-height: 1.4; overflow-wrap: anywhere; }
.bw .bw-row { flex-flow: row wrap; align-items: center; gap: 3px 8px; overflow: visible; flex: none; }
.bw .bw-row .widget-label { width: auto; margin-right: 5px; color: var(--jp-ui-font-color2); }
.bw .jupyter-button { width: auto; padding: 0 12px; border-radius: 4px; }
/* Its own text ends in a count of files. */
.bw .widget-upload { font-size: 0; }
.bw .widget-upload::before { content: attr(title); font-size: var(--jp-widgets-font-size); }
.bw .bw-play { width: 76px; font-weight: bold; color: white; background: #0072B2; }
.bw .bw-picture { width: 100%; height: auto; }
.bw .bw-status { min-height: 20px; font-variant-numeric: tabular-nums; }
.bw .bw-error, .bw .bw-note { padding: 1px 8px; border-radius: 4px; color: #222; white-space: pre-wrap; }
.bw .bw-error { background: #FBE3D3; border-left: 4px solid #D55E00; }
.bw .bw-note { background: #E1F0F8; border-left: 4px solid #0072B2; }
.bw .bw-badge { padding: 3px 9px; border-radius: 11px; color: #222; background: #FBEBC4; white-space: nowrap; }
.bw .bw-approachable { background: #C5E8DC; }
.bw .bw-not-approachable { background: #FBD3B8; }
.bw .bw-lanes { display: flex; gap: 20px; }
.bw .bw-lines { flex: 1; display: grid; grid-template-columns: max-content 1fr; gap: 1px 12px; align-content: start; }
.bw .bw-chips { max-height: 112px; overflow-y: auto; gap: 3px; }
.bw .bw-chips .bw-row { gap: 3px; }
.bw .bw-chips b { margin-right: 6px; }
.bw .bw-chips .jupyter-button { height: 22px; line-height: 22px; padding: 0 7px; }
.bw .bw-chips .mod-primary { color: white; background: #0072B2; }
.bw .bw-chips .mod-warning { color: white; background: #D55E00; }
.bw .widget-tab-contents { padding: 6px 10px !important; }
.bw .lm-TabBar-tab { flex: 0 1 160px !important; }
.bw a[download] { color: var(--jp-content-link-color); text-decoration: underline; }
</style>"""


class Controls:
    """A group of widgets that can be set from the desk without that being taken for the user's doing."""

    _syncing = False

    @contextmanager
    def syncing(self) -> Iterator[None]:
        """Changes made in this block call nobody."""
        self._syncing = True
        try:
            yield
        finally:
            self._syncing = False

    def on_change(self, widget: Any, act: Callable[[Any], object], trait: str = "value") -> Any:
        """``widget``, which now calls ``act`` with each value that the user gives it."""
        widget.observe(lambda change: None if self._syncing else act(change["new"]), trait)
        return widget


def button(text: str, act: Callable[[], object], tooltip: str = "") -> widgets.Button:
    """A button that calls ``act``."""
    made = widgets.Button(description=text, tooltip=tooltip)
    made.on_click(lambda _: act())
    return made


def upload_button(text: str, act: Callable[[Upload], object]) -> widgets.FileUpload:
    """A button that asks for a file, and calls ``act`` with it."""
    made = widgets.FileUpload(description=text, icon="", tooltip=text)

    def receive(change: Any) -> None:
        for file in change["new"]:
            made.value = ()  # or the kernel would keep every file, and the same one could not be sent again
            act(Upload(file["name"], bytes(file["content"])))

    made.observe(receive, "value")
    return made


def field(kind: type, text: str, width: int, tooltip: str = "", **traits: Any) -> Any:
    """An input of ``width`` pixels, its label included."""
    return kind(description=text, tooltip=tooltip, layout={"width": f"{width}px"}, **traits)


def row(*children: widgets.Widget) -> widgets.HBox:
    """Widgets side by side, which wrap in a narrow window."""
    return widgets.HBox(children).add_class("bw-row")


def tag(name: str, text: object, **attributes: str) -> str:
    """An HTML element that holds ``text`` as text."""
    written = "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items())
    return f"<{name}{written}>{escape(str(text)).encode(errors='replace').decode()}</{name}>"


def set_visible(widget: widgets.DOMWidget, visible: bool) -> None:
    """Show a widget, or take it out of the layout."""
    widget.layout.display = None if visible else "none"


def close(widget: widgets.Widget) -> None:
    """Free a widget and all in it; the kernel keeps each one until it is closed."""
    for part in (*getattr(widget, "children", ()), getattr(widget, "layout", None), getattr(widget, "style", None)):
        if part is not None:
            close(part)
    widget.close()
