"""Public instances, which are not part of the repository: these tests skip without them."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from blackwell_env.formats import read

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
if not DATA.is_dir():
    pytest.skip("the public instances are absent", allow_module_level=True)
MANIFEST = {entry["file"]: entry for entry in json.loads((DATA / "manifest.json").read_text())}
FORMAT_OF = {"snap": "edgelist", "orlib_scp": "orlib"}


def least(costs, constraints):
    return milp(costs, constraints=constraints, integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 0})


def shortest_tour(distances):
    """Two edges at each city, cutting off subtours until one cycle is left."""
    u, v = np.triu_indices(len(distances), 1)
    constraints = [LinearConstraint([(u == city) | (v == city) for city in range(len(distances))], 2, 2)]
    while True:
        chosen = least(distances[u, v], constraints).x > 0.5
        count, part = connected_components(coo_array((chosen[chosen], (u[chosen], v[chosen])), distances.shape), False)
        if count == 1:
            return distances[u, v][chosen].sum()
        constraints.append(LinearConstraint([(part[u] == at) != (part[v] == at) for at in range(count)], 2))


@pytest.mark.parametrize("name", MANIFEST)
def test_sizes_from_the_content_alone(load, name):
    reading = load((DATA / name).read_bytes())
    folder = name.partition("/")[0]
    assert (reading.format, reading.sizes) == (FORMAT_OF.get(folder, folder), MANIFEST[name]["facts"])
    assert (reading.negative_weight is not None) == (name == "gset/G11.txt")


@pytest.mark.parametrize("name", [name for name in MANIFEST if not name.startswith(("snap", "csv"))])
def test_the_first_half_is_refused(refusal, name):
    lines = (DATA / name).read_bytes().splitlines(keepends=True)
    assert refusal(b"".join(lines[: len(lines) // 2])).startswith("line ")


@pytest.mark.parametrize("name", ["burma14", "gr17", "att48", "berlin52"])
def test_distances_give_the_known_optimum(name):
    name = f"tsplib/{name}.tsp"
    assert shortest_tour(read(DATA / name).problem.distances) == MANIFEST[name]["optimum"]


@pytest.mark.parametrize("name", [name for name in MANIFEST if name.startswith("knapsack")])
def test_items_give_the_known_optimum(name):
    items = read(DATA / name).problem
    best = least(-items.values, LinearConstraint(items.weights, ub=items.capacity))
    assert -best.fun == pytest.approx(MANIFEST[name]["optimum"])


def test_sets_give_the_known_optimum():
    sets = read(DATA / "orlib_scp/scp41.txt").problem
    covers = coo_array((np.ones(len(sets.members)), tuple(sets.members.T)))
    assert least(sets.costs, LinearConstraint(covers, 1)).fun == pytest.approx(429)
