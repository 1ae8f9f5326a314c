"""What pandas, networkx, NumPy, Excel and R write."""

import bz2
import io
import json
import lzma
import tarfile
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from blackwell_env import make_game

EDGES = [("Ann", "Bob", 1.5), ("Ann", "Cy", 2.0), ("Bob", "Cy", 3.0), ("Cy", "Di", 4.0), ("Di", "Ed", 5.0)]
WEIGHTS = {f"{u}-{v}": weight for u, v, weight in EDGES}
NETWORK = nx.Graph([(u, v, {"weight": weight}) for u, v, weight in EDGES])
PLACES = pd.DataFrame({"x": [0, 3, 3, 0, 1.5], "y": [0, 0, 4, 4, 2]}, ["Oslo", "New York", "Rome", "Bern", "Riga"])
APART = pd.DataFrame(cdist(PLACES, PLACES), PLACES.index, PLACES.index)
LOSSES = pd.DataFrame([[1, -0.5, 2], [0, 3, 4]], ["up", "down"], ["a", "b", "c"])


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


SAVES = {
    "csv": pd.DataFrame.to_csv,
    "no index": lambda frame: frame.to_csv(index=False),
    "semicolons": lambda frame: frame.to_csv(sep=";", decimal=","),
    "tabs": lambda frame: frame.to_csv(sep="\t", index=False),
    "R's write.table": lambda frame: frame.rename(index=str, columns=str).to_csv(sep=" ", quoting=2, index_label=False),
    "excel": lambda frame: written(lambda file: frame.to_excel(file, startrow=2, startcol=1)),
    "records": lambda frame: frame.to_json(orient="records"),
    "lines": lambda frame: frame.to_json(orient="records", lines=True),
    "split": lambda frame: frame.to_json(orient="split"),
}
each_way = pytest.mark.parametrize("save", SAVES.values(), ids=SAVES)


@each_way
def test_frames_of_a_graph(load, edges_of, save):
    named = pd.DataFrame(EDGES, columns=["person", "friend", "calls"])
    for frame in (nx.to_pandas_edgelist(NETWORK), pd.DataFrame(EDGES), named, nx.to_pandas_adjacency(NETWORK)):
        assert edges_of(load(save(frame), kind="graph").problem) == WEIGHTS


@each_way
def test_frames_of_cities(load, save):
    pairs = APART.stack().rename_axis(["from", "to"]).rename("km").reset_index()
    for frame in (PLACES.rename_axis("city").reset_index(), APART, APART.where(np.tri(5) > 0), pairs):
        if save is not SAVES["R's write.table"] or not frame.isna().any(axis=None):
            cities = load(save(frame), kind="cities").problem
            assert cities.labels == tuple(PLACES.index)
            np.testing.assert_allclose(cities.distances, APART)


@each_way
def test_frames_of_losses(load, save):
    long = LOSSES.stack().rename_axis(["action", "reply"]).rename("loss").reset_index()
    for frame in (LOSSES, LOSSES.rename_axis("action").reset_index(), pd.DataFrame(LOSSES.values), long):
        assert load(save(frame), kind="payoffs").problem.tensor.tolist() == LOSSES.values.tolist()


@each_way
def test_frames_of_items(load, save):
    frame = pd.DataFrame({"item": ["tent", "boat"], "kg": [10, 20.5], "benefit": [60, 100], "owner": ["Ann", "Bob"]})
    items = load(save(frame), "capacity=25").problem
    assert (items.values.tolist(), items.weights.tolist(), items.capacity) == ([60, 100], [10, 20.5], 25)
    assert (items.labels, items.attributes) == (("tent", "boat"), {"owner": ("Ann", "Bob")})


def test_cross_tables(load, edges_of):
    frame = nx.to_pandas_edgelist(NETWORK)
    assert edges_of(load(frame.pivot(index="source", columns="target", values="weight").to_csv()).problem) == WEIGHTS
    assert edges_of(load(pd.crosstab(frame.source, frame.target).to_csv()).problem).keys() == WEIGHTS.keys()


@pytest.mark.parametrize("save", [nx.write_edgelist, nx.write_gexf, nx.write_pajek])
def test_networkx_files(load, edges_of, save):
    assert edges_of(load(written(lambda file: save(NETWORK, file))).problem) == WEIGHTS


@pytest.mark.parametrize("data", [nx.adjacency_data, nx.cytoscape_data, nx.to_dict_of_dicts])
def test_networkx_json(load, edges_of, data):
    assert edges_of(load(json.dumps(data(NETWORK))).problem) == WEIGHTS


@pytest.mark.parametrize("seed", range(3))
def test_networkx_files_without_weights(load, seed):
    network = nx.gnm_random_graph(70, 100, seed=seed)
    contents = [
        *(written(lambda file, write=write: write(network, file)) for write in (nx.write_adjlist, nx.write_sparse6)),
        nx.to_graph6_bytes(network, header=False),
        "\n".join(nx.generate_adjlist(network)),
        "\n".join(f"{vertex}: {list(network[vertex])}" for vertex in network),
        json.dumps(nx.to_dict_of_lists(network)),
        written(lambda file: np.savetxt(file, nx.to_numpy_array(network))),
        written(lambda file: np.save(file, nx.to_numpy_array(network))),
    ]
    for content in contents:
        graph = load(content, kind="graph").problem
        assert (len(graph.labels), graph.edges.tolist()) == (70, sorted(map(sorted, network.edges)))


def test_archives(load, refusal):
    content = b"% sym unweighted\n1 2\n2 3\n"

    def zipped(file, names=("net/out.net", "net/README.net")):
        with zipfile.ZipFile(file, "w") as archive:
            for name in names:
                archive.writestr(name, content)

    def tarred(file):
        with tarfile.open(fileobj=file, mode="w:bz2") as archive:
            member = tarfile.TarInfo("out.net")
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))

    for packed in (bz2.compress(content), lzma.compress(content), written(zipped), written(tarred)):
        assert load(packed).sizes["edges"] == 2
    assert "holds a.csv, b.csv" in refusal(written(lambda file: zipped(file, ("a.csv", "b.csv"))))


def test_a_workbook_of_several_sheets(load, refusal):
    def write(file):
        with pd.ExcelWriter(file) as workbook:
            LOSSES.to_excel(workbook, sheet_name="north")
            (2 * LOSSES).to_excel(workbook, sheet_name="south")

    content = written(write)
    assert "sheet=NAME" in refusal(content)
    assert load(content, "sheet=South").problem.tensor.tolist() == (2 * LOSSES).values.tolist()
    both = load(content, "sheet=all", "payoffs").problem
    assert (both.parties, both.tensor.shape) == (("north", "south"), (2, 2, 3))


def test_a_frame_in_memory_is_read_as_its_file(edges_of):
    def problem(game, frame, **options):
        return make_game(game, data=frame, target=[1e5, 1e5], **options).about.problem

    assert problem("tour", pd.DataFrame({"lat": [59.9, 41.9], "lon": [10.7, 12.5]}, ["Oslo", "Rome"])).geographic
    assert problem("tour", PLACES.reset_index()).labels == tuple(PLACES.index)
    assert edges_of(problem("max-cut", nx.to_pandas_adjacency(NETWORK))) == WEIGHTS
    assert problem("knapsack", pd.DataFrame({"weight": [1, 2], "value": [3, 4]}), format="capacity=2").capacity == 2
