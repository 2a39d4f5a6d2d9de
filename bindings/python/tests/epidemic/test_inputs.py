"""Every form of the data, of a network and of a keyword."""

import io
import math
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import ttcross
from ttcross.epidemic import Node, StudyWarning, fit, infer, loglik, sample, simulate

RATES = {"beta": 0.4, "gamma": 0.3, "epsilon": 0.08}
CLEAN = pytest.approx(-20.327145, abs=1e-6)  # clean.csv on a chain, from a matrix exponential
NAMES = ["Anna", "Boris", "Clara"]
PAIRS = [("Anna", "Boris"), ("Boris", "Clara")]
CHAIN = [[0, 1, 0], [1, 0, 1], [0, 1, 0]]


def value(*data, network="chain", **keywords):
    return loglik(*data, network=network, **RATES, **keywords).log_likelihood


def long_of(wide):
    return wide.melt("day", var_name="animal", value_name="state")


def dates(wide, start="2024-03-04", **keywords):
    return pd.Timestamp(start, **keywords) + pd.to_timedelta(wide.day.to_numpy(), "D")


FRAMES = {
    "floats": lambda w: w.astype(float),
    "nullable": lambda w: w.astype("Int8"),
    "booleans": lambda w: w.astype(dict.fromkeys(NAMES, "boolean")),
    "categories": lambda w: long_of(w).astype("category"),
    "words": lambda w: long_of(w).assign(state=lambda f: f.state.map({0: "neg", 1: "pos"})),
    "named index": lambda w: w.set_index("day"),
    "two levels": lambda w: long_of(w).set_index(["animal", "day"]),
    "series": lambda w: long_of(w).set_index(["animal", "day"]).state,
    "unnamed index": lambda w: w.set_index("day").rename_axis(None),
    "unnamed columns": lambda w: pd.DataFrame(w[NAMES].to_numpy(), index=w.day.to_numpy()),
    "shuffled": lambda w: long_of(w).sample(frac=1, random_state=0),
    "shuffled wide": lambda w: w.sample(frac=1, random_state=0),
    "dates": lambda w: w.assign(day=dates(w)),
    "date objects": lambda w: w.assign(day=dates(w).date),
    "summer time": lambda w: w.assign(day=dates(w, "2024-03-20 08:30", tz="Europe/London")),
    "date index": lambda w: w[NAMES].set_index(dates(w, "2024-03-04 08:00")),
    "periods": lambda w: w[NAMES].set_index(dates(w).to_period("D")),
    "durations": lambda w: w.assign(day=pd.to_timedelta(w.day, "D")),
    "individuals": lambda w: w[NAMES].set_index(dates(w)).T,
    "pivot": lambda w: long_of(w).pivot(index="animal", columns="day", values="state"),
    "odd names": lambda w: w.set_axis(["day", 'a,"b"', "é;\t", "NA"], axis=1),
    "dict": lambda w: w.to_dict("list"),
    "records": lambda w: w.to_records(index=False),
    "open file": lambda w: io.StringIO(w.to_csv()),
    "arrays": lambda w: (w.day.to_numpy(), w[NAMES].to_numpy(bool)),
    "date arrays": lambda w: (dates(w).to_numpy("M8[h]") + 5, w[NAMES]),
    "lists": lambda w: (w.day.tolist(), w[NAMES].to_numpy().tolist()),
}


@pytest.mark.parametrize("form", FRAMES)
def test_forms_of_data(form):
    assert value(FRAMES[form](pd.read_csv("clean.csv"))) == CLEAN


def test_missing_cells():
    """Two snapshots of one node that can only recover, with one between them that was not seen."""
    times, rates = [0, 1, 3], {"beta": 0, "gamma": 0.5, "epsilon": 0, "network": "empty"}
    for states in (
        np.array([[1], [np.nan], [1]]),
        np.ma.masked_equal([[1], [7], [1]], 7),
        [[1], [None], [1]],
        {"a": pd.array([True, None, True])},
        {"a": pd.Categorical(["I", None, "I"])},
    ):
        assert loglik(times, states, **rates).log_likelihood == pytest.approx(-1.5)
    twice = np.array([[[1], [np.nan], [1]]] * 2)
    assert loglik(twice, times=times, **rates).log_likelihood == pytest.approx(-3)
    assert loglik(times, [[0], [0], [1]], **rates).log_likelihood == -math.inf


def test_a_pivot_keeps_each_group_to_its_own_nodes():
    long = pd.read_csv("no-transmission.csv").query("house in ['H1', 'H2']")
    wide = long.pivot(index=["house", "day"], columns="person", values="result")
    assert value(wide, group="house") == pytest.approx(value(long, group="house"))


def test_leftover_row_numbers_are_not_times():
    long = long_of(pd.read_csv("clean.csv")).rename(columns={"day": "when"}).iloc[::-1]
    with pytest.raises(ttcross.FormatError, match="time"):
        value(long)
    assert value(long, time="when") == CLEAN


