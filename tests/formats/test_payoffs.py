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
        (gzip.compress(saved(np.save, MATRIX), mtime=0), "npy"),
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
        ("n/a,2\n3,5\n", "line 1: the loss is 'n/a'"),
        ("1,2\n#DIV/0!,5\n3,4\n", "line 2: the loss is '#DIV/0!'"),
        ("sun,rain,action\n1,0,1\n0,1,2\n", "seems to number the rows"),
        ("1,2\nx,5\n", "line 2: the loss is 'x'"),
        (",2,3\n4,5,6\n7,8,9\n", "line 1: the loss is missing"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "binary",
)
def test_refusals(refusal, content, cause):
    assert cause in refusal(content, kind="payoffs")


DILEMMA = [[[3, 0], [5, 1]], [[3, 5], [0, 1]]]


@pytest.mark.parametrize(
    ("content", "parties"),
    [
        (",C,D\nC,(3,3),(0,5)\nD,(5,0),(1,1)\n", None),
        ("(3, 3) (0, 5)\n(5, 0) (1, 1)\n", None),
        ("  C   D\nC 3,3 0,5\nD 5,0 1,1\n", None),
        ("|   | C | D |\n|---|---|---|\n| C | 3, 3 | 0, 5 |\n| D | 5, 0 | 1, 1 |\n", None),
        (',,Player 2,\n,,C,D\nPlayer 1,C,"3, 3","0, 5"\n,D,"5, 0","1, 1"\n', None),
        ("2 2\n\n3 0\n5 1\n\n3 5\n0 1\n", None),
        ("3,0,,3,5\n5,1,,0,1\n", None),
        ("north\n,C,D\nC,3,0\nD,5,1\nsouth\n,C,D\nC,3,5\nD,0,1\n", ("north", "south")),
        ("north,C,D\nC,3,0\nD,5,1\n,,\nsouth,C,D\nC,3,5\nD,0,1\n", ("north", "south")),
        ("# north\n3 0\n5 1\n# south\n3 5\n0 1\n", ("north", "south")),
        ("Player 1\n3 0\n5 1\n\nPlayer 2\n3 5\n0 1\n", ("Player 1", "Player 2")),
        (",0,1\n0,3,0\n1,5,1\n,0,1\n0,3,5\n1,0,1\n", None),
        ("party,action,C,D\nnorth,C,3,0\nnorth,D,5,1\nsouth,C,3,5\nsouth,D,0,1\n", ("north", "south")),
        ("row,col,north,south\n1,1,3,3\n1,2,0,5\n2,2,1,1\n2,1,5,0\n", ("north", "south")),
    ],
)
def test_spellings_of_two_tables(load, content, parties):
    game = load(content, kind="payoffs").problem
    assert (game.tensor.tolist(), game.parties) == (DILEMMA, parties)


@pytest.mark.parametrize(
    "content",
    [
        "1,-1/2,2\n\n0,3,8/2\n",
        '"V1","V2","V3"\n1,-0.5,2\n0,3,4\n',
        "stock\\demand,10,20,30\n10,1,-0.5,2\n20,0,3,4\n",
        "2 3\n1 -0.5 2\n0 3 4\n",
        "#,a,b,c\n1,1,-0.5,2\n2,0,3,4\n",
        "action,1,2,3\nup,1,-0.5,2\ndown,0,3,4\n",
        "1,-0.5,2\n0,3,4\nSource: our survey\n",
    ],
)
def test_more_spellings_of_one_matrix(load, content):
    assert load(content, kind="payoffs").problem.tensor.tolist() == MATRIX


@pytest.mark.parametrize(
    ("content", "format", "sign"),
    [
        ("1,-0.5,2\n0,3,4\n", "payoffs", -1),
        ("Payoff matrix\n1,-0.5,2\n0,3,4\n", None, -1),
        ("Payoff matrix\n1,-0.5,2\n0,3,4\n", "losses", 1),
        ("# losses, which are minus the payoffs\n1,-0.5,2\n0,3,4\n", None, 1),
        ("profit,even,ruin\n1,-0.5,2\n0,3,4\n", None, 1),
        (f'{{"payoffs": {MATRIX}}}', None, -1),
    ],
)
def test_payoffs_are_negated_with_a_note(load, content, format, sign):
    reading = load(content, format, "payoffs")
    assert (sign * reading.problem.tensor).tolist() == MATRIX
    assert any("negated" in note for note in reading.notes) == (sign < 0)


def test_gambit(load, samples, refusal):
    assert load(samples["duel.nfg"]).problem.tensor.tolist() == load(samples["duel.json"]).problem.tensor.tolist()
    three = 'NFG 1 R "" { "a" "b" "c" } { { "x" "y" } { "p" } { "s" "t" } } "" { { "" 1, 2, 3 } } 0 0 1 0'
    game = load(three).problem
    assert (game.actions, game.replies, game.tensor[2].tolist()) == (("x", "y"), ("p, s", "p, t"), [[0, -3], [0, 0]])
    assert "no outcome 2" in refusal(three.replace("0 0 1 0", "0 0 2 0"))
