"""The automatic parties of a graph that is too large for networkx."""

import numpy as np

from blackwell_env._base.progress import watching
from blackwell_env.formats import as_graph
from blackwell_env.games._parties import graph_parties


def test_hidden_communities_are_found_with_progress():
    rng = np.random.default_rng(0)
    ends = rng.integers(10_000, size=(60_000, 2))
    # Nine edges in ten stay within one of 50 communities, which the numbering hides.
    ends[6_000:, 1] += ends[6_000:, 0] % 50 - ends[6_000:, 1] % 50
    graph, reports = as_graph(rng.permutation(10_000)[ends]), []
    with watching(reports.append):
        owners = graph_parties(3, graph).owners
    assert (owners[graph.edges[:, 0]] != owners[graph.edges[:, 1]]).mean() < 0.12
    assert np.bincount(owners).min() > 3_000
    assert "finding communities: 50%" in reports
    assert (graph_parties(3, graph).owners == owners).all()