NETWORKS = {
    "path": Path("links.edgelist"),
    "graphml": "links.graphml",
    "pairs": PAIRS,
    "set": set(PAIRS),
    "array of pairs": np.array(PAIRS),
    "places": [(0, 1), (1, 2)],
    "array of places": np.array([[0, 1], [1, 2]]),
    "matrix": np.array(CHAIN),
    "boolean matrix": np.array(CHAIN, bool),
    "nested lists": CHAIN,
    "nested tuples": [tuple(row) for row in CHAIN],
    "frame of pairs": pd.DataFrame(PAIRS, columns=["source", "target"]),
    "bare frame of pairs": pd.DataFrame(PAIRS),
    "frame of a matrix": pd.DataFrame(CHAIN, NAMES, NAMES).iloc[[1, 0, 2], [2, 0, 1]],
    "graph": nx.path_graph(NAMES),
    "graph of places": nx.path_graph(3),
    "edges": nx.path_graph(NAMES).edges(data=True),
}


@pytest.mark.parametrize("form", NETWORKS)
@pytest.mark.filterwarnings("ignore:.*taken as places")
def test_forms_of_networks(form):
    assert value("clean.csv", network=NETWORKS[form]) == CLEAN


def test_numbers_that_label_a_matrix_are_names():
    data = pd.read_csv("clean.csv")[["day", "Boris", "Anna", "Clara"]]
    data.columns = ["day", 1, 0, 2]
    assert value(data, network=nx.to_pandas_adjacency(nx.path_graph(3))) == CLEAN


def test_weights_and_directions():
    """Weights of 2 are a doubled beta, and arcs both ways are a link."""
    triples = [(a, b, 2) for a, b in PAIRS]
    graph = nx.Graph([(a, b, {"hours": weight}) for a, b, weight in triples])
    half = RATES | {"beta": 0.2}
    for network, weights in (triples, True), (2.0 * np.array(CHAIN), True), (graph, "hours"):
        assert loglik("clean.csv", network=network, weights=weights, **half).log_likelihood == CLEAN
    assert value("clean.csv", network=graph.to_directed()) == CLEAN
    one_way = value("clean.csv", network=nx.DiGraph(PAIRS))
    assert one_way != CLEAN
    assert one_way == value("clean.csv", network=np.triu(CHAIN), directed=True)
    assert value("clean.csv", network=[]) == value("clean.csv", network="empty")


def test_networks_come_back():
    truth = nx.path_graph(4)
    truth.add_node(4)
    study = simulate(network=truth, beta=1, gamma=0.5, epsilon=0.05, duration=400, step=0.1)
    result = infer(study.times, study.states, probabilities=True, truth=truth)
    graph = result.to_networkx()
    assert (list(graph), list(graph.edges)) == (list(truth), list(truth.edges))
    assert result.links == list(truth.edges)
    assert result.wrong_links == 0
    assert graph.edges[0, 1]["probability"] > 0.9
    assert "0 -- 1" in repr(pickle.loads(pickle.dumps(result)))


def test_networks_with_groups_come_back():
    study = simulate(network="chain:3", groups=2, **RATES, duration=400, step=0.5)
    result = infer(study, **RATES)
    assert (Node("2", "1"), Node("2", "2")) in result.links
    for network in result.links, result.to_networkx():
        assert value(study, network=network) == pytest.approx(result.log_likelihood)


def test_priors_and_nodes_as_frames():
    certain = {("Anna", "Boris"): 1, ("Boris", "Clara"): 1, ("Anna", "Clara"): 0}
    rows = [(*pair, chance) for pair, chance in certain.items()]
    for priors in certain, rows, pd.DataFrame(rows, columns=["source", "target", "probability"]):
        assert infer("clean.csv", priors=priors, **RATES).links == PAIRS

    # Everyone's covariate is 1, so its effect is a factor on gamma.
    ages = pd.DataFrame({"age": 1.0}, index=NAMES)
    keywords = RATES | {"gamma": 0.15, "recovery": ["age"], "effect": {"recovery:age": math.log(2)}}
    for nodes in ages, ages.rename_axis("animal"), ages.rename_axis("id").reset_index():
        assert loglik("clean.csv", network="chain", nodes=nodes, **keywords).log_likelihood == CLEAN


def test_codes_and_intervals_as_python_values():
    coded = pd.read_csv("clean.csv").set_index("day") + 1.0
    assert value(coded, infected=[2, 3], susceptible=1, threads=np.int64(1), ignore=[]) == CLEAN
    result = sample("clean.csv", network="chain", parameter_prior={"gamma": (0.99, 1.01)})
    assert result.rates["gamma"] == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("column", ["animal", "pen"])
def test_a_missing_name_is_no_node_or_group(column):
    long = long_of(pd.read_csv("clean.csv")).assign(pen="A")
    long.loc[4, column] = None
    with pytest.raises(ttcross.FormatError, match=f'row 4: .*"{column}" is empty'):
        value(long, group="pen")


