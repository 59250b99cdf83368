"""The Python reader and the pictures."""

import subprocess

import h5py
import numpy as np
import pytest
from matplotlib.patches import Rectangle

from results import TOOLS, load
from misca.plot.pictures import draw

pytestmark = pytest.mark.filterwarnings("error:constrained_layout")


def results_of(misca, arguments, **options):
    misca.run(f"{arguments} --output a.h5", **options)
    return load(misca.folder / "a.h5")


def plot(misca, *arguments):
    return subprocess.run([TOOLS / "plot", *arguments], cwd=misca.folder, text=True,
                          capture_output=True)


def test_the_reader_gives_what_the_csv_holds(misca):
    results = results_of(misca, "pca --graph paw --n 8 --k 2,9 --p 0.5,0.8")
    rows = misca.rows("show a.h5")
    assert (results.command, len(results), results.columns) == ("pca", 6, list(rows[0]))
    for column in ("p_mis", "mean_steps", "n"):
        printed = [float(row[column] or "nan") for row in rows]
        np.testing.assert_array_equal(results[column], printed)
    assert list(results["status"]) == ["ok"] * 4 + ["impossible"] * 2
    assert results.unit("seconds") == "s" and "p = 0.5,0.8" in results.config
    assert results.series("size_histogram/runs", 3).sum() == 1000
    assert len(results.series("size_histogram/runs", -1)) == 0
    assert results.graph(1).edges.tolist() == [[0, 1], [1, 2], [1, 3], [2, 3]]
    with pytest.raises(KeyError, match="It has graph, n"):
        results["pmis"]
    with pytest.raises(IndexError):
        results.series("best_set", 6)


def test_the_rows_of_a_shard_find_their_graphs(misca):
    results = results_of(misca, "info --n 5:12 --k 2 --shard 2/3")
    assert [results.graph(row).n for row in range(len(results))] == list(results["n"])


def test_a_saved_state_is_a_density_matrix(misca):
    results = results_of(misca, "spectrum --graph chain:3 --of liouvillian --omega 1 --save-state")
    state = results.state(0)
    assert np.trace(state["rho"]) == pytest.approx(1)
    is_mis = state["basis"].sum(axis=1) == 2
    assert np.diag(state["rho"])[is_mis].sum() == pytest.approx(results["p_mis"][0])


def test_a_curve_shows_the_values_and_their_intervals(misca):
    results = results_of(misca, "pca --graph petersen --p 0.7,0.5,0.6")
    points, _, (bars,) = draw(results).axes[0].containers[0]
    order = np.argsort(results["p"])
    np.testing.assert_allclose(points.get_xydata(), np.c_[results["p"], results["p_mis"]][order])
    np.testing.assert_allclose([bar[:, 1] for bar in bars.get_segments()],
                               np.c_[results["p_mis_low"], results["p_mis_high"]][order])


def test_a_rival_that_ignores_p_is_drawn_once_with_its_interval(misca):
    results = results_of(misca, "pca --graph petersen --p 0.5,0.7 --rule pca,greedy")
    axes = draw(results).axes[0]
    labels = [label.get_text() for label in axes.get_yticklabels()]
    greedy = axes.containers[0][2][0].get_segments()[labels.index("rule = greedy")]
    assert greedy[0, 0] == pytest.approx(results["p_mis_low"][results["rule"] == "greedy"][0])


def test_a_heatmap_shows_means_and_leaves_unknown_cells_empty(misca):
    results = results_of(misca, "info --n 6:12 --k 2:7 --instances 3")
    cells = draw(results).axes[0].images[0].get_array()
    assert cells.shape == (6, 7) and cells.mask[5, 0] and not cells.mask[3, 0]
    assert cells[1, 4] == results["mis_size"][(results["n"] == 10) & (results["k"] == 3)].mean()


def drawn_numbers(axes):
    """Each list of numbers that a panel shows: coordinates of points, and lengths of bars."""
    lists = [values for line in axes.lines for values in line.get_xydata().T]
    lists += [values for dots in axes.collections for values in np.asarray(dots.get_offsets()).T]
    bars = [bar for bar in axes.patches if isinstance(bar, Rectangle)]
    return [*lists, [bar.get_height() for bar in bars], [bar.get_width() for bar in bars]]


def shows(axes, values):
    return any(len(drawn) == len(values) > 0 and np.allclose(np.sort(drawn), np.sort(values))
               for drawn in drawn_numbers(axes))


def filled(axes):
    """The vertices that a picture of a graph marks."""
    return np.flatnonzero(axes.collections[1].get_facecolors()[:, 2] < 1)


def column(name):
    return lambda results, axes: shows(axes, results[name])


def series(name, row=0):
    return lambda results, axes: shows(axes, results.series(name, row))


