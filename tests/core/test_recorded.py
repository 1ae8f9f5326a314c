import csv
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from blackwell_env import BlackwellError, Match, available, make_adversary, make_game

TAXES = [[1, 0, 0.5, 0], [0, 1, 1, 0], [0, 0, 0, 0]]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def game_on(labels, name="vertex-cover", **options):
    return make_game(name, data=nx.path_graph(labels), parties=[0, 0, 1, 1], target=[9, 9], **options)


def replies(text, game=None, encoding="utf-8"):
    Path("replies.csv").write_text(text, encoding)
    game = game or game_on(["Ann Lee", "Bo", "Cé", "Di"], budget=2)
    return Match(game, "constant", "replies.csv").run().replies.tolist()


@pytest.mark.parametrize(
    "text",
    [
        "1,0,0.5,0\n0,1,1,0\n0,0,0,0",
        "1 0 .5 0\n0 1 1 0\n0 0 0 0",
        "2024-03-01,1,0,0.5,0\n2024-03-02,0,1,1,0\n2024-03-03,0,0,0,0",
        "1,1,0,0.5,0\n2,0,1,1,0\n3,0,0,0,0",
        "y0,y1,y2,y3\n1,0,0.5,0\n0,1,1,0\n0,0,0,0",
        ",0,1,2,3\n0,1,0,0.5,0\n1,0,1,1,0\n2,0,0,0,0",
        "Di,Cé,Bo,Ann Lee\n0,0.5,0,1\n0,1,1,0\n0,0,0,0",
        "Taxes in March;;;\n\nDay;ann lee;Bo;Cé;Weather\n"
        "1.3.;x;;0,5;rain\n2.3.;;X;1;sun\n3.3.;;;;sun\nTotal;1;1;1,5\n;;;",
        "round\tBo\tCé\tAnn_Lee\r\n1\tFALSE\t50%\tTRUE\r\n2\tyes\t1/1\tno\r\n3\t\t\t",
        '"Ann Lee","Bo","Cé"\n"1",1,0,1/2\n"2",0,1,1\n"3",0,0,0',
        'date,reply,note\nMon,Ann Lee; Cé (0.5),\nTue,"Bo, Cé",late\nWed,,',
        "date;reply\nMon;Ann Lee;Cé (1/2)\nTue;Bo;Cé\nWed;",
        'day,reply\n1,"Ann Lee\nCé (0.5)"\n2,Bo; Cé\n3,-',
        "reply\nAnn Lee; Cé (0.5)\nBo, Cé\nnone",
    ],
)
def test_the_same_record_as_people_write_it(text):
    assert replies(text) == TAXES


def test_sparse_rows_at_the_top_are_rounds_and_no_titles():
    text = "2024-03-01,,,,\n2024-03-02,x,,,\n2024-03-03,,x,,x"
    assert replies(text) == [[0, 0, 0, 0], [1, 0, 0, 0], [0, 1, 0, 1]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(encoding):
    assert replies("Cé,Bo\n1,0\n", encoding=encoding) == [[0, 0, 1, 0]]


def test_labels_that_are_numbers_are_told_from_replies_and_from_positions():
    game = game_on([4, 3, 2, 1])
    assert replies("1,2,3,4\n1,0,0,0", game) == replies("t,1\n1,1", game) == [[0, 0, 0, 1]]
    assert replies("0,1,2,3\n1,0,0,0", game) == replies("1,0,0,0", game) == [[1, 0, 0, 0]]
    with pytest.raises(BlackwellError, match="could be a reply, or name the columns"):
        replies("0,1\n1,0", make_game(data=[(0, 1)], target=[9, 9]))


def test_a_cut_by_one_side_or_by_its_edges():
    game = game_on("abcd", "max-cut")
    forms = "a,b\n0,1", "reply\nb", "a-b,c - b,c–d\n1,1,0", "reply\na-b; b-c", "1,1,0"
    assert [replies(text, game) for text in forms] == [[[1, 1, 0]]] * 5


def test_rounded_probabilities_are_scaled_to_one():
    np.testing.assert_allclose(replies("0.33,0.33,0.33", make_game("regret")), [[1 / 3] * 3])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Bo,Cé,Di\n1,0,0\n1,1,1", "line 3: this tax is not allowed: its entries sum to 3"),
        ("Bo,Ann Le\n1,0", "line 1: Unknown column 'Ann Le'. Did you mean 'Ann Lee'"),
        ("Bo,Cé,bo\n1,0,0", "two columns are called 'Bo'"),
        ("1,0,0\n0,1,0", "3 columns of numbers, and a tax has 4"),
        ("day,p,q,r\n1,0,0,0", "3 columns of numbers, and a tax has 4"),
        ("Bo,Cé,Di\n1,0,0\n1,0", "line 3: the row '1,0' is short"),
        ("Bo,Cé\n1,0\n1,NA", "line 3: the amount is 'NA'"),
        ("reply\nBo; Dy", "line 2: Unknown name 'Dy'"),
        ("day,Bo,Cé\n,-,-\n1,1,0", "line 2: this row could be units"),
        ("Bo,,Cé\n1,1,0\n0,1,0", "Unknown column ''"),
        ("Bo,Cé", "no rows"),
        ("", "empty"),
    ],
)
def test_a_faulty_record_is_refused_before_any_round(text, words):
    with pytest.raises(BlackwellError, match=words):
        replies(text)


