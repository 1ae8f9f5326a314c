"""The layer under every reader of tables: summaries, units, short rows, and the roles of columns."""

import itertools

import pytest

from blackwell_env import make_game
from blackwell_env.cli import main
from blackwell_env.formats import read, read_parties
from blackwell_env.formats.text._source import Doubt

PATH = {"Ash-Elm": 4, "Elm-Oak": 6}


@pytest.mark.parametrize(
    "content",
    [
        "from,to,cost\nAsh,Elm,4\nElm,Oak,6\nTotal,,10\n",
        "from,to,cost\nAsh,Elm,4\nSubtotal,,4\nElm,Oak,6\n,Grand total:,10\n",
        "from,to,cost\nAsh,Elm,4\nElm,Oak,6\nAverage,,5\n",
        "from,to,cost\n,,EUR\nAsh,Elm,4\nElm,Oak,6\n",
        "Lane no,From yard,To yard,Length (m),Remark\nL1,Ash,Elm,4,\nL2,Elm,Oak,6,\n",
        "fromStop,toStop,minutes\nAsh,Elm,4\nElm,Oak,6\n",
        "A,B,cost,cost1,cost2\nAsh,Elm,4,1,2\nElm,Oak,6,2,1\n",
        "start,end,Gene A,Gene B,weight\n2020-01-01,2020-02-01,Ash,Elm,4\n2020-02-01,2020-03-01,Elm,Oak,6\n",
        "<LINKS> 2\n<OLD>~\tInit node\tTerm node\t;\n<END>\n~\tinit_node\tterm_node\tlength\t;\n"
        "\tAsh\tElm\t4\t;\n\tElm\tOak\t6\t;\n",
    ],
)
@pytest.mark.parametrize("kind", [None, "graph"])
def test_spellings_of_one_path(load, edges_of, content, kind):
    assert edges_of(load(content, kind=kind).problem) == PATH


def test_a_vertex_may_be_called_like_a_summary(load):
    assert load("from,to\nShell,BP\nTotal,Shell\n").sizes["edges"] == 2
    assert load(",Ann,Bo,Max\nAnn,0,0,1\nBo,0,0,1\nMax,1,1,0\n").sizes["vertices"] == 3
    assert load("from,to\n1,2\n2,3\n3,4\n4,5\nmean,9\n").sizes["edges"] == 5


@pytest.mark.parametrize(
    ("content", "shape"),
    [
        (",wet,dry,Mean\nvan,1,2,1.5\nbus,4,3,3.5\nAverage,2.5,2.5,2.5\n", (2, 2)),
        (",wet,dry,fog,Total,Avg\nvan,1,2,1,4,1.33\nbus,4,3,0,7,2.33\n", (2, 3)),
        (",good,poor,average\nvan,1,9,2\nbus,4,8,5\n", (2, 3)),
        (",good,average,poor\nvan,1,2,3\nbus,4,5,6\n", (2, 3)),
    ],
)
def test_a_matrix_loses_only_the_summaries_that_add_up(load, content, shape):
    assert load(content, kind="payoffs").problem.tensor.shape == shape


def test_items_and_parties_have_summaries_too(load, write):
    assert load("item,value,weight\ntent,3,2\nboat,5,6\nMean,4,4\n", "capacity=5").problem.labels == ("tent", "boat")
    assert load("firm,value,weight\nBP,3,2\nTotal,5,6\nEni,4,4\n", "capacity=5").sizes["items"] == 3
    assert read_parties(write("name,party\nAnn,1\nMax,2\nTotal,3\n"), ["Max", "Ann"]) == ["2", "1"]


def test_rows_may_stop_before_their_empty_cells(load):
    reading = load(",a,b,c,d\na,,1\nb,1,,1\nc,,1,,1\nd,,,1\n", kind="graph")
    assert reading.sizes["edges"] == 3 and "3 short rows" in " ".join(reading.notes)