def best_set(row):
    return lambda results, axes: list(filled(axes)) == list(results.series("best_set", row))


def histogram(name):
    def counts(results, axes):
        edges = [bar.get_x() for bar in axes.patches[1:]]
        return shows(axes, np.bincount(np.searchsorted(edges, results[name], side="right")))
    return counts


def steps(results, axes):
    return axes.patches[0].get_data().values.sum() == pytest.approx(results["absorbed"][0])


def degrees(results, axes):
    degree, vertices = axes.lines[0].get_xydata().T
    return (vertices.sum(), degree @ vertices) == (results["n"][0], 2 * results["edges"][0])


def positions(results, axes):
    return shows(axes, results.series("atoms/position_um", 0)[:, 0])


def pulses(results, axes):
    starts = [box.vertices[0, 0] for kind in axes.collections for box in kind.get_paths()]
    return len(set(starts)) > 3 and set(starts) <= set(results.series("sequence/start_us", 0))


def budget(results, axes):
    terms = ("tails", "pumping", "intermediate", "leakage", "lifetime", "detection")
    return shows(axes, [results[f"error_{term}"][0] for term in terms])


@pytest.mark.parametrize("arguments, panels", [
    ("pca --graph house", [("", best_set(0)), ("size of", series("size_histogram/runs")),
                           ("steps to a maximal set", steps)]),
    ("pca --graph paw --method exact", [("probability", series("maximal_sets/probability"))]),
    ("pca --graph complete:30 --graph complete:40 --max-steps 10",
     [("lower bound", column("mean_steps_low"))]),
    ("pca --graph paw --rule greedy,luby",
     [("MIS", column("p_mis")), ("mean steps", column("mean_steps"))]),
    ("pca --n 12 --k 3 --instances 30",
     [("MIS", histogram("p_mis")), ("mean steps", histogram("mean_steps"))]),
    ("solve --graph kings:4x4 --graph complete:1", [("", best_set(0)), ("", best_set(1))]),
    ("generate --n 2000 --k 3", [("degree", degrees)]),
    ("info --graph house --graph petersen",
     [("size of an MIS", column("mis_size")), ("maximum", column("mis_count")),
      ("maximal", column("maximal_count")), ("hardness", column("hardness"))]),
    ("relax --graph chain:5", [("time", series("curve/p_mis")), ("time", series("curve/unsettled")),
                               ("probability", series("steady/probability"))]),
    ("qca --graph chain:3 --graph chain:5 --graph chain:7",
     [("cycles", series("curve/p_mis", 2)), ("vertices", column("cycles_to_target")),
      ("vertices", column("p_mis_limit"))]),
    ("qca --graph chain:5 --method trajectories --cycles 5", [("cycles", series("curve/p_mis"))]),
    ("spectrum --graph chain:4",
     [("Re", series("eigenvalues/real")), ("probability", series("steady/probability"))]),
    ("rydberg --graph chain:3 --cycles 5",
     [("x", positions), ("time (µs)", pulses), ("cycles", series("forecast/p_mis")),
      ("lost", budget)])])
def test_every_command_has_its_picture(misca, arguments, panels):
    results = results_of(misca, arguments)
    picture = draw(results)
    has_densities = len(results) == 1 and results.command in ("qca", "relax", "spectrum", "anneal",
                                                              "qaoa", "evolve")
    assert len(picture.axes) == len(panels) + 2 * has_densities  # With their colour bar.
    for axes, (x_label, is_drawn) in zip(picture.axes, panels):
        assert x_label in axes.get_xlabel() and is_drawn(results, axes), x_label
    picture.savefig(misca.folder / "a.png", dpi=30)


@pytest.mark.parametrize("options, protocol", [
    ("", "coherent protocol"), ("--measure", "measured protocol"),
    ("--classical", "classical twin")])
def test_a_sampled_curve_has_its_band_and_names_its_protocol(misca, options, protocol):
    results = results_of(misca, f"qca --graph chain:5 --method trajectories --cycles 9 {options}")
    picture = draw(results)
    assert protocol in picture.texts[0].get_text()
    (axes,) = (axes for axes in picture.axes if "cycles" in axes.get_xlabel())
    p_mis, error = (results.series(f"curve/{name}", 0) for name in ("p_mis", "p_mis_err"))
    outline = axes.collections[0].get_paths()[0].vertices[:, 1]
    assert error.all() and set(outline) == {*(p_mis - error), *(p_mis + error)}


def caption(axes):
    return axes.get_title(loc="right")


