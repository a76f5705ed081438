"""Every answer can be drawn, with what was measured beside the theory."""

import io
import itertools
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import qgraph
from qgraph.plots.canvas import BLUE, ORANGE
from tests.algorithms.instances import INSTANCES
from tests.helpers import RandomBits

CONFIGS = Path(__file__).parents[2] / "configs"


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in INSTANCES if name != "witness-scale"])
def test_both_answers_have_a_picture(name):
    for problem, _ in INSTANCES[name]():
        result = qgraph.run(problem, seed=1)
        figure = result.plot()
        assert len(figure.axes) >= 2
        assert figure.get_supxlabel().endswith("Backend: aer (noiseless simulation), seed 1")


def test_a_cut_marks_its_edges_and_its_terminals():
    picture = INSTANCES["cut"]()[0][0].picture([["0", "2"]])
    assert (picture.vertices, picture.edges) == (("0", "1"), {("0", "2"): 1})


def marks(figure):
    """The panel of measurements: each row's value and error bar, and the theory's values."""
    axes = figure.axes[-1]
    names = [label.get_text() for label in axes.get_yticklabels()]
    lines = {line.get_marker(): line.get_xdata() for line in axes.lines}
    bars = [tuple(segment[:, 0]) for segment in axes.collections[0].get_segments()]
    return names, list(lines["o"]), bars, list(lines.get("|", ()))


def test_a_decision_is_drawn_as_its_result_gives_it():
    result = qgraph.run(qgraph.Connectivity(nx.path_graph(4), 0, 3), "fake_kingston", seed=1)
    figure, rejection = result.plot(), result.rejection
    names, values, bars, theory = marks(figure)
    assert (names[0], values[0]) == ("corrected", rejection["measured"])
    assert list(bars[0]) == rejection["interval"]
    assert values[2:] == [entry["rate"] for entry in result.measurements[-2:]]
    assert theory == [1, 0]
    assert figure.axes[-1].patches[0].get_width() == rejection["if_true_at_most"]
    assert "fake_kingston (simulated noise)" in figure.get_supxlabel()


def test_every_colouring_has_a_mark():
    result = qgraph.run(qgraph.PatternDetection(nx.cycle_graph(5), "claw"), seed=1)
    assert len(marks(result.plot())[1]) == result.colourings


def test_a_flow_has_arrows_values_and_the_exact_shares():
    graph = nx.Graph([(3, 1), (1, 0), (1, 2), (3, 2)])
    figure = qgraph.run(qgraph.EdgeSampling(graph, 0, 3), seed=1).plot()
    names, values, bars, theory = marks(figure)
    exact = {"0 → 1": 9 / 15, "1 → 3": 4 / 15, "1 → 2": 1 / 15, "2 → 3": 1 / 15}
    assert dict(zip(names, theory, strict=True)) == pytest.approx(exact)
    assert all(low < value < high for value, (low, high) in zip(values, bars, strict=True))
    texts = {text.get_text(): text for text in figure.axes[0].texts}
    assert f"{values[0]:.0%}" in texts
    arrow = next(text for text in figure.axes[0].texts if getattr(text, "arrow_patch", None))
    along = np.subtract(texts["1"].xy, texts["0"].xy)
    assert np.subtract(arrow.xy, arrow.xyann) @ along > 0


def test_a_resistance_stands_beside_that_of_networkx():
    graph = nx.karate_club_graph()
    result = qgraph.run(qgraph.Resistance(graph, 16, 26, weight="weight"), seed=1)
    _, (value,), ((low, high),), (exact,) = marks(result.plot())
    assert exact == pytest.approx(nx.resistance_distance(graph, 16, 26, "weight", False))
    assert low < exact < high
    assert value == result.answer


def test_a_cut_shows_its_two_sides():
    figure = qgraph.run(qgraph.Cut(nx.barbell_graph(3, 0), 0, 5, 3, 1), seed=1).plot()
    colours = [tuple(dots.get_facecolor()[0]) for dots in figure.axes[0].collections]
    assert len(set(colours[:3])) == len(set(colours[3:])) == 1 < len(set(colours))


def test_a_formula_names_its_gates():
    figure = qgraph.run(qgraph.FormulaEvaluation("maj(a, b ^ c, !(d | e))", "10100")).plot()
    assert {"maj", "xor", "and"} <= {text.get_text() for text in figure.axes[0].texts}


def test_a_walk_stands_beside_the_exponential(cli, tmp_path):
    names, _, _, theory = marks(qgraph.run(qgraph.GraphWalk(nx.path_graph(2), 0, 0.5)).plot())
    assert (names, theory) == (["0", "1"], pytest.approx([np.cos(0.5) ** 2, np.sin(0.5) ** 2]))
    (tmp_path / "g.txt").write_text("a b\nb c\n")
    done = cli("run", "walk", "g.txt", "--start", "a", "--time", 2.22, "--plot", "w.png", "--json")
    assert done.json["answer"][0][0] == "c"
    assert (tmp_path / "w.png").exists()


