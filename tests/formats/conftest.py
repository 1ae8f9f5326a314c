from pathlib import Path

import pytest

from blackwell_env.errors import BlackwellError
from blackwell_env.formats import read


@pytest.fixture(scope="session")
def samples():
    """The project's own small file of each text format, by name."""
    return {path.name: path.read_text(encoding="utf-8") for path in sorted((Path(__file__).parent / "data").iterdir())}


@pytest.fixture(scope="session")
def write(tmp_path_factory):
    """Save text or bytes under a name that gives no hint of the format."""
    path = tmp_path_factory.mktemp("formats") / "instance"

    def write(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(scope="session")
def load(write):
    return lambda content, format=None, kind=None: read(write(content), format, kind=kind)


@pytest.fixture(scope="session")
def refusal(load):
    """The message with which some content is refused, from just after the file's name."""

    def refusal(content, format=None, kind=None):
        with pytest.raises(BlackwellError, match=r"instance[,:]") as caught:
            load(content, format, kind)
        return str(caught.value).partition("instance")[2].lstrip(",: ")

    return refusal


@pytest.fixture(scope="session")
def edges_of():
    """A graph as {"u-v": weight}, by label."""

    def edges_of(graph):
        names = ("-".join(sorted(graph.labels[end] for end in edge)) for edge in graph.edges)
        return dict(zip(names, graph.weights.tolist(), strict=True))

    return edges_of