def test_a_missing_file_is_named():
    with pytest.raises(BlackwellError, match=r"replies\.csv: cannot open"):
        make_adversary("replies.csv")


@pytest.mark.parametrize("name", available("game"))
def test_an_exported_run_replays_as_a_record(name):
    history = Match(name, "paper", "random", 8, draw=True).run()
    history.to_csv("replies.csv")
    again = Match(history.game, "paper", pickle.loads(pickle.dumps(make_adversary(Path("replies.csv")))), draw=True)
    assert again.rounds == 8
    np.testing.assert_array_equal(again.run().losses, history.losses)


def test_the_export_lists_solutions_by_their_labels_whatever_those_hold():
    labels = ["=1+1", 'a;"b"', "c (2)", "d,e"]
    history = Match(game_on(labels), "constant(action=[0, 1, 1, 0])", "constant", 1).run()
    history.to_csv("replies.csv", solutions=True)
    (row,) = csv.DictReader(Path("replies.csv").read_text().splitlines())
    assert (row["solution"], row["reply"]) == ('"a;""b"""; c (2)', '\'=1+1; "a;""b"""; c (2); d,e')
    assert Match(history.game, "constant", "replies.csv").run().replies.tolist() == [[1] * 4]


def test_a_match_that_is_started_afresh_each_day_plays_as_one_that_never_stopped():
    game, record = make_game(), Path("replies.csv")
    record.write_text("day,reply\n")
    unbroken = Match(game, "tight", None, rounds=None, draw=True)
    for day, taxed in enumerate(["E1; E8", "Flora Price", "", "E8; Laura Mandeville", "E9"]):
        today = Match(game, "tight", record, rounds=None, draw=True)
        assert len(today.run()) == day
        assert np.array_equal(today.solution, unbroken.solution)
        with pytest.raises(BlackwellError, match=f"no reply for round {day + 1}"):
            today.step()
        unbroken.step(np.isin(game.about.reply_labels, taxed.split("; ")).astype(float))
        record.write_text(record.read_text() + f"{day},{taxed}\n")


def record_of(text, game=None):
    Path("replies.csv").write_text(text, "utf-8")
    return Match(game or game_on(["Ann Lee", "Bo", "Cé", "Di"], budget=2), "constant", "replies.csv").adversary


