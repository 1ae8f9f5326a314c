"""Tables of days and of burdens, read with no game at hand."""

import gzip
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from blackwell_env import BlackwellError, Match, make_game
from blackwell_env.formats import read
from blackwell_env.formats._burdens import read_burdens
from blackwell_env.formats.days._read import read_days

DATES = ("2024-03-30", "2024-03-31", "2024-04-01")
COUNTS = [[35, 7], [83, np.nan], [12, 9]]
WIDE = "date,Mill,Old Quay\n2024-03-30,35,7\n2024-03-31,83,\n2024-04-01,12,9\n"
LONG = "2024-03-30,Sat,Mill,35\n2024-03-30,Sat,Old Quay,7\n2024-03-31,Sun,Mill,83\n2024-04-01,Mon,Mill,12\n"
LONG += "2024-04-01,Mon,Old Quay,9\n"


@pytest.mark.parametrize(
    "content",
    [
        WIDE,
        "Riders\n\nDate;Day;Mill;Shut;Old Quay;Total;Why\n1/4/2024;Mon;12;;9;21\n31/3/2024;Sun;83;;NA;83;fog\n"
        "30/3/2024;Sat;35;;7;42\nMean;;43;;8;49\n",
        "when,weekday,counter,riders\n" + LONG,
        LONG,
        "nr,counter,30 Mar 2024,31 Mar 2024,1 Apr 2024,Sum\n1,Mill,35,83,12,130\n2,Old Quay,7,,9,16\n"
        ",Total,42,83,21,146",
    ],
)
@pytest.mark.parametrize("labels", [(), ("Mill", "Old Quay")])
def test_the_same_days_in_any_shape(write, content, labels):
    days = read_days(write(content), labels)
    assert (days.names, days.dates) == (("Mill", "Old Quay"), DATES)
    np.testing.assert_array_equal(days.values, COUNTS)


def test_days_in_memory():
    frame = pd.DataFrame(COUNTS, pd.to_datetime(DATES), ["Mill", "Old Quay"])
    for table in frame, frame.reset_index(names="date"), frame.T, frame.reset_index(names="date").to_dict("records"):
        days = read_days(table)
        assert (days.names, days.dates) == (("Mill", "Old Quay"), DATES)
        np.testing.assert_array_equal(days.values, COUNTS)
    assert read_days(frame.reset_index(drop=True)).dates is None


def test_one_column_without_labels(write):
    for table in write("rain\n1\n2\n"), [{"rain": 1}, {"rain": 2}]:
        days = read_days(table)
        assert (days.names, days.values.tolist()) == (("rain",), [[1], [2]])
    np.testing.assert_array_equal(read_days(write("NA\n1\n")).values, [[np.nan], [1]])
    assert read_days(write("rain\nmm\n2\n3\n")).names == ("rain",)


@pytest.mark.parametrize("content", [WIDE, LONG])
def test_labels_choose_and_order_the_columns(write, content):
    days = read_days(write(content), ["old_quay", "Farm", "mill"])
    np.testing.assert_array_equal(days.values[0], [7, np.nan, 35])
    assert read_days(write(content), ["Mill"], ignore_others=True).values.tolist() == [[35], [83], [12]]
    with pytest.raises(BlackwellError, match=r"Unknown \w+ 'Old Quay'"):
        read_days(write(content), ["Mill", "Old Key"])


def test_a_first_row_that_names_a_thing_as_the_next_does_is_a_day(write):
    days = read_days(write("Mon,Mill,1\nMon,Farm,2\nTue,Mill,3\nTue,Farm,4\nMon,Mill,5\n"), ["Mill", "Farm"])
    np.testing.assert_array_equal(days.values, [[1, 2], [3, 4], [5, np.nan]])


def test_columns_that_count_from_zero_go_by_position_even_if_one_is_empty(write):
    days = read_days(write("0,1,2\n,5,6\n,7,8\n"), ["1", "2", "3"])
    np.testing.assert_array_equal(days.values, [[np.nan, 5, 6], [np.nan, 7, 8]])


def test_an_empty_column_gets_a_note_and_a_day_its_line(write):
    days = read_days(write("date,Mill,Shut\n2024-03-31,1,\n2024-03-30,2,\n"))
    assert "empty: 'Shut'" in days.notes[0] and days.where[0].endswith("line 3")


