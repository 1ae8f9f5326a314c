"""Damaged files give a sound problem or a BlackwellError, and nothing else."""

import io
import random
import re
from contextlib import suppress

import numpy as np
import pytest

from blackwell_env.errors import BlackwellError
from blackwell_env.formats import FORMATS, as_graph, read_parties

KINDS = [None, None, None, "graph", "cities", "set-system", "items", "payoffs"]
PIECES = [
    *"\n\n\n \t,;|\"'#%[]{}<>-:0123²٣\x85",
    *["", "", "", "-1", "1e999", "1e308", "nan", "0,5", "1,000", "99999999999", "9" * 5000, "EOF", "p", "e", "c", "n"],
    *["source", "target", "weight", "value", "capacity 3", "label", "party", "node", "array", '""', "\n\n", ",,"],
]
MORE = [
    "DIMENSION:3\nEDGE_WEIGHT_TYPE:EXPLICIT\nEDGE_WEIGHT_FORMAT:UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\n3\n"
    "DISPLAY_DATA_SECTION\n1 0 0\n2 1 0\n3 0 1\n",
    "%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n",
    "capacity: 9\nname,value,weight\ntent,1,2\nboat,3,4\n",
    "3 2 011\n5 2 1\n6 1 1 3 1\n7 2 1\n",
    "label,party\n1,x\n2,y\n",
    ",a,b\nx,1,2\ny,3,4\n",
    "2\n9\n1 2\n3 4\n",
    "1 2\n",
]
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def damaged(text, rng):
    tokens = re.findall(r"[\w.]+|[^\w.]", text)
    for _ in range(rng.randint(1, 4)):
        at = rng.randint(0, len(tokens))
        tokens[at : at + rng.choice([0, 1, 1, 1, 5, 999])] = [rng.choice(rng.choice([PIECES, tokens or PIECES]))]
    return "".join(tokens)


def check(reading):
    for name, value in vars(reading.problem).items():
        if isinstance(value, np.ndarray):  # a model's bounds may be infinite
            assert not (np.isnan(value) if name.endswith(("lower", "upper")) else ~np.isfinite(value)).any()
    if reading.kind == "graph":
        np.testing.assert_equal(vars(as_graph(reading.problem)), vars(reading.problem))
    if reading.kind == "cities":
        assert (reading.problem.distances == reading.problem.distances.T).all()


@pytest.mark.parametrize("seed", range(2))
def test_text(samples, load, write, seed):
    rng = random.Random(seed)
    for text in [*samples.values(), *MORE] * 30:
        content = damaged(text, rng)
        with suppress(BlackwellError):
            check(load(content, rng.choice(FORMATS) if rng.random() < 0.25 else None, rng.choice(KINDS)))
        with suppress(BlackwellError):
            assert len(read_parties(write(content), ["1", "2"])) == 2


@pytest.mark.parametrize("save", [np.save, np.savez, np.savez_compressed])
def test_binary(load, save):
    rng = random.Random(0)
    save(file := io.BytesIO(), np.eye(2))
    for _ in range(300):
        content = bytearray(file.getvalue())
        content[rng.randrange(len(content))] = rng.randrange(256)
        with suppress(BlackwellError):
            check(load(content))
