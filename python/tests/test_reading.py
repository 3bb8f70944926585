"""Graphs from NetworkX, pandas, NumPy and files."""

import json
import warnings
from fractions import Fraction

import networkx
import numpy
import pandas
import pytest

from probelab import InputError, InputWarning, Instance

LOG = ["bob", "ann", "bob"]
SHOP = {
    "version": 2,
    "offline": [
        {"id": "shoes", "budget": 25, "capacity": 3, "patience": 5},
        {"id": "desk", "budget": 9, "capacity": 2, "patience": 4},
    ],
    "online": [
        {"id": "ann", "patience": 2, "probe_budget": 5, "leave": 0.1},
        {"id": "bob", "patience": 3, "probe_budget": 4, "leave": 0.25},
    ],
    "edges": [
        {"offline": "shoes", "online": "ann", "p": 0.5, "weight": 4, "cost": 3},
        {"offline": "desk", "online": "ann", "p": 0.1 + 0.2, "weight": 2, "cost": 2},
        {"offline": "desk", "online": "bob", "p": 0.8, "weight": 7, "cost": 4},
    ],
    "arrivals": LOG,
}
TABLE = pandas.DataFrame(
    [
        ["ann", "shoes", 0.5, 4, 3, 2, 5, 0.1, 25, 3, 5],
        ["ann", "desk", 0.1 + 0.2, 2, 2, 2, 5, 0.1, 9, 2, 4],
        ["bob", "desk", 0.8, 7, 4, 3, 4, 0.25, 9, 2, 4],
    ],
    columns=[
        "online",
        "offline",
        "p",
        "weight",
        "probe_cost",
        "patience",
        "probe_budget",
        "leave",
        "budget",
        "capacity",
        "offline_patience",
    ],
)


def facts(instance):
    """All that decides a result. A weight may stand on an edge or on its vertex."""
    data = json.loads(instance.to_json())
    weights = {vertex["id"]: vertex.pop("weight", 1) for vertex in data["offline"]}
    edges = sorted(
        (e["online"], e["offline"], e.get("p", 1), e.get("weight", weights[e["offline"]]), e.get("cost"))
        for e in data["edges"]
    )
    return data["offline"], data["online"], edges, data.get("arrivals")


def test_every_source_gives_the_same_graph_with_every_field(tmp_path):
    graph = networkx.Graph(arrivals=LOG)
    graph.add_node("shoes", bipartite=1, budget=25, capacity=numpy.int64(3), offline_patience=5)
    graph.add_node("desk", bipartite=1, budget=9, capacity=2, offline_patience=4)
    graph.add_node("ann", bipartite=0, patience=2, probe_budget=5, leave=0.1)
    graph.add_node("bob", bipartite=0, patience=3, probe_budget=4, leave=numpy.float32(0.25))
    graph.add_edges_from(
        (r.online, r.offline, {"p": r.p, "weight": r.weight, "probe_cost": r.probe_cost}) for r in TABLE.itertuples()
    )
    (tmp_path / "shop.json").write_text(json.dumps({**SHOP, "arrivals": None}))
    (tmp_path / "log.txt").write_text("\n".join(LOG))
    arrays = {
        "weight": [[4, 2], [0, 7]],
        "probe_cost": [[3, 2], [1, 4]],
        "patience": [2, 3],
        "probe_budget": [5, 4],
        "leave": [0.1, 0.25],
    }
    arrays |= {
        "budget": [25, 9],
        "capacity": [3, 2],
        "offline_patience": [5, 4],
        "online": ["ann", "bob"],
        "offline": ["shoes", "desk"],
    }
    renamed = TABLE.rename(columns={"online": "who", "p": "weight", "weight": "bid"})
    for instance in [
        Instance.from_networkx(graph),
        Instance.from_pandas(TABLE, arrivals=pandas.Series(LOG)),
        Instance.from_pandas(TABLE.set_index(["online", "offline"]), arrivals=LOG),
        Instance.from_pandas(renamed, online="who", p="weight", weight="bid", arrivals=LOG),
        Instance.from_numpy([[0.5, 0.1 + 0.2], [0, 0.8]], arrivals=numpy.array(LOG), **arrays),
        Instance.read(tmp_path / "shop.json", arrivals=tmp_path / "log.txt"),
        Instance.read(Instance.from_json(SHOP).link(arrival="fixed", base="https://example.org/")),
    ]:
        assert facts(instance) == facts(Instance.from_json(SHOP))


