"""One workbook that holds everything, as people keep it."""

import datetime

import openpyxl
import pytest

from blackwell_env import BlackwellError, Match, make_game
from blackwell_env.formats import read, read_parties

DEPOTS = [
    ["Food bank depots"],
    [],
    ["Depot", "Region", "Zone", "Opened", "Latitude", "Longitude"],
    ["Wick", "north", 1, 2021, 58.439, -3.094],
    ["Oban", "west", 2, 2019, 56.415, -5.472],
    ["Elgin", "north", 1, 2019, 57.649, -3.318],
    ["Ayr", "west", 2, 2021, 55.458, -4.629],
]
ROUTES = [["From", "To"], ["Wick", "Elgin"], ["Elgin", "Oban"], ["Oban", "Ayr"]]
CHECKS = [["Week", "Ayr", "Wick"], [datetime.date(2026, 1, 5), "x", None], [datetime.date(2026, 1, 12), None, "x"]]
NAMES = ["Wick", "Elgin", "Oban", "Ayr"]


@pytest.fixture
def workbook(tmp_path):
    def workbook(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        return str(tmp_path / "book.xlsx")

    return workbook


def roads(path, **options):
    return make_game("vertex-cover", data=path, format="sheet=routes", target=[9, 9], **options)


def test_data_parties_and_replies_come_from_one_workbook(workbook):
    path = workbook(Depots=DEPOTS, Routes=ROUTES, Checks=CHECKS)
    game = roads(path, parties=f"{path}:region")
    assert (game.parties, game.about.owners) == (("north", "west"), [0, 0, 1, 1])
    assert any("parties from" in note and "'Depots'" in note for note in game.about.notes)
    match = Match(game, "constant", path)
    assert match.run().replies.tolist() == [[0, 0, 0, 1], [1, 0, 0, 0]]
    assert "'Checks'" in match.adversary.notes[0]


def test_a_mistake_is_told_with_its_sheet_and_line(workbook):
    path = workbook(Routes=ROUTES, Depots=[*DEPOTS[:-1], ["Ayr", None, 2, 2021, 55.458, -4.629]])
    with pytest.raises(BlackwellError, match=r"sheet 'Depots', line 7: label 'Ayr' has no party") as caught:
        read_parties(path, NAMES, "region")
    assert "--format" not in str(caught.value)


def test_sheets_that_fit_must_agree(workbook):
    path = workbook(Routes=ROUTES, January=CHECKS, Copy=CHECKS)
    assert len(Match(roads(path), "constant", path).run()) == 2
    workbook(Routes=ROUTES, January=CHECKS, February=CHECKS[:2])
    with pytest.raises(BlackwellError, match=r"'January' and .*'February' could hold the replies"):
        Match(roads(path), "constant", path)


def test_each_offered_sheet_can_be_chosen(workbook):
    path = workbook(**{"Roads, old": ROUTES[:2], "1": ROUTES[:3], "Roads ": ROUTES})
    with pytest.raises(BlackwellError) as caught:
        read(path)
    sizes = {name: read(path, format).sizes["edges"] for name, format in caught.value.readings.items()}
    assert sizes == {"Roads, old": 1, "1": 2, "Roads ": 3}


@pytest.mark.parametrize(
    ("column", "names"), [("Zone", ("party 1", "party 2")), ("Opened", ("party 2019", "party 2021"))]
)
def test_a_column_of_numbers_makes_no_empty_party(workbook, column, names):
    assert make_game("tour", data=workbook(Depots=DEPOTS), parties=column, target=[999, 999]).parties == names


def test_years_in_a_graph_are_names():
    import networkx as nx

    network = nx.path_graph(3)
    nx.set_node_attributes(network, {0: 2021, 1: 1999, 2: 2021}, "year")
    game = make_game("vertex-cover", data=network, parties="year", target=[9, 9])
    assert (game.parties, game.about.owners) == (("party 1999", "party 2021"), [1, 0, 1])


@pytest.mark.parametrize(
    "line", ["Van capacity (kg),400,", ",Weight limit (kg),400", "Max. load: 400", "Our budget;400"]
)
def test_a_capacity_in_the_users_words(load, line):
    items = load(f"{line}\nCrate,Meals,Weight (kg)\nrice,90,30\noats,70,20\ntea,5,1\n", kind="items").problem
    assert (items.capacity, items.labels, items.values.tolist()) == (400, ("rice", "oats", "tea"), [90, 70, 5])


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("margin", [[], [""]])
@pytest.mark.parametrize("key", ["capacity", "Van capacity (kg)"])
def test_a_capacity_in_an_export_that_quotes_every_cell(load, delimiter, margin, key):
    rows = [key, 400, ""], ["Crate", "Meals", "Weight"], ["rice", 90, 30], ["oats", 70, 20]
    text = "".join(delimiter.join(f'"{cell}"' for cell in margin + row) + "\n" for row in rows)
    items = load(text, kind="items").problem
    assert (items.capacity, items.labels, items.weights.tolist()) == (400, ("rice", "oats"), [30, 20])


def test_sets_without_elements_are_refused(refusal):
    assert "no elements" in refusal("Volunteer,Cost\nAna,3.5\nBo,2\n", kind="set-system")


def test_a_wordy_capacity_in_a_comment_changes_nothing(load):
    assert load("# road capacity: 10\n1 2\n2 3\n").kind == "graph"
    assert load("# spare capacity: 10\n2 50\n3 4\n5 6\n", kind="items").problem.capacity == 50


def test_the_sets_may_be_called_anything(load):
    system = load("Volunteer,Covers,Cost\nAna,Mon; Tue,3\nBo,Tue; Wed,2\n", kind="set-system").problem
    assert (system.labels, system.rows, system.costs.tolist()) == (("Ana", "Bo"), 3, [3, 2])


def test_decimal_commas_leave_angles_alone(load):
    towns = "town;lat;lon\nLondon;51,507;-0,128\nParis;48,857;2,352\nAccra;5,604;-0,187\n"
    for format in None, "decimal=comma":
        assert load(towns, format).problem.coordinates[:2].tolist() == [[-0.128, 51.507], [2.352, 48.857]]


def test_a_table_that_is_no_graph_asks_for_its_game(refusal):
    tables = "Families,snow,rain,dry\nvan,9,3,1\ntrain,2,4,5\n\nDrivers,snow,rain,dry\nvan,1,2,3\ntrain,6,3,1\n"
    assert "--game" in refusal(tables) and "--game" not in refusal(tables, kind="graph")
