import pytest

MATRIX = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]


def explicit(layout, numbers):
    return f"DIMENSION:4\nEDGE_WEIGHT_TYPE:EXPLICIT\nEDGE_WEIGHT_FORMAT:{layout}\nEDGE_WEIGHT_SECTION\n{numbers}\n"


def two_cities(rule, first, second):
    return f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n1 {first}\n2 {second}\n"


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "9999 1 2 3\n1 9999 4 5\n2 4 9999 6\n3 5 6 9999"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4\n0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_explicit_layouts(load, layout, numbers):
    cities = load(explicit(layout, numbers)).problem
    assert (cities.distances.tolist(), cities.coordinates) == (MATRIX, None)


@pytest.mark.parametrize(
    ("rule", "first", "second", "distance"),
    [
        ("EUC_2D", "0 0", "2.5 0", 3),
        ("EUC_2D", "0 0", "1 1", 1),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("EUC_3D", "0 0 0", "1 2 2", 3),
        ("MAN_2D", "0 0", "1.4 -2.4", 4),
        ("MAX_3D", "0 0 0", "1 -7 2", 7),
        ("ATT", "0 0", "10 0", 4),
        ("ATT", "0 0", "30 10", 10),
        # 50 minutes each side of the equator is 185.5 km; rounding the degrees would give 38.
        ("GEO", "-0.50 0", "0.50 0", 186),
    ],
)
def test_distance_rules(load, rule, first, second, distance):
    assert load(two_cities(rule, first, second)).problem.distances.tolist() == [[0, distance], [distance, 0]]


def test_loose_spelling(load):
    reading = load(
        "Four towns\ntype: TSP (my own)\nComment: EOF: soon\ndimension:4 towns\nEDGE_WEIGHT_TYPE\t:\teuc_2d # plane\n"
        "NODE_COORD_SECTION:\n0 0 0 depot\n% remark\n1;2,5;0\n\n5 2,5 6\n9 0 6\n"
        "FIXED_EDGES_SECTION\n0 1\n-1\n"
    )
    assert reading.problem.labels == ("0", "1", "5", "9")
    assert reading.problem.distances[0].tolist() == [0, 3, 7, 6]
    assert reading.notes == ("Ignored the FIXED_EDGES_SECTION.",)


def test_where_cities_are_drawn(load):
    assert load(two_cities("GEO", "10.30 20.00", "0 0")).problem.coordinates[0] == pytest.approx([20, 10.5])
    cities = load(explicit("UPPER_ROW", "1 2 3 4 5 6\nDISPLAY_DATA_SECTION\n2 2 0\n1 1 0\n3 3 0\n4 4 0")).problem
    assert cities.coordinates[:, 0].tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (explicit("UPPER_ROW", "1 2 3\n4 5"), "line 6: the data ends after 5 of the 6 distances"),
        (explicit("UPPER_ROW", "1 2 3 4 5 6\n7"), "line 6: the data goes on"),
        (explicit("UPPER_ROW", "1 2 3\n4 -5 6"), "line 6: the distance is negative"),
        (explicit("FULL_MATRIX", "0 1 2 3\n9 0 4 5\n2 4 0 6\n3 5 6 0"), "line 5: the distance from city 1 to 2"),
        ("TYPE: ATSP\n" + explicit("FULL_MATRIX", "0"), "line 1: TYPE 'ATSP' is not supported"),
        (two_cities("XRAY1", "0 0", "1 1"), "line 2: EDGE_WEIGHT_TYPE 'XRAY1' is not supported"),
        (two_cities("EUC_2D", "0 0", "1"), "line 5: expected a city and 2 coordinates"),
        (two_cities("EUC_2D", "0 0", "1 1\n2 3 3"), "line 6: city 2 is listed twice"),
        (two_cities("EUC_2D", "0 0", "1e200 1"), "line 2: the coordinates are too large"),
    ],
)
def test_refusals(refusal, content, message):
    assert refusal(content).startswith(message)
