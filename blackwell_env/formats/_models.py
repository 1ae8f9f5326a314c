"""Optimisation models in the formats LP and MPS, which HiGHS reads."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from blackwell_env.errors import BlackwellError
from blackwell_env.formats.problems import LinearModel
from blackwell_env.formats.text._source import Source

# An MPS file lists its rows, and an LP file starts with the sense of its objective, below any comments.
_STARTS = {
    "mps": re.compile(r"(?m)^ *ROWS *\n(?: *\*.*\n| *\n)*[ \t]+[NELG][ \t]"),
    "lp": re.compile(
        r"(?im)\A(?:[ \t]*(?:\\.*|/\*.*)?\n)*[ \t]*m(?:in|ax)(?:imi[sz]e|imum)?"
        r"(?::.*;|\s[\s\S]*?^[ \t]*(?:subject to|such that|s\.?t\.?:?|bounds|end)[ \t]*$)"
    ),
}
# Gurobi and others write indices in square brackets, which HiGHS takes for the start of a quadratic term.
_INDEX, _HIDDEN_INDEX = re.compile(r"(?<=[\w)\]])\[([^\[\]\s]*)\]"), re.compile(r"\{~(.*?)~\}")
# PuLP gives the sense of an MPS file only in this comment.
_PULP_MAXIMISES = re.compile(r"\*SENSE:Maximize")


def model_format(source: Source, head: str) -> str | None:
    """The format of a file that starts as a model does, or else is named as one."""
    by_content = (name for name, start in _STARTS.items() if start.search(head))
    return next(by_content, None) or next(filter(source.has_suffix, _STARTS), None)


def read_lp(source: Source) -> LinearModel:
    """A model in CPLEX's LP format."""
    if not re.search(r"(?i)\bend\b|;", source.text):  # with semicolons it is another dialect, as HiGHS will say
        raise _truncated(source, "End")
    return _read(source, _INDEX.sub(r"{~\1~}", source.text), "lp")


def read_mps(source: Source) -> LinearModel:
    """A model in the MPS format, free or fixed."""
    if not re.search(r"(?im)^\s*ENDATA", source.text):
        raise _truncated(source, "ENDATA")
    return _read(source, source.text, "mps")


def _truncated(source: Source, last: str) -> BlackwellError:
    return source.error(source.last_line, f"the file ends without {last}, so it may be truncated. Give a whole model.")


def _read(source: Source, text: str, suffix: str) -> LinearModel:
    highs = _loaded(source, text, suffix)
    if highs.getHessianNumNz():
        raise source.error(None, "the objective is quadratic, and only linear models can be played. Make it linear.")
    lp = highs.getLp()
    if not lp.num_col_:
        raise source.error(None, "the model has no variables. Give one that has something to decide.")
    matrix, count = lp.a_matrix_, lp.num_col_
    columns = np.repeat(np.arange(count), np.diff(matrix.start_))
    model = LinearModel(
        labels=_names(lp.col_names_, count, "x"),
        costs=np.array(lp.col_cost_),
        lower=np.array(lp.col_lower_),
        upper=np.array(lp.col_upper_),
        kinds=np.array([int(kind) for kind in lp.integrality_] or [0] * count, np.int64),
        constraints=_names(lp.row_names_, lp.num_row_, "constraint "),
        places=np.column_stack((np.array(matrix.index_, np.int64), columns)),
        coefficients=np.array(matrix.value_, np.float64),
        row_lower=np.array(lp.row_lower_, np.float64),
        row_upper=np.array(lp.row_upper_, np.float64),
        constant=float(lp.offset_),
        maximise=int(lp.sense_) < 0 or (_PULP_MAXIMISES.match(text) is not None and "OBJSENSE" not in text),
    )
    if not np.isfinite(np.concatenate((model.costs, model.coefficients, [model.constant]))).all():
        raise source.error(None, "a cost or a coefficient is infinite or no number. Give finite ones, below 1e20.")
    return model


def _loaded(source: Source, text: str, suffix: str) -> Any:
    """HiGHS reads only files, and tells their format by their name. What it has to say is in its log."""
    from blackwell_env._base.highs import highspy, new_model

    with tempfile.TemporaryDirectory(prefix="blackwell-") as folder:
        path, log = Path(folder, f"model.{suffix}"), Path(folder, "log")
        path.write_bytes(text.encode(errors="replace") + b"\n")
        highs = new_model(log_to_console=False, output_flag=True, log_file=str(log))
        status = highs.readModel(str(path))
        highs.setOptionValue("log_file", "")
        said = log.read_text("utf-8", "replace").replace(str(path), "the file")
    errors, warnings = (re.findall(rf"(?m)^{kind}:\s*(.{{1,200}})", said) for kind in ("ERROR", "WARNING"))
    if status == highspy.HighsStatus.kError:
        cause = errors[0] if errors else "it gives no reason"
        dialect = "CPLEX's LP format" if suffix == "lp" else "MPS"
        raise source.error(None, f"HiGHS cannot read the model ({cause}). Correct it, or export it again as {dialect}.")
    source.notes.extend(f"In reading the model, HiGHS said: {warning.rstrip('.')}." for warning in warnings[:3])
    return highs


def _names(given: list[str], count: int, stem: str) -> tuple[str, ...]:
    names = given if len(given) == count else [""] * count
    return tuple(_HIDDEN_INDEX.sub(r"[\1]", name) or f"{stem}{at + 1}" for at, name in enumerate(names))
