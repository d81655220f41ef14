import numpy as np
import pytest

from highbay.search.front import Scale, nearest_ideal, nondominated, thin


def on_a_sphere(count, objectives):
    points = np.random.default_rng(0).random((count, objectives))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


@pytest.mark.parametrize("objectives", [1, 2, 3, 4])
def test_keeps_one_of_each_point_that_nothing_dominates(objectives):
    points = np.random.default_rng(1).integers(0, 6, (80, objectives)).astype(float)
    unbeaten = {
        tuple(p) for p in points if not any((q <= p).all() and (q < p).any() for q in points)
    }
    assert sorted(map(tuple, points[nondominated(points)])) == sorted(unbeaten)


def test_no_points_make_an_empty_front():
    assert len(nondominated(np.empty((0, 3)))) == len(thin(np.empty((0, 3)), 5)) == 0


def test_hypervolume_is_taken_between_the_ideal_and_a_tenth_past_the_nadir():
    points = np.array([[10.0, 400], [15, 300], [20, 200]])
    assert Scale.of(points).hypervolume(points) == pytest.approx(0.5 * 0.1 + 0.5 * 0.6 + 0.1 * 1.1)


def test_the_point_nearest_the_ideal_does_not_depend_on_units():
    assert nearest_ideal(np.array([[0, 1e6], [0.4, 4e5], [1, 0]])) == 1


def test_an_objective_that_varies_by_rounding_alone_has_no_say():
    points = np.array([[0, 1, 0.3], [0.4, 0.4, 0.1 + 0.2], [1, 0, 0.3]])
    assert nearest_ideal(points) == 1


def test_thinning_drops_the_point_that_adds_least():
    points = np.array([[0, 1], [0.3, 0.4], [0.31, 0.399], [0.6, 0.1], [1, 0]])
    assert thin(points, 4).tolist() == [0, 1, 3, 4]


@pytest.mark.parametrize("objectives", [2, 3, 4])
@pytest.mark.parametrize("size", [1, 2, 4, 30])
def test_thinning_keeps_the_extremes_that_fit(objectives, size):
    points = on_a_sphere(120, objectives)
    kept = thin(points, size).tolist()
    assert len(set(kept)) == size
    assert set(points.argmin(axis=0)[:size]) <= set(kept)


def test_thinning_a_dense_line_spreads_the_points_along_it():
    along = np.linspace(0, 1, 3000)
    kept = along[thin(np.column_stack([along, 1 - along]), 21)]
    assert np.diff(kept).max() < 2 / 20