def test_months_as_a_spreadsheet_shows_them(write):
    days = read_days(write("month,Mill\nFeb-00,3\nJan-00,2\nDec-99,1\n"))
    assert (days.dates, days.values.tolist()) == (("1999-12-01", "2000-01-01", "2000-02-01"), [[1], [2], [3]])
    assert read_days(write("day,Mill\nMar-30,1\nMar-31,2\nApr-01,3\n")).dates == ("Mar-30", "Mar-31", "Apr-01")


def test_the_public_table_of_days():
    path = Path(__file__).resolve().parents[3] / "shared" / "models" / "bikes.csv"
    if not path.exists():
        pytest.skip("needs the public files")
    days = read_days(path)
    assert days.values.shape == (310, 7) and not np.isnan(days.values).any()
    assert (days.names[1], days.dates[1]) == ("Côte-Sainte-Catherine", "2012-01-02")


ROWS = [("*_north", "007", 1.5, "Mill"), ("*", "2", None, None)]


def test_burdens_from_a_file_a_frame_or_dicts(write):
    names = ["variable", "party", "amount", "driver"]
    frame, dicts = pd.DataFrame(ROWS, columns=names), [dict(zip(names, row, strict=True)) for row in ROWS]
    for table in (
        frame,
        dicts,
        write("Burdens\nVariable;Driver;District;Amount (km)\n*_north;Mill;007;1,5\n*;;2"),
    ):
        burdens, _ = read_burdens(table)
        assert [burden[:4] for burden in burdens] == ROWS
    assert burdens[1].where.endswith("line 4")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("x,north\ny,south\n", "expected the columns variable and party"),
        ("variable,amount\nx,1\n", "Head one party"),
        ("variable,town,firm\nx,Ely,BP\n", "could be .*'town'.*'firm'"),
        ("variable,party\nx,north\ny,\n", "line 3: the party is missing"),
        ("variable,party,amount\nx,north,1\ny,south,much\n", "line 3: the amount is 'much'"),
    ],
)
def test_faulty_burdens(write, content, words):
    with pytest.raises(BlackwellError, match=words):
        read_burdens(write(content))


def test_one_workbook_holds_the_burdens_and_the_days(tmp_path):
    book = openpyxl.Workbook()
    for row in [("variable", "party", "amount", "driver"), *ROWS]:
        book.active.append(row)
    sheet = book.create_sheet("days")
    for line in WIDE.splitlines():
        sheet.append(line.split(","))
    book.save(path := tmp_path / "plan.xlsx")
    assert [burden[:4] for burden in read_burdens(path)[0]] == ROWS
    assert read_days(path, ["Mill"], ignore_others=True).dates == read_days(path).dates == DATES


@pytest.mark.parametrize(
    "content",
    [
        "\\* plan *\\\n\nMinimize\n cost: 2 x + y\nSubject To\n c1: x + y >= 1\nEnd\n",
        "\\* Source Pyomo model *\\\n\nmax \nobj:\n+1 x\n\ns.t.\n\nc_u_:\n+1 x\n<= 1\n\nend\n",
        "/* plan */\nmin: 2x + 3y;\nc1: x + y >= 1;\n",
        "* plan\nNAME  plan\nROWS\n G  c1\n N  cost\nCOLUMNS\n x  cost 1  c1 1\nENDATA\n",
    ],
)
def test_a_model_is_not_taken_for_a_graph(refusal, content):
    for data in content, gzip.compress(content.encode()):
        assert ("HiGHS cannot read" if "min:" in content else "with the game model") in refusal(data, kind="graph")


def test_vertices_may_have_the_names_of_a_models_sections(write):
    assert read(write("max min\nmin end\nend st\n")).sizes["edges"] == 3


def test_raw_counts_as_replies_point_to_the_past(tmp_path):
    (tmp_path / "days.csv").write_text(WIDE)
    game = make_game("vertex-cover", data=[("Mill", "Old Quay")], target=[9, 9])
    with pytest.raises(BlackwellError, match=r"--no-strict .* --past FILE"):
        Match(game, "constant", tmp_path / "days.csv")
