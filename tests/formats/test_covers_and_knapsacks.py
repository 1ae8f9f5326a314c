import pytest


@pytest.mark.parametrize(
    "content",
    [
        "3 5\n2 3 1.5 4 6\n2\n1 2\n3\n2 3 5\n1\n4\n",
        "Shifts\n 3 5 \n 2 3 1,5\n 4 6\n 2 2 1\n 4 2 3 5 3\n 1 4",
        "3 5\n2 3 1.5 4 6\n2 0 1\n3 1 2 4\n1 3\n",
        "3 5 2 3 1.5 4 6 2 1 2 3 2 3 5 1 4",
    ],
)
@pytest.mark.parametrize("kind", [None, "set-system"])
def test_set_cover(load, content, kind):
    reading = load(content, kind=kind)
    assert reading.sizes == {"rows": 3, "columns": 5}
    assert reading.problem.costs.tolist() == [2, 3, 1.5, 4, 6]
    assert reading.problem.members.tolist() == [[0, 0], [0, 1], [1, 1], [1, 2], [1, 4], [2, 3]]


@pytest.mark.parametrize(
    "content",
    [
        "3 50\n60 10\n100 20.5\n120 30\n",
        "3 50\n60 10\n100 20.5\n120 30\n0 1 1\n",
        "3 50\n60 10\n100 20.5\n120 30\n\n220\n",
        "Picnic\n3;50\n60;10\n100;20,5\n120;30\n",
        "# capacity: 50\n3 50\n60 10\n100 20.5\n120 30\n",
        "3\n50\n\n60 10\n100 20.5\n120 30\n",
        "3\n0 60 10\n1 100 20.5\n2 120 30\n50\n",
        "3 50\nweight value\n10 60\n20.5 100\n30 120\n",
        "# capacity = 50\nWeight,Name,Value\n10,tent,60\n20.5,stove,100\n30,boat,120\n",
        "Our picnic\ncapacity 50\n60 10\n100 20.5\n120 30\n",
        "Capacity,50\n60,10\n100,20.5\n120,30\n",
        "picnic_1\nn 3\nc 50\nz 180\ntime 0.00\n1,60,10,1\n2,100,20.5,0\n3,120,30,1\n-----\n",
    ],
)
@pytest.mark.parametrize("kind", [None, "items"])
def test_knapsack(load, content, kind):
    items = load(content, kind=kind).problem
    assert (items.values.tolist(), items.weights.tolist(), items.capacity) == ([60, 100, 120], [10, 20.5, 30], 50)


def test_an_item_may_fill_the_knapsack(load):
    assert load("capacity 9\n5 9\n3 4\n").problem.weights.tolist() == [9, 4]


def test_items_keep_their_names(load):
    assert load("capacity 9\nitem,value,weight\nold tent,1,2\nboat,3,4\n").problem.labels == ("old tent", "boat")


@pytest.mark.parametrize(
    ("content", "kind", "message"),
    [
        ("2 3\n1 -1 1\n1 1\n1 2\n", "set-system", "line 2: the cost is negative"),
        ("2 3\n1 1 1\n1 1\n1 4\n", "set-system", "line 4: column 4 is outside"),
        ("2 3\n1 1 1\n0\n1 2\n", "set-system", "line 3: no column covers row 1"),
        ("2 3\n1 1 1\n1 1\n1 2\n1 3\n", "set-system", "line 5: the data goes on"),
        ("2 3\n1 1 1\n1 1\n2 2\n", "set-system", "line 4: the data ends after 1 of the 2 rows"),
        ("2 50\n60 10\n100 -20\n", "items", "line 3: the item's weight is negative"),
        ("2 -50\n60 10\n100 20\n", "items", "line 1: the capacity is negative"),
        ("2 50\n60 10\n100 20\n7 7\n", "items", "line 4: the data goes on"),
        ("3 50\n60 10\n100 20\n120", "items", "line 4: expected an item"),
        ("value,weight\n60,10\n100,20\n", "items", "line 2: found no capacity"),
        ("value,weight\n1,10\n100,20\n", "items", "line 2: found no capacity"),
        ("4000000000 50\n60 10\n", "items", "line 1: the header announces 4,000,000,000 items"),
    ],
)
def test_refusals(refusal, content, kind, message):
    assert refusal(content, kind=kind).startswith(message)


@pytest.mark.parametrize(
    "content",
    [
        "name,weight_kg,item value,capacity\ntent,10,60,50\nboat,30,120,\n",
        "Max weight;50\nItem;Cost;Profit\ntent;10;60\nboat;30;120\nTotal;40;180\n",
        "budget: 50\nitem,price,utility\ntent,10,60\nboat,30,120\n",
        "W = 50 kg\nnames,tent,boat\nweights,10,30\nvalues,60,120\n",
        "capacity 50\nthing,weight,joy\ntent,10,60\nboat,30,120\n",
        '{"capacity": 50, "items": [{"name": "tent", "w": 10, "v": 60}, {"name": "boat", "w": 30, "v": 120}]}',
        '{"names": ["tent", "boat"], "weights": [10, 30], "profits": [60, 120], "capacity": 50}',
    ],
)
def test_knapsack_columns_by_name(load, content):
    items = load(content, kind="items").problem
    assert (items.labels, items.values.tolist(), items.weights.tolist()) == (("tent", "boat"), [60, 120], [10, 30])
    assert items.capacity == 50


@pytest.mark.parametrize(
    ("content", "costs"),
    [
        ("set,element\nA,x\nA,y\nB,y\nB,z\n", [1, 1]),
        ('name,cost,covers\nA,2,"x, y"\nB,3,y z\n', [2, 3]),
        ("A: x y\nB: y, z\n", [1, 1]),
        ("set,elements\nA,x,y\nB,y,z\n", [1, 1]),
        (",x,y,z,cost\nA,1,1,0,2\nB,0,1,1,3\n", [2, 3]),
        ("element,A,B\np,1,0\nq,1,1\nr,0,1\n", [1, 1]),
        ('{"A": [1, 2], "B": [2, 3]}', [1, 1]),
    ],
)
def test_sets_from_tables(load, content, costs):
    system = load(content, kind="set-system").problem
    assert (system.labels, system.costs.tolist()) == (("A", "B"), costs)
    assert system.members.tolist() == [[0, 0], [1, 0], [1, 1], [2, 1]]
