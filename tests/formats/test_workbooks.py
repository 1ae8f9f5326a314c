"""One workbook that holds everything, as people keep it."""

import datetime
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from blackwell_env import BlackwellError, Match, make_game
from blackwell_env.formats import read, read_parties
from blackwell_env.formats._read import look_into
from blackwell_env.view.scene._preview import party_offers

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


def changed(path, change):
    book = openpyxl.load_workbook(path)
    change(book.worksheets[0])
    book.save(path)
    return path


def with_sheet_xml(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts["xl/worksheets/sheet1.xml"]
    parts["xl/worksheets/sheet1.xml"] = parts["xl/worksheets/sheet1.xml"].replace(old, new)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return path


def test_a_number_stays_one_beside_text_with_a_decimal_comma(workbook):
    path = workbook(Roads=[["from", "to", "weight"], ["a", "b", 7.125], ["b", "c", "0,5"], ["c", "d", 2.5]])
    assert read(path).problem.weights.tolist() == [7.125, 0.5, 2.5]


def test_merged_cells_hold_for_each_row_and_a_merged_title_is_said_once(workbook):
    path = workbook(Roads=[["Our roads"], ["from", "to", "weight"], ["a", "b", 3], [None, "c", None], ["b", "c", 1]])
    changed(path, lambda sheet: [sheet.merge_cells(cells) for cells in ("A1:C1", "A3:A4", "C3:C4")])
    assert read(path).problem.weights.tolist() == [3, 3, 1]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[None, "a", "b"], ["a", 0, "=1+1"], ["b", 2, 0]], "line 2: a formula has no stored value"),
        ([["from", "to"], ["a", "b"], ["b", "=A2"]], "line 3: a formula has no stored value"),
        ([[None, "a", "b", "c"], ["a", 0, 1, 0], ["b", 1, 0, "#N/A"], ["c", 0, 1, 0]], "line 3: the entry is '#N/A'"),
    ],
)
def test_a_cell_without_a_value_is_not_taken_for_empty(workbook, rows, cause):
    with pytest.raises(BlackwellError, match=cause):
        read(workbook(Roads=rows), kind="graph")


def test_formulas_that_are_stored_or_not_needed_are_no_obstacle(workbook):
    rows = [["from", "to", "weight", "twice"], ["a", "b", 3, "=2*C2"], ["b", "c", "=1+1"], ["Total", None, "=C2+C3"]]
    path = with_sheet_xml(workbook(Roads=rows), b"<f>1+1</f><v />", b"<f>1+1</f><v>2</v>")
    assert read(path).problem.weights.tolist() == [3, 2]


def test_formulas_that_are_all_stored_as_zero_were_never_worked_out(workbook):
    path = with_sheet_xml(workbook(Roads=[["from", "to", "weight"], ["a", "b", "=1+1"]]), b"<v />", b"<v>0</v>")
    with pytest.raises(BlackwellError, match="no stored value"):
        read(path)


def test_formatting_far_from_the_table_costs_nothing_and_a_value_there_ends_no_process(workbook):
    far = b'<row r="1048576"><c r="XFD1048576" s="0">%b</c></row></sheetData>'
    assert read(with_sheet_xml(workbook(Routes=ROUTES), b"</sheetData>", far % b"")).sizes["edges"] == 3
    with pytest.raises(BlackwellError, match="stray cell"):
        read(with_sheet_xml(workbook(Routes=ROUTES), b"</sheetData>", far % b"<v>1</v>"))


def opendocument(table):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in table)
    rows = rows.replace("><text:p>#NV", ' office:string-value="" calcext:value-type="error"><text:p>#NV')
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml", f'<office:body><table:table table:name="Routes">{rows}</table:table></office:body>'
        )
    return file.getvalue()


def test_opendocument(load, refusal):
    assert load(opendocument(ROUTES)).problem.labels == tuple(NAMES)
    faulty = opendocument([["", *"abc"], ["a", "0", "#NV", "1"], ["b", *"100"], ["c", *"100"]])
    assert refusal(faulty, kind="graph").startswith("line 2: the entry is '#VALUE!'")


def test_errors_in_an_old_workbook_are_not_taken_for_empty(load, refusal):
    content = (Path(__file__).parent / "cases" / "errors.xls.gz").read_bytes()
    assert load(content, "sheet=whole").sizes["edges"] == 2
    assert refusal(content, "sheet=faulty").startswith("line 4: the entry is '#VALUE!'")
    assert refusal(content, "sheet=formula").startswith("line 3: the edge's weight is '#VALUE!'")


def test_the_parties_are_offered_from_another_sheet(workbook):
    path = workbook(Depots=DEPOTS, Routes=ROUTES, Checks=CHECKS)
    offers = party_offers(path, *look_into(path, "sheet=routes", "graph"))
    assert [offer.option("book") for offer in offers] == ["book:Region", "book:Zone", "book:Opened"]