@pytest.mark.parametrize(
    "text",
    [
        "date,who,amount\n2024-03-30,Ann Lee,1\n2024-03-30,Cé,0.5\n2024-03-31,Bo,1\n2024-03-31,Cé,1\n2024-04-01,,",
        "hours;reply;day;amount\n3;Bo;31.3.24;1\n3;Cé;;1\n2;Di;1.4.24;0\n1;Cé;30.3.24;0,5\n4;Ann Lee;30.3.24;1",
        "2024-03-30,Ann Lee,1\n2024-03-30,Cé,0.5\n2024-03-31,Bo,1\n2024-03-31,Cé,1\n2024-04-01,Bo,0",
        "Taxes\nwho,30 Mar 2024,31 Mar 2024,1 Apr 2024,Total\nAnn Lee,1,,,1\nBo,,x,,1\nCé,0.5,1,,1.5\nSum,1.5,2,0,3.5",
        ",no,who,2024-03-30,2024-03-31,2024-04-01\n,7,Ann Lee,1,0,0\n,8,Bo,0,1,0\n,9,Cé,0.5,1,0",
        "Ann Lee,Bo,Cé,date\n1,0,0.5,2024-03-30\n0,1,1,2024-03-31\n0,0,0,2024-04-01\n0.3,0.3,0.5,Mean",
        "date,Ann Lee,Bo,Cé\n4/1/2024,0,0,0\n3/31/2024,0,1,1\n3/30/2024,1,0,0.5\nSource: our books",
        "date,Ann Lee,Bo,Cé,Day total\n45381,1,0,0.5,1.5\n45382,0,1,1,2\nWeek 13 total,1,1,1.5,3.5\n45383,0,0,0,0",
        'date,Ann Lee,Bo,Cé,Di\n"Sat, Mar 30, 2024",1,,0.5\n"Sun, Mar 31, 2024",,1,1\n"Mon, April 1, 2024"\nMean,0.3',
    ],
)
def test_dates_order_the_rounds_of_a_table_of_any_shape(text):
    assert replies(text) == TAXES
    assert record_of(text).dates == ("2024-03-30", "2024-03-31", "2024-04-01")


def test_rounds_need_no_dates_to_be_grouped_or_turned():
    assert replies("day,name\nMon,Bo\nMon,Di\nTue,Bo") == [[0, 1, 0, 1], [0, 1, 0, 0]]
    assert replies("name,Mon,Tue\nBo,1,1\nDi,1,0") == [[0, 1, 0, 1], [0, 1, 0, 0]]


def test_labels_that_are_numbers_in_other_shapes():
    game = game_on([1, 2, 3, 4])
    forms = "date,4.0,2.0\n2024-03-01,1,0", "date,node,amount\n2024-03-01,4,1", "id,2024-03-01\n4,1\n2,0"
    assert [replies(text, game) for text in forms] == [[[0, 0, 0, 1]]] * 3


@pytest.mark.parametrize(
    ("dates", "note"),
    [
        ("2024-03-01 2024-03-02 2024-03-03 2024-03-07", "1 gap, the first between 2024-03-03 and 2024-03-07"),
        ("2024-03-01 2024-03-02 2024-03-02", "1 repeat, the first at 2024-03-02"),
        ("2024-03-02 2024-03-01", "put in order of date"),
        ("2024-03-02 2024-03-01 2024-02-30", "Line 4 has no date"),
        ("2024-01 2024-02 2024-03", ""),
    ],
)
def test_what_is_odd_about_the_dates_gets_a_note(dates, note):
    notes = record_of("date,Bo\n" + "".join(f"{date},1\n" for date in dates.split())).notes
    assert len(notes) == bool(note) and note in "".join(notes)


def test_a_day_is_never_guessed_from_a_month():
    assert record_of("date,Bo\n01/02/2024,1\n01/03/2024,0").dates == ("01/02/2024", "01/03/2024")
    with pytest.raises(BlackwellError, match="the day or the month could come first"):
        record_of("date,Bo\n02/02/2024,1\n01/05/2024,0\n03/04/2024,0\n01/01/2024,0")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("date,North,South,East,West\n2024-03-01,1,0,0,0", "are not the game's"),
        ("date,who,hours,cost\n2024-03-01,Bo,1,0.5\n2024-03-02,Di,0.5,1", "could be in 'hours', 'cost'"),
        ("date,who\n2024-03-01,Bo\n2024-03-01,Dy\n2024-03-02,Di", "line 3: Unknown name 'Dy'"),
    ],
)
def test_a_doubtful_record_is_not_played(text, words):
    with pytest.raises(BlackwellError, match=words):
        replies(text)