def test_columns_that_would_give_only_self_loops_are_no_ends(load, refusal):
    assert load("link,A,B,b1,b2\n0,5,6,0,0\n1,6,7,0,0\n2,7,5,0,0\n").sizes == {
        "vertices": 3,
        "edges": 3,
        "self_loops": 0,
    }
    assert "to itself" in refusal("source,target\n1,1\n2,2\n")


def test_the_order_of_columns_alone_settles_nothing_under_a_header(load):
    with pytest.raises(Doubt) as doubt:
        load("pupil,age,height\nAnn,11,140\nBo,12,151\n", kind="graph")
    assert "source=pupil,target=age" in doubt.value.readings.values()


def test_a_column_that_numbers_the_links_is_not_taken_for_an_end(refusal):
    assert "source=Town,target=Next" in refusal("link,Town,Next,cost\n0,1,2,9\n1,1,3,2\n2,1,4,3\n3,2,6,8\n4,3,7,3\n")


@pytest.mark.parametrize(
    "content",
    [
        "id,fbus,tbus,Distance\n1,1,3,8\n2,1,4,7\n3,3,4,2\n",
        "fbus tbus\nEly Ayr\nEly Rye\nAyr Rye\n",
        "type,Station,Next station\nroad,Ely,Ayr\nrail,Ely,Rye\nroad,Ayr,Rye\n",
        "Supplier,Plant\nGate A,Gate B\nGate A,Gate C\nGate B,Gate C\n",
        "u,v\nA,B\nA,C\nB,C\n",
        "Route,O,D\nR1,A,B\nR2,A,C\nR3,B,C\n",
    ],
)
def test_an_unfamiliar_header_is_known_by_its_twins_or_by_the_labels_below(load, content):
    assert load(content, kind="graph").sizes == {"vertices": 3, "edges": 3, "self_loops": 0}


def test_a_first_row_that_stands_apart_from_a_dense_graph_is_in_doubt(load):
    edges = "".join(f"{u},{v}\n" for u, v in itertools.combinations(["Ely", "Ayr", "Rye", "Wick", "Bath"], 2))
    with pytest.raises(Doubt, match="line 1 could be a header"):
        load("Zulieferer,Werk\n" + edges)
    assert load("Zulieferer,Werk\n" + edges, "header=yes").sizes["edges"] == 10
    assert load("Cork,Oban\nLeeds,York\n" + edges).sizes["edges"] == 12


@pytest.mark.parametrize(
    "content",
    [
        "Skills,Volunteer,Fixed cost,Cost centre\naid; map,Ann,3,x\nmap,Bo,2,y\n",
        "Volunteer,Covers,Cost,Remark\nAnn,aid; map,3,new\nBo,map,2,old\n",
        "town,set,cost\naid,Ann,3\nmap,Ann,3\nmap,Bo,2\n",
        "Element name,Set name,Price (EUR)\naid,Ann,3\nmap,Ann,3\nmap,Bo,2\n",
    ],
)
def test_sets_are_found_by_titles_and_cells_together(load, content):
    system = load(content, kind="set-system").problem
    assert (system.labels, system.costs.tolist(), len(system.members)) == (("Ann", "Bo"), [3, 2], 3)


def test_a_table_of_other_things_is_not_taken_for_sets(load):
    with pytest.raises(Doubt):
        load("name,weight_kg,item value\ntent,10,60\nboat,30,120\n", kind="set-system")


@pytest.mark.parametrize("moves", [("van", "bus"), "12"])
def test_columns_that_make_all_pairs_are_the_moves(load, moves):
    rows = "{0},10,3\n{0},20,0\n{1},10,1\n{1},20,2\n".format(*moves)
    assert load("Vehicle,Demand,loss\n" + rows, kind="payoffs").problem.tensor.tolist() == [[3, 0], [1, 2]]
    assert load("wet,dry,fog\n0,0,3\n0,1,0\n1,0,1\n1,1,2\n", kind="payoffs").problem.tensor.shape == (4, 3)