def test_a_graph_too_large_to_draw_leaves_the_measurement():
    cube = qgraph.read_graph("implicit:hypercube:9")
    figure = qgraph.run(qgraph.Connectivity(cube, 0, 3, max_length=2), seed=1).plot()
    assert len(figure.axes) == 1
    assert "too large" in figure.get_supxlabel()


def test_mere_noise_is_drawn_too():
    result = qgraph.run(qgraph.Connectivity(nx.path_graph(4), 0, 3), RandomBits(True), seed=1)
    assert result.status == "inconclusive"
    assert "reference_hit" in marks(result.plot())[0]


def test_a_name_gets_a_font_that_has_its_letters(recwarn):
    """Of the fonts that come with Matplotlib, only STIX has this Japanese letter."""
    figure = qgraph.run(qgraph.Connectivity(nx.path_graph("aのc"), "a", "c"), seed=1).plot()
    figure.savefig(io.BytesIO(), format="png")
    assert not [warning for warning in recwarn if "missing from" in str(warning.message)]


def test_an_inconclusive_walk_shows_its_shots_and_its_whole_reason():
    walk = qgraph.run(qgraph.GraphWalk(nx.path_graph(4), 0, 1), RandomBits(), seed=1, force=True)
    assert (walk.status, len(marks(walk.plot())[1])) == ("inconclusive", 4)
    trees = qgraph.run(qgraph.GluedTrees(height=1), RandomBits(True), seed=1)
    figure = trees.plot()
    assert (trees.status, len(figure.axes[1].patches)) == ("inconclusive", 4)
    assert figure.get_suptitle().split() == trees.sentence.split()


def test_a_network_colours_the_switches_that_the_input_closes():
    program = qgraph.SpanProgram.from_json(json.loads((CONFIGS / "inputs/bridge.json").read_text()))
    axes = qgraph.run(qgraph.SpanEvaluation(program, "10101"), seed=1).plot().axes[0]
    blue = {text.get_text() for text in axes.texts if text.get_color() == BLUE}
    assert blue == {"x1", "x3", "x5"}


def test_a_family_is_drawn_once_with_its_range():
    problem = qgraph.SpanEvaluation(qgraph.IsForest.program(4), nx.cycle_graph(4))
    texts = {text.get_text() for text in qgraph.run(problem, seed=1).plot().axes[0].texts}
    assert texts == {"edge u-v", "u ~ v indirectly", "in parallel: u ≠ v from 0 to 3"}


@pytest.mark.slow
@pytest.mark.parametrize("problem", [qgraph.EdgeSampling, qgraph.PathFinding])
def test_no_two_labels_of_a_large_graph_overlap(problem):
    figure = qgraph.run(problem(nx.les_miserables_graph(), "Napoleon", "Brujon"), seed=1).plot()
    figure.draw_without_rendering()
    texts = [text for text in figure.axes[0].texts if text.get_text()]
    boxes = [text.get_window_extent() for text in texts]
    assert {"Napoleon", "Brujon", "Myriel"} <= {text.get_text() for text in texts}
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_a_plot_takes_axes_and_positions():
    graph, (left, right) = nx.grid_2d_graph(2, 3), Figure().subplots(1, 2)
    result = qgraph.run(qgraph.PathFinding(graph, (0, 0), (1, 2)), seed=1)
    assert result.plot(ax=right, pos={node: node for node in graph}) is right.figure
    assert {tuple(dots.get_offsets()[0]) for dots in right.collections} == set(graph)
    assert not left.has_data()
    for given, cause in (({"pos": {(0, 0): (0, 0)}}, r"vertex '\(0, 1\)'"), ({"ax": 3}, "axes")):
        with pytest.raises(qgraph.InputError, match=cause):
            result.plot(**given)
    with pytest.raises(qgraph.InputError, match="shows none"):
        qgraph.run(qgraph.FormulaEvaluation("a & b", "11")).plot(pos={})


@pytest.mark.slow
@pytest.mark.parametrize("own_axes", [False, True])
def test_a_path_through_a_crowd_is_named_and_not_covered(own_axes):
    graph = nx.les_miserables_graph()
    result = qgraph.run(qgraph.PathFinding(graph, "Napoleon", "Gavroche"), seed=1)
    given = {"ax": Figure().subplots(), "pos": nx.spring_layout(graph, seed=1)} if own_axes else {}
    figure = result.plot(**given)
    figure.draw_without_rendering()
    axes = figure.axes[0]
    boxes = {text.get_text(): text.get_window_extent() for text in axes.texts if text.get_text()}
    assert set(result.answer) <= set(boxes)
    for line in (line for line in axes.lines if line.get_color() == ORANGE):
        drawn = line.get_path().transformed(axes.transData)
        assert not any(drawn.intersects_bbox(box, filled=False) for box in boxes.values())


def test_a_paths_legend_allows_for_tests_that_guess_a_length():
    figure = qgraph.run(qgraph.PathFinding(nx.path_graph(4), 0, 3), seed=1).plot()
    legend = [text.get_text() for text in figure.axes[1].get_legend().get_texts()]
    assert "theory, if a short path is left" in legend
