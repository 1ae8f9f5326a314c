"""Run notebooks and store their outputs. In the project's folder, run: python -m notebooks.remake [NOTEBOOK ...]

Each notebook ends with a cell that asserts what its prose says, so outputs that contradict it are never stored.
"""

import base64
import io
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

NOTEBOOKS = sorted(Path(__file__).parent.glob("*.ipynb"))
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
WIDGET = "application/vnd.jupyter.widget-view+json"


def executed(file: Path) -> nbformat.NotebookNode:
    """The notebook with fresh outputs, from an empty folder, and without anything that belongs to one machine."""
    notebook = nbformat.read(file, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        resources = {"metadata": {"path": folder}}
        NotebookClient(notebook, timeout=600, resources=resources, record_timing=False, coalesce_streams=True).execute()
    notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    for cell in notebook.cells:
        if "outputs" in cell:  # a widget is dead without its kernel, and a still picture follows it
            cell.outputs = [output for output in cell.outputs if WIDGET not in output.get("data", ())]
        for output in cell.get("outputs", ()):
            if "image/png" in output.get("data", ()):
                output.data = {"image/png": with_palette(output.data["image/png"]), "text/plain": "<a picture>"}
    return notebook


def with_palette(png: str) -> str:
    """The same picture in a third of the space."""
    picture, stream = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB"), io.BytesIO()
    picture.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(stream, "PNG", optimize=True)
    return base64.b64encode(stream.getvalue()).decode()


if __name__ == "__main__":
    for file in list(map(Path, sys.argv[1:])) or NOTEBOOKS:
        nbformat.write(executed(file), file)
        print(f"{file.name}: {file.stat().st_size // 1000} kB")