def test_unconverged_rows_are_named_and_kept_off_the_scale(misca):
    results = results_of(misca, "qca --graph chain:9 --theta 0.2 --method mps --bond 4,8,16",
                         code=1)
    curves, cycles = draw(results).axes
    assert [text.get_text() for text in curves.get_legend().texts] == [
        "max bond = 8 (unconverged)", "max bond = 16"]
    (marks,) = (line for line in cycles.lines if line.get_marker() == "x")
    assert list(marks.get_xdata()) == [4, 8] and min(marks.get_ydata()) > 1
    assert "± estimated error" in caption(curves) and "± estimated error" in caption(cycles)
    assert not any(axes.lines for axes in draw(results, row=0).axes)


def test_the_bound_of_the_sweep_is_not_called_a_standard_error(misca):
    results = results_of(misca, "anneal --graph chain:5 --t 4,8 --tolerance 1e-3")
    assert caption(draw(results, columns=["p_mis"]).axes[0]) == "± error bound"


def test_a_sampled_relaxation_has_its_band(misca):
    results = results_of(misca, "relax --graph chain:5 --t 2 --method sample")
    outline = draw(results).axes[0].collections[0].get_paths()[0].vertices
    end = outline[outline[:, 0] == outline[:, 0].max(), 1]
    assert np.ptp(end) / 2 == pytest.approx(results["p_mis_err"][0], rel=0.01)


def test_histograms_say_what_they_leave_out(misca):
    results = results_of(misca, "pca --graph house --max-steps 300")
    missing = f"without {1000 - results['absorbed'][0]:.0f} runs that did not end"
    assert [caption(axes) for axes in draw(results).axes[1:]] == [missing] * 2


def test_a_long_heading_and_a_long_chain_do_not_overlap(misca):
    picture = draw(results_of(misca, "qca --graph chain:41 --method exact --memory 200M", code=3))
    picture.savefig(misca.folder / "a.png", dpi=picture.dpi)
    (axes,), (heading,) = picture.axes, picture.texts
    assert heading.get_text().endswith("this row is too large")
    assert heading.get_window_extent().width < picture.bbox.width
    assert heading.get_window_extent().y0 > axes.title.get_window_extent().y1
    vertices = axes.collections[1]
    apart = np.diff(axes.transData.transform(vertices.get_offsets())[:, 0]) * 72 / picture.dpi
    assert np.sqrt(vertices.get_sizes()).max() < apart.min()


def test_without_the_optimum_the_mean_size_is_drawn_over_the_cycles(misca):
    results = results_of(misca, "qca --graph ring:9 --classical --method trajectories --cycles 9 "
                         "--mis-effort 0")
    (axes,) = (axes for axes in draw(results).axes if "mean size" in axes.get_ylabel())
    assert shows(axes, results.series("curve/mean_size", 0))


def test_pictures_show_the_weights_and_mark_the_heaviest_set(misca):
    results = results_of(misca, "pca --graph chain:3 --weights 1,9,2.5 --method exact --p 0.5")
    graph, sets = draw(results).axes
    assert [text.get_text() for text in graph.texts] == ["0", "1", "1", "9", "2", "2.5"]
    assert list(np.argsort(graph.collections[1].get_sizes())) == [0, 2, 1]
    heaviest = sets.containers[0]
    assert heaviest.get_label() == "heaviest"
    assert [bar.get_width() for bar in heaviest] == pytest.approx(results["p_mis"])

    sweep = results_of(misca, "info --n 5:7 --k 2 --weights random:2:9 --overwrite")
    assert shows(draw(sweep).axes[0], sweep["mis_weight"])


@pytest.mark.parametrize("name, start", [
    ("a.png", b"\x89PNG"), ("b.PDF", b"%PDF"), ("c.svg", b"<?xml")])
def test_labels_are_drawn_as_text_in_every_format(misca, name, start):
    (misca.folder / "$\\bad{$.txt").write_text("$\\frac$ <b>\n<b> _x\n")
    misca.run(["solve", "--graph", "$\\bad{$.txt", "--output", "a.h5"])
    done = plot(misca, "a.h5", *(["-o", name] if name != "a.png" else []))
    assert (done.returncode, done.stdout, done.stderr) == (0, name + "\n", "")
    assert (misca.folder / name).read_bytes().startswith(start)


def test_what_cannot_be_drawn_is_named(misca):
    misca.run("info --graph paw --output a.h5")
    (misca.folder / "b.h5.partial").mkdir()
    (misca.folder / "c.h5").write_text("text")
    h5py.File(misca.folder / "d.h5", "w").close()
    for arguments, cause in [
            ("b.h5", "not finished"), ("c.h5", "not an HDF5 file"), ("d.h5", "did not write"),
            ("a.h5 --row 4", "no row 4"), ("a.h5 --column status", "holds text"),
            ("a.h5 -o a.h5", "must end in .png")]:
        done = plot(misca, *arguments.split())
        assert done.returncode == 2 and cause in done.stderr
    assert not list(misca.folder.glob("*.png"))
