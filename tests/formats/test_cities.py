"""Cities from tables."""

import numpy as np
import pytest

from blackwell_env import make_game

BOX = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]


@pytest.mark.parametrize(
    "content",
    [
        "name,lat,lon\nOslo,59.9,10.75\nLima,-12,-77\n",
        "Capitals\nLongitude (°);Latitude (°);Stadt\n10,750;59,900;Oslo\n-77,000;-12,000;Lima\n",
        "stop_id,stop_name,stop_lat,stop_lon\n7,Oslo,59.9,10.75\n9,Lima,-12,283\n",
        "place\tdecimalLatitude\tdecimalLongitude\nOslo\t59°54′N\t10° 45' 0\" E\nLima\t12 S\tW77\n",
        '{"Oslo": {"lat": 59.9, "lng": 10.75}, "Lima": {"lat": -12, "lng": -77}}',
        '{"type": "FeatureCollection", "features": ['
        '{"geometry": {"coordinates": [10.75, 59.9]}, "properties": {"name": "Oslo"}},'
        '{"geometry": {"coordinates": [-77, -12]}, "properties": {"name": "Lima"}}]}',
    ],
)
@pytest.mark.parametrize("kind", [None, "cities"])
def test_latitude_and_longitude(load, content, kind):
    cities = load(content, kind=kind).problem
    assert (cities.labels, cities.geographic) == (("Oslo", "Lima"), True)
    np.testing.assert_allclose(cities.coordinates, [[10.75, 59.9], [-77, -12]])


def test_great_circles(load):
    distances = load("lat,lon\n0,179.5\n0,-179.5\n90,0\n0,-0.5\n").problem.distances
    np.testing.assert_allclose(distances[0, 1:], np.array([1, 90, 180]) * np.pi / 180 * 6371)


@pytest.mark.parametrize(
    "content",
    [
        "x,y\n0,0\n3,0\n3,4\n0,4\n",
        "4\n0 0\n3 0\n3 4\n0 4\n",
        "1 0 0\n2 3 0\n3 3 4\n4 0 4\n",
        "id,x,y,z\n1,0,0,0\n2,0,0,3\n3,0,4,3\n4,0,4,0\n",
        "[[0, 0], [3, 0], [3, 4], [0, 4]]",
        "0 3 5 4\n3 0 4 5\n5 4 0 3\n4 5 3 0\n",
        "0\n3 0\n5 4 0\n4 5 3 0\n",
        "0 3 5 4\n0 4 5\n0 3\n0\n",
        "0,3,5,4\n0,0,4,5\n0,0,0,3\n0,0,0,0\n",
        "km,A,B,C,D\nA,-,3,5,4\nB,,-,4,5\nC,,,-,3\nD,,,,-\n",
        "4\nA 0 3 5 4\nB 3 0 4 5\nC 5 4 0 3\nD 4 5 3 0\n",
        ",B,C,D\nA,3,5,4\nB,,4,5\nC,,,3\n",
        ",A,B,C\nB,3\nC,5,4\nD,4,5,3\n",
        "1 2 3\n1 3 5\n1 4 4\n2 3 4\n2 4 5\n3 4 3\n",
        "Mill 0 0\nOld Farm 3 0\nPort 3 4\nInn 0 4\n",
        "A,B,3\nA,C,5\nA,D,4\nB,C,4\nB,D,5\nC,D,3\n",
        f'{{"distance_matrix": {BOX}, "depot": 0}}',
    ],
)
def test_spellings_of_a_box(load, content):
    assert load(content, kind="cities").problem.distances.tolist() == BOX


def test_other_columns_are_parties_and_twins_are_told_apart(write):
    path = write("city,state,lat,lon\nSalem,OR,44.9,-123\nSalem,MA,42.5,-70.9\nBoston,MA,42.4,-71.1\n")
    game = make_game("tour", data=path, parties="State")
    assert (tuple(game.parties), game.about.problem.labels) == (("MA", "OR"), ("Salem", "Salem (2)", "Boston"))


def test_three_places_are_no_matrix_of_two(load):
    assert load("A,3,4\nB,0,4\nC,0,0\n", kind="cities").problem.labels == ("A", "B", "C")


def test_the_mean_of_both_ways(load, refusal):
    content = ",A,B\nA,0,3\nB,4,0\n"
    assert "--format symmetrize" in refusal(content, kind="cities")
    assert load(content, "symmetrize", "cities").problem.distances[0, 1] == 3.5


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("city,lat,lon\nTokyo,139.7,35.7\nRome,12.5,41.9\n", "line 2: the latitude 139.7 is beyond 90"),
        ("city,lat,lon\nOslo,59.9,10.7\nRome,41.9,\n", "line 3: the longitude is missing"),
        ("city,lat,lon\nWashington, DC,38.9,-77\nRome,41.9,12.5\n", "line 2: the row 'Washington, DC"),
        ("from,to,km\nA,B,3\nB,C,4\n", "the distance from 'A' to 'C' is missing"),
        (",A,B\nA,0,-3\nB,-3,0\n", "line 2: the distance from 'A' to 'B' is negative"),
    ],
)
def test_refusals(refusal, content, message):
    assert refusal(content, kind="cities").startswith(message)