def test_every_sample_file_reads_as_on_the_command_line(command, root):
    opened = 0
    for file in sorted([*(root / "tests/inputs").iterdir(), *(root / "tests/inputs-2").iterdir()]):
        with warnings.catch_warnings(action="ignore"):
            try:
                instance = Instance.read(file)
            except InputError:
                with pytest.raises(Exception, match="exit status 1"):
                    command("convert", file, "--to", "json")
                continue
        assert json.loads(instance.to_json()) == command("convert", file, "--to", "json"), file
        opened += 1
    assert opened > 30


def test_networkx_nodes_of_any_type_and_either_side():
    graph = networkx.Graph([((0, 1), 7, {"p": Fraction(1, 3)}), ((0, 2), 7, {"p": 1})])
    assert facts(Instance.from_networkx(graph, online=[7]))[2] == [
        ("7", "(0, 1)", "1/3", 1, None),
        ("7", "(0, 2)", 1, 1, None),
    ]
    complete = Instance.from_networkx(networkx.complete_bipartite_graph(2, 3), default_p=0.5)
    assert [len(side) for side in facts(complete)[:3]] == [3, 2, 6]
    with pytest.warns(InputWarning, match="online"):
        Instance.from_networkx(graph)


def test_pandas_gaps_matrices_and_numbers_as_ids():
    frame = pandas.DataFrame({"online": [1, 2, None], "offline": [1, 1, 5], "p": [0.5, None, None]}, index=[10, 20, 30])
    with pytest.warns(InputWarning, match="no edge, first in the row at index 20"):
        instance = Instance.from_pandas(frame, rounds=9)
    assert facts(instance)[:3] == ([{"id": "1"}, {"id": "5"}], [{"id": "1"}, {"id": "2"}], [("1", "1", 0.5, 1, None)])
    assert json.loads(instance.to_json())["rounds"] == 9
    with warnings.catch_warnings(action="ignore"):
        matrix = Instance.from_pandas(TABLE.pivot(index="online", columns="offline", values="p"))
        bare = Instance.from_pandas(pandas.DataFrame([[0.5, 0.25, 0], [0, 0.75, 0.5]]))
    assert facts(matrix)[2] == facts(Instance.from_pandas(TABLE[["online", "offline", "p"]]))[2]
    assert [edge[2] for edge in facts(bare)[2]] == [0.5, 0.25, 0.75, 0.5]


def test_ids_in_a_data_frame_stay_as_they_are():
    ids = ["# tag", "=1+1", "a,b", 'say "x"', "two\nlines", "007", "1,200", "[x]", "é"]
    frame = pandas.DataFrame({"online": ids, "offline": ids[::-1], "p": numpy.float32(0.25)})
    with pytest.warns(InputWarning, match="looks like a list, but was read as one vertex"):
        offline, online, _, _ = facts(Instance.from_pandas(frame))
    assert [vertex["id"] for vertex in online] == [vertex["id"] for vertex in offline[::-1]] == ids


def test_guesses_are_warned_of_and_options_answer_them(tmp_path):
    file = tmp_path / "edges.txt"
    file.write_text("a x 0.5\nb x 0.25\n")
    with pytest.warns(InputWarning, match="third=weight") as caught:
        Instance.read(file)
    assert caught[0].filename == __file__
    with pytest.warns(InputWarning, match="mirror has no effect"):
        instance = Instance.read(file, third="weight", default_p=0.1, online="second", mirror=True)
    assert facts(instance)[2] == [("x", "a", 0.1, 0.5, None), ("x", "b", 0.1, 0.25, None)]
    with pytest.warns(InputWarning, match='arrival="fixed"'):
        Instance.from_json(SHOP).run()


