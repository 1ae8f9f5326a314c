"""A backtest as a page for someone who decides. It has no script, and prints on a sheet or two."""

from __future__ import annotations

import base64
from collections.abc import Mapping, Sequence
from html import escape

from matplotlib.figure import Figure

_SUMMARY_ROWS = 3
_STYLE = """
.bw-backtest { max-width: 58em; margin: 0 auto; font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
.bw-backtest h1 { font-size: 1.6em; line-height: 1.25; }
.bw-backtest h2 { font-size: 1.15em; margin-top: 1.6em; }
.bw-backtest img { width: 100%; }
.bw-backtest div { overflow-x: auto; }
.bw-backtest table { border-collapse: collapse; width: 100%; overflow-wrap: normal; }
.bw-backtest th, .bw-backtest td { padding: .25em .6em; text-align: right; font-variant-numeric: tabular-nums; }
.bw-backtest tr > :first-child { text-align: left; }
.bw-backtest tr > :nth-child(5) { background: #0072b21a; }
.bw-backtest tbody { border-block: 1px solid #888; }
.bw-backtest tfoot { font-weight: 600; }
"""


def article(verdict: str, figure: Figure, table: Sequence[Sequence[str]], sections: Mapping[str, Sequence[str]]) -> str:
    """The verdict's first sentence is the headline, and the figure and the table open the first section."""
    headline, _, rest = verdict.partition(". ")
    picture = base64.b64encode(figure._repr_png_()).decode()  # type: ignore[attr-defined]
    parts = {"thead": table[:1], "tbody": table[1:-_SUMMARY_ROWS], "tfoot": table[-_SUMMARY_ROWS:]}
    rows = "".join(f"<{part}>{''.join(_row(row, part) for row in rows)}</{part}>" for part, rows in parts.items())
    exhibits = f'<img alt="The table below, as bars and curves" src="data:image/png;base64,{picture}">'
    exhibits += f"<div><table>{rows}</table></div>"
    body = "".join(
        _tag("h2", heading) + exhibits * (at == 0) + "".join(_tag("p", line) for line in lines)
        for at, (heading, lines) in enumerate(sections.items())
    )
    return (
        f'<style>{_STYLE}</style><article class="bw-backtest">{_tag("h1", headline)}{_tag("p", rest)}{body}</article>'
    )


def whole_page(content: str) -> str:
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; img-src data:; '
        "style-src 'unsafe-inline'\">\n"
        "<title>Would a rota have helped?</title>\n"
        f'<body style="margin: 2em 1em; color: #222">{content}</body>\n</html>\n'
    )


def _row(cells: Sequence[str], part: str) -> str:
    return f"<tr>{''.join(_tag('th' if part == 'thead' else 'td', cell) for cell in cells)}</tr>"


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text.replace('`', '') if name == 'p' else text)}</{name}>"
