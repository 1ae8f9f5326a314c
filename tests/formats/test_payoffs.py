import gzip
import io

import numpy as np
import pytest

MATRIX = [[1, -0.5, 2], [0, 3, 4]]


def saved(save, *arrays, **named):
    save(file := io.BytesIO(), *arrays, **named)
    return file.getvalue()


def claiming(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return saved(np.lib.format.write_array_header_1_0, header)


@pytest.mark.parametrize(
    ("content", "format"),
    [
        (saved(np.save, np.asfortranarray(MATRIX, ">f4")), "npy"),
        (gzip.compress(saved(np.save, MATRIX)), "npy"),
        (saved(np.savez, MATRIX), "npz"),
        (saved(np.savez_compressed, loss=MATRIX, other=[1]), "npz"),
        (str(MATRIX), "json"),
        (f'{{"Loss": {MATRIX}, "about": "x", "target": null}}', "json"),
        ("1,-0.5,2\n0,3,4\n", "csv"),
        ("1;-0,5;2\n0;3;4\n", "csv"),
        ("# losses\n1 -0.5 2\n0 3 4\n", "csv"),
        ("rock,paper,knife\n1,-0.5,2\n0,3,4\n", "csv"),
        ("move,a,b,c\nup,1,-0.5,2\ndown,0,3,4\n", "csv"),
        (",0,1,2\n0,1,-0.5,2\n1,0,3,4\n", "csv"),
    ],
    ids=lambda value: value if isinstance(value, str) else "binary",
)
def test_one_matrix(load, content, format):
    reading = load(content, kind="payoffs")
    assert (reading.format, reading.problem.tensor.tolist()) == (format, MATRIX)
    assert reading.sizes == {"parties": 1, "actions": 2, "replies": 3}


def test_target_and_parties(load, samples):
    tensor = [[[1, -0.5], [0, 2]], [[0, 1], [3, 0]]]
    for content in (samples["duel.json"], saved(np.savez, tensor, target=[0.5, 1], parties=["north", "Zoë"])):
        payoffs = load(content).problem
        assert (payoffs.tensor.tolist(), payoffs.target.tolist()) == (tensor, [0.5, 1])
        assert payoffs.parties == ("north", "Zoë")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (saved(np.save, np.array([{}])), "never unpickled"),
        (saved(np.savez, loss=MATRIX, parties=np.array(["a"], object)), "never unpickled"),
        (saved(np.save, MATRIX)[:-4], "truncated"),
        (saved(np.savez, MATRIX)[:-4], "cannot unpack"),
        (saved(np.savez, MATRIX, MATRIX), "cannot tell which entry"),
        (saved(np.save, [[1j]]), "real numbers"),
        (claiming((10**6, 10**6)), "over the limit"),
        ("[1, 2]", "shape (2,)"),
        ("[[1, 2], [3]]", "regular array"),
        ("[[1, NaN]]", "not finite"),
        ("[[1, 2],\n[3, 4]", "line 2: not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        ('{"loss": [[1]], "loss": [[2]]}', "twice"),
        ('{"loss": [[[1]]], "target": [1, 2]}', '"target" has 2 entries'),
        ('{"loss": [[[1]]], "parties": "ab"}', "list of names"),
        ("1,2,3\n4,5\n", "line 2: this row has 2 cells"),
        ("1,2\nx,5\n", "line 2: the loss is 'x'"),
        (",2,3\n4,5,6\n7,8,9\n", "line 1: the loss is missing"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "binary",
)
def test_refusals(refusal, content, cause):
    assert cause in refusal(content, kind="payoffs")