def test_rows_to_skip(load, edges_of, refusal):
    content = "Ash,Oak,9\nBy,me,1\nAsh,Elm,4\nElm,Oak,6\n"
    assert edges_of(load(content, "skip=2").problem) == PATH
    assert refusal(content + "Oak,Yew,?\n", "skip=2").startswith("line 5")
    assert "no data" in refusal(content, "skip=999999999")


@pytest.mark.parametrize(
    "content",
    [
        "nr,town,Ely,Ayr,Rye\n7,Ely,,2,3\n8,Ayr,2,,4\n9,Rye,3,4,\n",
        "town,zone,Ely,Ayr,Rye\nEly,S,0,2,3\nAyr,N,2,0,4\nRye,S,3,4,0\n",
        '{"code": "Ok", "durations": [[0, 9, 9], [9, 0, 9], [9, 9, 0]], "sources": [{}, {}, {}],'
        '"distances": [[0, 2, 3], [2, 0, 4], [3, 4, 0]]}',
    ],
)
def test_a_matrix_among_other_facts(load, content):
    assert load(content, kind="cities").problem.distances.tolist() == [[0, 2, 3], [2, 0, 4], [3, 4, 0]]


def test_x_and_y_need_numbers_and_may_be_degrees(load, tmp_path):
    (tmp_path / "net.sif").write_text("root feeds x y z\nstray\n")
    assert read(tmp_path / "net.sif").sizes == {"vertices": 5, "edges": 3, "self_loops": 0}
    assert "coordinates" not in load("root pp x y\nx pp y z\n").format
    assert "lon=x,lat=y" in load("id,y,x\n1,48.2,16.4\n2,47.1,15.4\n3,47.8,13.1\n").notes[0]


@pytest.mark.parametrize(
    "content",
    [
        '[{"from": "a", "to": "b", "weight": 2.125}, {"from": "b", "to": "c", "weight": "1.000,5"}]',
        '{"nodes": ["a", "b", "c"], "edges": [["a", "b", 2.125], ["b", "c", "1.000,5"]]}',
    ],
)
@pytest.mark.parametrize("format", [None, "decimal=comma"])
def test_a_number_that_is_stored_as_one_keeps_its_point(load, content, format):
    assert load(content, format).problem.weights.tolist() == [2.125, 1000.5]


def test_two_directions_that_differ_by_rounding_are_one_edge(load):
    assert load(f"a b {0.1 + 0.2}\nb a 0.3\n").problem.weights == pytest.approx([0.3])


def test_ids_that_became_floats(write):
    assert read_parties(write("node,party\n2.0,x\n1.0,y\n"), ["1", "2"]) == ["y", "x"]


def test_an_attribute_that_counts_from_one_makes_no_empty_party(write):
    path = write("graph [ node [ id 5 ward 2 ] node [ id 6 ward 1 ] edge [ source 5 target 6 ] ]")
    assert make_game("vertex-cover", data=path, parties="ward", target=[9, 9]).parties == ("party 1", "party 2")


def inspected(capsys, *arguments):
    with pytest.raises(SystemExit):
        main(["inspect", *map(str, arguments)])
    return capsys.readouterr()


def test_inspect_shows_the_rows_the_roles_and_the_parties(write, capsys):
    path = write("Our shops\nShop,Area,Lat,Lon\nEly,S,52.4,0.3\nAyr,N,55.5,-4.6\nRye,S,51,0.7\n")
    lines = [line.split() for line in inspected(capsys, path).out.splitlines()]
    assert ["role", "label", "-", "lat", "lon"] in lines and ["line", "3", "Ely", "S", "52.4", "0.3"] in lines
    assert ["--parties", "Area"] in [line[-2:] for line in lines]


def test_inspect_shows_the_rows_of_a_table_in_doubt(write, capsys):
    out, err = inspected(capsys, write("pupil,age,height\nAnn,11,140\nBo,12,151\n"))
    assert not out and err.index("Bo") < err.index("Say which")