def test_a_pivot_does_not_bring_back_a_node_that_left():
    long = long_of(pd.read_csv("clean.csv")).astype({"state": str})
    long = long.query("animal != 'Boris' or day <= 6").copy()
    long.loc[(long.animal == "Boris") & (long.day == 6), "state"] = "left"
    wide = long.pivot(index="day", columns="animal", values="state")
    assert value(wide, away="left") == pytest.approx(value(long, away="left"))


@pytest.mark.parametrize("in_nodes", [False, True])
@pytest.mark.parametrize(
    ("categories", "labels"),
    [
        (["young", "old", "adult"], ["old", "adult"]),
        ([1, 2, 3], ["2", "3"]),
        (pd.interval_range(0, 3), ["(1; 2]", "(2; 3]"]),
    ],
)
def test_the_first_category_is_the_reference(categories, labels, in_nodes):
    long = long_of(pd.read_csv("clean.csv"))

    def with_ages(ages, effect):
        nodes = pd.DataFrame({"animal": NAMES, "Age": ages})
        data, nodes = (long, nodes) if in_nodes else (long.merge(nodes), None)
        return value(data, nodes=nodes, recovery="age", effect=effect)

    effects = {f"recovery:age:{labels[0]}": 0.5, f"recovery:age:{labels[1]}": -1}
    ages = pd.Categorical(categories, categories).add_categories(["unused"])
    assert with_ages(ages, effects) == pytest.approx(with_ages([0, 0.5, -1], {"recovery:age": 1}))


def test_a_categorical_may_be_the_group_too():
    long = long_of(pd.read_csv("clean.csv"))
    both = pd.concat([long.assign(pen=2), long.assign(pen=1)]).astype({"pen": "category"})
    assert value(both, group="pen", recovery="pen", effect={"recovery:pen:2": 0}) / 2 == CLEAN


def test_doubts_about_the_inputs_are_warnings():
    long = long_of(pd.read_csv("clean.csv")).rename(columns={"state": "result"})
    with pytest.warns(StudyWarning, match="choose with `state`"):
        value(long.assign(status=1))
    links = pd.DataFrame(PAIRS, columns=["source", "target"]).assign(contacts=[3, 0])
    with pytest.warns(StudyWarning, match="contacts"):
        value("clean.csv", network=links)


def test_messages_name_keywords_and_rows():
    wide = pd.read_csv("clean.csv").astype({"Boris": object})
    wide.loc[2, "Boris"] = "--time line 9"
    with pytest.raises(ttcross.FormatError, match=r'row 2: "--time line 9" .* with `infected`,'):
        value(wide)
    with pytest.raises(ttcross.FormatError, match="line 4: "):
        value(io.StringIO(wide.to_csv(index=False)))
    with pytest.raises(ttcross.FormatError, match='`layout="changes"`'):
        value(pd.DataFrame({"node": [0, 1] * 40, "time": range(80), "state": list("SIIS") * 20}))


def test_warnings_point_at_the_caller():
    with pytest.warns(StudyWarning) as caught:
        result = sample("clean.csv", sweeps=100)
    assert caught[0].filename == __file__
    assert f"Warning: {caught[0].message}" in result.notes
    assert str(caught[0].message).endswith("Allow more with `sweeps`.")


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"betta": 1}, TypeError, "betta"),
        ({"directed": "no"}, TypeError, "True or False"),
        ({"network": 3}, TypeError, "links must be"),
        ({"data": np.zeros((3, 2))}, TypeError, "times and states"),
        ({"data": ([0, 1], np.zeros((3, 2)))}, ValueError, "a row for each time"),
        ({"data": {"time": [0, 1], "a": [1]}}, ValueError, "has 1 values"),
        ({"data": {"time": [0, 1], "a": [1, 0.5]}}, ValueError, "0.5"),
        ({"data": pd.DataFrame()}, ValueError, "<data>"),
        ({"data": "absent.csv"}, OSError, "absent.csv"),
        ({"beta": -1}, ValueError, "^`beta` needs a number"),
        ({"model": "sis\0"}, ValueError, "null"),
        ({"group": "pen"}, ValueError, "pen"),
        ({"network": [("Anna", "Zoe")]}, ValueError, "Zoe"),
        ({"network": np.where(np.eye(3), 0, np.nan), "weights": True}, ValueError, "missing entry"),
        ({"network": ["Anna"]}, ValueError, "two nodes"),
        ({"report": "clean.csv"}, ValueError, "overwrite"),
    ],
)
def test_errors(keywords, error, words):
    with pytest.raises(error, match=words):
        fit(**{"data": "clean.csv", "network": "chain"} | keywords)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('<graphml>\n<graph><node id="Anna"/>', r"line 2: the GraphML is cut .*no element found"),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]><graphml/>', "declarations"),
        ('<!DOCTYPE graphml SYSTEM "absent.dtd"><graphml>&a;</graphml>', "another file"),
        ('<?xml version="1.0" encoding="none"?><graphml/>', "unknown encoding"),
    ],
)
def test_bad_graphml(tmp_path, text, words):
    (tmp_path / "links.graphml").write_text(text)
    with pytest.raises(ttcross.FormatError, match=words):
        value("clean.csv", network=tmp_path / "links.graphml")