def test_labels_masks_and_orders_are_honoured():
    p = pandas.DataFrame([[0.5, 0.2], [0.1, 0.3]], index=["a", "b"], columns=["x", "y"])
    weight = pandas.DataFrame({"y": {"b": 4, "a": 2}, "x": {"b": 3, "a": 1}})
    offline, _, edges, _ = facts(Instance.from_numpy(p, weight=weight, budget=pandas.Series({"y": 100, "x": 7})))
    assert offline == [{"id": "x", "budget": 7}, {"id": "y", "budget": 100}]
    assert [edge[3] for edge in edges] == [1, 2, 3, 4]
    numbered = Instance.from_numpy([[1, 1]], offline=[1, 0], budget=pandas.Series([5, 6]))
    assert facts(numbered)[0] == [{"id": "1", "budget": 6}, {"id": "0", "budget": 5}]
    assert len(facts(Instance.from_numpy(numpy.ma.masked_less(p.to_numpy(), 0.25)))[2]) == 2
    assert facts(Instance.from_numpy(p.to_numpy(), online=[1, 2], arrivals=numpy.array([2.0, 1.0])))[3] == ["2", "1"]
    graph = networkx.Graph([(v, u, {"p": 1}) for v, u in ["ax", "bx", "ay"]])
    values = [Instance.from_networkx(graph, online=order).run(arrival="fixed").value for order in ["ab", "ba"]]
    assert values == [1, 2]
    graph.nodes["x"].update(budgte=3, colour="red")
    with pytest.warns(InputWarning, match=r"\['budgte'\] were ignored"):
        Instance.from_networkx(graph, online="ab")


def bad_graph(**attributes):
    return networkx.Graph([("a", "x", {"p": 0.5}), ("b", "x", attributes)])


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Instance.from_networkx(bad_graph(p=1.5), online="ab"), r"edge \('x', 'b'\), p: .*between 0 and 1"),
        (lambda: Instance.from_networkx(bad_graph(weight=float("nan")), online="ab"), r"edge \('x', 'b'\), weight"),
        (lambda: Instance.from_networkx(bad_graph(), online=["c"]), "no node 'c'"),
        (lambda: Instance.from_networkx(networkx.cycle_graph(3)), "bipartite|odd"),
        (lambda: Instance.from_pandas(TABLE.assign(p=[0.5, 0.5, 7]).set_axis([5, 6, 9])), "index 9, .*between 0 and 1"),
        (lambda: Instance.from_pandas(TABLE, p="chance"), "p: there is no column 'chance'"),
        (lambda: Instance.from_pandas(TABLE, heder="yes"), "“heder” is not one of the options"),
        (lambda: Instance.from_pandas(TABLE, header="maybe"), "header: “maybe” is not one of"),
        (lambda: Instance.from_pandas(TABLE, arrivals=["ann", ""]), r"arrivals\[1\]"),
        (lambda: Instance.from_numpy([[0, 0.5], [-1, 0]]), r"p\[1, 0\]: .*between 0 and 1"),
        (lambda: Instance.from_numpy([[0, numpy.nan]]), r"p\[0, 1\]"),
        (lambda: Instance.from_numpy([[1, 1]], offline_patience=[1, 0.5]), r"offline_patience\[1\]"),
        (lambda: Instance.from_numpy([[1, 1]], budget=[1, 2, 3]), "budget: .*shape"),
        (lambda: Instance.from_numpy([[1, 1]], budget=pandas.Series({"x": 1, "y": 2})), "budget: its labels"),
        (lambda: Instance.from_numpy([[1, 1]], budget=[1, numpy.inf]), "'u2' needs a finite capacity"),
        (lambda: Instance.from_numpy([[1]], arrivals=["v1", numpy.nan]), r"arrivals\[1\]"),
        (lambda: Instance.from_pandas(TABLE.assign(online=[1, "1", 2])), "would be one vertex"),
        (lambda: Instance.from_pandas(TABLE.assign(online=["a", "a ", "b"])), "would be one vertex"),
        (lambda: Instance.from_numpy([1, 1]), "p: this must be a matrix"),
        (lambda: Instance.from_numpy([[1, 1]], offline="aa"), r"offline\[1\].*“a”"),
        (lambda: Instance.example("triangel"), "did you mean “triangle”"),
        (lambda: Instance.example("triangle").run("gready"), "algorithm: “gready” is not one of"),
        (lambda: Instance.example("triangle").run(arrival="rom"), "arrival: “rom” is not one of: fixed"),
        (lambda: Instance.example("triangle").run(seed=-1), "seed: -1"),
        (lambda: Instance.example("triangle").run("script"), "no script"),
        (lambda: Instance.example("triangle").evaluate(trials=0), "trials: 0"),
        (lambda: Instance.example("triangle").bound("lp"), "“lp” is not one of: lp-old"),
        (lambda: Instance.example("triangle").link(view="graph"), "view"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(make, words):
    with pytest.raises(InputError, match=words):
        make()
